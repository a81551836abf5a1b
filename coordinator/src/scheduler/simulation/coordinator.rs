//! The simulated coordinator: the real scheduler and populations, over a disk that outlives them.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::time::Duration;

use ludoforge_kind::engine::{Failure, Plan, run_bare};
use ludoforge_kind::input::Document;
use ludoforge_kind::{Catalog, Rng, Row};
use rand::RngExt;

use super::toy::Toy;
use super::{Down, Network, Packet, Up};
use crate::ids::{JobId, RoundId, WorkerId};
use crate::job::Populations;
use crate::scheduler::{Action, Event, Rank, Scheduler, Time};
use crate::store::{Save, SavedRuns};

const TICK: Duration = Duration::from_millis(100);
/// Within this of a worker's last word, its work must be free for others.
const PROMISED_TAKEOVER: Duration = Duration::from_secs(10);

pub(super) struct Disk(Vec<StoredJob>);

struct StoredJob {
    plan: Arc<dyn Plan>,
    priority: i32,
    paused_until: Time,
    finished: bool,
    saved: SavedRuns,
    rows: Vec<Row>,
    failures: Vec<Failure>,
}

impl StoredJob {
    fn write(&mut self, save: Save) {
        self.saved.checkpoints.extend(save.checkpoints);
        self.saved.journal.retain(|entry| !save.told.contains(&RoundId(entry.round)));
        self.saved.journal.extend(save.journal);
        self.saved.control = save.control.or(self.saved.control.take());
        self.rows.extend(save.rows);
        self.failures.extend(save.failures);
    }
}

impl Disk {
    pub(super) fn with_jobs(rng: &mut Rng) -> Self {
        let bad_genomes = rng.random_bool(0.4);
        let count = rng.random_range(1..=3);
        let job = |_| {
            let text = format!(
                "kind = 'toy'\nseed = {}\nruns = {}\ngenerations = {}\n\
                 toy = {{ window = {}, bad_genomes = {bad_genomes} }}",
                rng.random::<u32>(),
                rng.random_range(1..=3),
                rng.random_range(2..=8),
                rng.random_range(1..=3),
            );
            let plan =
                Catalog::default().with::<Toy>().plan(&Document::parse("toy", &text).unwrap());
            let (paused_until, finished, saved, rows, failures) = Default::default();
            let priority = rng.random_range(0..2);
            StoredJob {
                plan: plan.unwrap(),
                priority,
                paused_until,
                finished,
                saved,
                rows,
                failures,
            }
        };
        Self((0..count).map(job).collect())
    }

    pub(super) fn plan(&self, job: JobId) -> &dyn Plan {
        &*self.0[job.0 as usize].plan
    }

    pub(super) fn pause_one(&mut self, network: &mut Network) {
        let job = network.rng.random_range(0..self.0.len());
        self.0[job].paused_until = network.in_up_to(3.0);
    }

    /// Until then a broken worker, if it is the only one, looks just like a broken job.
    pub(super) fn all_have_scored(&self) -> bool {
        self.0.iter().all(|job| job.saved.control.is_some())
    }

    pub(super) fn all_finished(&self) -> bool {
        self.0.iter().all(|job| job.finished)
    }

    pub(super) fn assert_calm_results(&mut self) {
        for job in &mut self.0 {
            assert!(job.saved.journal.is_empty(), "a finished job keeps no journal");
            job.rows.sort_by_key(|row| (row.run, row.generation));
            job.failures.sort_by_key(|failure| (failure.run, failure.generation, failure.task));
            let runs: Vec<_> = job.saved.checkpoints.values().cloned().map(Some).collect();
            let stormy = job.plan.export(&runs, job.rows.clone(), &job.failures).unwrap();
            assert!(
                stormy == run_bare(&job.plan).unwrap(),
                "results differ; failures: {:?}",
                job.failures
            );
        }
    }
}

pub(super) struct Coordinator {
    scheduler: Scheduler,
    populations_of: BTreeMap<JobId, Populations>,
    /// Open connections, and when each was last heard.
    connections: BTreeMap<WorkerId, Time>,
    settled: BTreeSet<(RoundId, u32)>,
    tick_at: Time,
    save_at: Time,
}

impl Coordinator {
    pub(super) fn start(disk: &Disk, network: &mut Network) -> Self {
        let (populations_of, connections, settled, tick_at) = Default::default();
        let (scheduler, save_at) = (Scheduler::new(network.rng.random()), network.in_up_to(1.0));
        let mut this = Self { scheduler, populations_of, connections, settled, tick_at, save_at };
        for (job, stored) in (0..).map(JobId).zip(&disk.0).filter(|(_, stored)| !stored.finished) {
            let rank = Rank { urgent: false, priority: stored.priority };
            this.handle(Event::JobOpened { job, rank, need: None }, network);
            let populations =
                Populations::resume(job, &stored.plan, "test", stored.saved.clone()).unwrap();
            this.populations_of.insert(job, populations);
            this.open_rounds(job, network);
        }
        this
    }

    pub(super) fn receive(&mut self, worker: WorkerId, message: Up, network: &mut Network) {
        if !self.connections.contains_key(&worker) && !matches!(message, Up::Hello { .. }) {
            return network.send(worker, Packet::Down(Down::Closed));
        }
        self.connections.insert(worker, network.now);
        let event = match message {
            Up::Hello { threads, held } => {
                Event::WorkerJoined { worker, threads, offers: Vec::new(), held }
            }
            Up::Heartbeat => Event::WorkerHeard { worker },
            Up::Answer(answer) => Event::WorkerAnswered { worker, answer },
            Up::Leaving => Event::WorkerLeaving { worker },
            Up::Closed => {
                self.connections.remove(&worker);
                Event::WorkerLost { worker }
            }
        };
        self.handle(event, network);
    }

    pub(super) fn step(&mut self, disk: &mut Disk, network: &mut Network) {
        let now = network.now;
        if now >= self.tick_at {
            self.tick_at = now + TICK;
            for (job, stored) in (0..).map(JobId).zip(&disk.0) {
                let paused = now < stored.paused_until;
                if self.scheduler.jobs.get(&job).is_some_and(|queue| queue.paused != paused) {
                    self.handle(Event::JobPaused { job, paused }, network);
                }
            }
            self.handle(Event::Tick, network);
            self.assert_invariants(now);
        }
        if now >= self.save_at {
            self.save_at = now + Duration::from_secs(1);
            for (job, populations) in &mut self.populations_of {
                let stored = &mut disk.0[job.0 as usize];
                stored.write(populations.take_save());
                stored.finished = populations.verdict().transpose().unwrap().is_some();
            }
        }
    }

    fn handle(&mut self, event: Event, network: &mut Network) {
        let mut advanced = BTreeSet::new();
        for action in self.scheduler.handle(network.now, event) {
            match action {
                Action::Assign(batch) => {
                    network.send(batch.worker, Packet::Down(Down::Batch(batch)))
                }
                Action::Revoke { worker, batch } => {
                    network.send(worker, Packet::Down(Down::Revoke(batch)))
                }
                Action::Disconnect { worker } => drop(self.connections.remove(&worker)),
                Action::Settle { job, round, outcomes } => {
                    let is_new = |index| self.settled.insert((round, index));
                    assert!(
                        outcomes.iter().map(|outcome| outcome.index).all(is_new),
                        "settled twice"
                    );
                    let populations = self.populations_of.get_mut(&job).unwrap();
                    if populations.record(round, outcomes) {
                        populations.advance_past(round);
                    }
                    advanced.insert(job);
                }
                Action::Rest { worker, .. } => {
                    assert!(network.was_ever_broken(worker), "a sound worker was rested");
                    *network.seen.entry("rest").or_default() += 1;
                }
                Action::Recovered { .. } => *network.seen.entry("recovery").or_default() += 1,
                Action::Unscorable { .. } => {}
            }
        }
        advanced.into_iter().for_each(|job| self.open_rounds(job, network));
    }

    fn open_rounds(&mut self, job: JobId, network: &mut Network) {
        for event in self.populations_of.get_mut(&job).unwrap().take_opened() {
            self.handle(event, network);
        }
    }

    fn assert_invariants(&self, now: Time) {
        let Scheduler { jobs, rounds, roster, .. } = &self.scheduler;
        for (id, worker) in roster.all() {
            assert!(now < worker.deadline, "a lease is past its deadline");
            assert!(worker.deadline < self.connections[&id] + PROMISED_TAKEOVER);
        }
        for (id, round) in rounds {
            let lease = |&(worker, batch)| {
                &roster.get(worker).expect("a lease has an owner").leases[&batch]
            };
            assert!(round.holders.iter().all(|holder| lease(holder).round == *id));
            let leased: Vec<u32> =
                round.holders.iter().flat_map(|holder| lease(holder).indices.clone()).collect();
            round.assert_accounted_for(&leased, &jobs[&round.tasks.job]);
        }
        for job in jobs.values().filter(|job| !job.paused && job.queued > 0) {
            let mut workers = self.scheduler.workers_of(job);
            let thread_idles = workers.any(|(_, worker)| worker.leases.len() < worker.threads);
            assert!(!thread_idles, "a thread idles while work waits");
        }
    }
}
