//! The real scheduler and breeder in a simulated cluster, in virtual time. A seed replays it.
//!
//! `LUDOFORGE_SIMULATION_SEEDS=FIRST..LAST` runs other seeds than the usual ones.

mod coordinator;
mod toy;
mod worker;

use std::collections::BTreeMap;
use std::time::Duration;

use ludoforge_kind::{Rng, Seed};
use ludoforge_proto::v1::{Answer, HeldBatch};
use rand::RngExt;

use self::coordinator::{Coordinator, Disk};
use self::worker::Worker;
use super::{Assignment, Time};
use crate::ids::{BatchId, WorkerId};

const STEP: Duration = Duration::from_millis(20);
const STORM: Duration = Duration::from_secs(25);
/// Far more than the jobs need once the storm is over.
const DEADLINE: Duration = Duration::from_secs(600);

enum Up {
    Hello { threads: usize, held: Vec<HeldBatch> },
    Heartbeat,
    Answer(Answer),
    Leaving,
    Closed,
}

enum Down {
    Batch(Assignment),
    Revoke(BatchId),
    Closed,
}

enum Packet {
    Up(Up),
    Down(Down),
}

/// Delays and reorders messages. A connection is known by the id that its worker gets.
struct Network {
    rng: Rng,
    now: Time,
    longest_delay_ms: u64,
    sent: u64,
    in_flight: BTreeMap<(Time, u64), (WorkerId, Packet)>,
    /// The machine at the far end of each connection.
    machine_of: Vec<usize>,
    /// When each machine can be reached again. As over TCP, messages wait until then.
    cut_until: Vec<Time>,
    /// When each machine's evaluator works again, if it has ever been broken.
    broken_until: Vec<Option<Time>>,
    /// How often each thing happened, to show that the simulation reaches it.
    seen: BTreeMap<&'static str, u64>,
}

impl Network {
    fn connect(&mut self, machine: usize) -> WorkerId {
        self.machine_of.push(machine);
        WorkerId(self.machine_of.len() as u64 - 1)
    }

    fn send(&mut self, connection: WorkerId, packet: Packet) {
        // A connection's first and last words keep their places; all between may be reordered.
        let delay = match packet {
            Packet::Up(Up::Hello { .. } | Up::Leaving) => 0,
            Packet::Up(Up::Closed) => self.longest_delay_ms,
            _ => self.rng.random_range(0..=self.longest_delay_ms),
        };
        let leaves = self.now.max(self.cut_until[self.machine_of[connection.0 as usize]]);
        self.sent += 1;
        self.in_flight
            .insert((leaves + Duration::from_millis(delay), self.sent), (connection, packet));
    }

    fn next_arrival(&mut self) -> Option<(WorkerId, Packet)> {
        let first = self.in_flight.first_entry().filter(|first| first.key().0 <= self.now)?;
        Some(first.remove())
    }

    fn was_ever_broken(&self, connection: WorkerId) -> bool {
        self.broken_until[self.machine_of[connection.0 as usize]].is_some()
    }

    fn in_up_to(&mut self, seconds: f64) -> Time {
        self.now + Duration::from_secs_f64(self.rng.random_range(0.0..seconds))
    }
}

struct World {
    network: Network,
    disk: Disk,
    coordinator: Option<Coordinator>,
    coordinator_back_at: Time,
    workers: Vec<Worker>,
}

impl World {
    fn new(seed: u64) -> Self {
        let mut rng = Seed(seed).rng();
        let disk = Disk::with_jobs(&mut rng);
        let workers: Vec<_> =
            (0..rng.random_range(1..=5)).map(|at| Worker::new(at, &mut rng)).collect();
        let network = Network {
            longest_delay_ms: [0, 30, 400][rng.random_range(0..3)],
            rng,
            now: Time::ZERO,
            sent: 0,
            in_flight: BTreeMap::new(),
            machine_of: Vec::new(),
            cut_until: vec![Time::ZERO; workers.len()],
            broken_until: vec![None; workers.len()],
            seen: BTreeMap::new(),
        };
        Self { network, disk, coordinator: None, coordinator_back_at: Time::ZERO, workers }
    }

    fn step(&mut self) {
        let network = &mut self.network;
        network.now += STEP;
        if self.coordinator.is_none() && network.now >= self.coordinator_back_at {
            self.coordinator = Some(Coordinator::start(&self.disk, network));
        }
        while let Some((connection, packet)) = network.next_arrival() {
            match (packet, &mut self.coordinator) {
                (Packet::Up(message), Some(coordinator)) => {
                    coordinator.receive(connection, message, network)
                }
                (Packet::Up(_), None) => network.send(connection, Packet::Down(Down::Closed)),
                (Packet::Down(message), _) => {
                    if let Down::Batch(assignment) = &message {
                        *network.seen.entry(assignment.attempt.name()).or_default() += 1;
                    }
                    self.workers[network.machine_of[connection.0 as usize]]
                        .receive(connection, message);
                }
            }
        }
        self.workers.iter_mut().for_each(|worker| worker.step(&self.disk, network));
        if let Some(coordinator) = &mut self.coordinator {
            coordinator.step(&mut self.disk, network);
        }
    }

    fn strike(&mut self) {
        let network = &mut self.network;
        let machine = network.rng.random_range(0..self.workers.len());
        let fault = match network.rng.random_range(0..8) {
            0 => {
                self.workers[machine].die(network);
                "crash"
            }
            1 => {
                self.workers[machine].leave(network);
                "planned stop"
            }
            2 => {
                network.cut_until[machine] = network.in_up_to(15.0).max(network.cut_until[machine]);
                "partition"
            }
            3 => {
                self.workers[machine].frozen_until = network.in_up_to(15.0);
                "freeze"
            }
            4 => {
                self.coordinator = None;
                self.coordinator_back_at = network.in_up_to(4.0);
                "coordinator crash"
            }
            5 | 6 if self.disk.all_have_scored() && network.broken_until[machine].is_none() => {
                // The first machine is always mended, so that the jobs can finish.
                let for_good = machine > 0 && network.rng.random_bool(0.5);
                let until = if for_good { Time::MAX } else { network.in_up_to(15.0) };
                network.broken_until[machine] = Some(until);
                "broken evaluator"
            }
            _ => {
                self.disk.pause_one(network);
                "pause"
            }
        };
        *network.seen.entry(fault).or_default() += 1;
    }

    fn run(&mut self) {
        while !self.disk.all_finished() {
            assert!(
                self.network.now < DEADLINE,
                "the jobs did not finish after the faults stopped"
            );
            if self.network.now < STORM && self.network.rng.random_bool(STEP.as_secs_f64() / 1.5) {
                self.strike();
            }
            self.step();
        }
    }
}

/// Names the seed when an assertion fails.
struct Replay(u64);

impl Drop for Replay {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("replay with LUDOFORGE_SIMULATION_SEEDS={0}..{0}", self.0);
        }
    }
}

#[test]
fn jobs_finish_with_the_calm_results_through_any_faults() {
    let seeds = std::env::var("LUDOFORGE_SIMULATION_SEEDS").unwrap_or("1..300".into());
    let (first, last) = seeds.split_once("..").expect("write FIRST..LAST");
    let seeds = first.parse::<u64>().unwrap()..=last.parse().unwrap();
    let mut seen = BTreeMap::<_, u64>::new();
    for seed in seeds.clone() {
        let _replay = Replay(seed);
        let mut world = World::new(seed);
        world.run();
        world.disk.assert_calm_results();
        for (what, count) in world.network.seen {
            *seen.entry(what).or_default() += count;
        }
    }
    println!("{seen:?}");
    assert!(
        seeds.count() < 100 || seen.len() == 14,
        "seven faults, five sorts of attempt, rests and recoveries: {seen:?}"
    );
}
