//! A simulated worker, which follows the real one's protocol.

use std::collections::VecDeque;
use std::time::Duration;

use ludoforge_kind::{Rng, Seed};
use ludoforge_proto::HEARTBEAT;
use ludoforge_proto::v1::{Answer, HeldBatch, Outcome};
use rand::RngExt;

use super::coordinator::Disk;
use super::toy::KILLER;
use super::{Down, Network, Packet, STEP, Up};
use crate::ids::WorkerId;
use crate::scheduler::{Assignment, Time};

pub(super) struct Worker {
    machine: usize,
    threads: usize,
    /// The chance that a task ends in any one step.
    speed: f64,
    connection: Option<WorkerId>,
    /// The first `threads` of these are running.
    batches: VecDeque<Held>,
    connect_at: Time,
    heartbeat_at: Time,
    pub(super) frozen_until: Time,
}

struct Held {
    assignment: Assignment,
    outcomes: Vec<Outcome>,
    took: Duration,
    revoked: bool,
}

impl Held {
    fn is_done(&self) -> bool {
        self.revoked || self.outcomes.len() == self.assignment.indices.len()
    }
}

impl Worker {
    pub(super) fn new(machine: usize, rng: &mut Rng) -> Self {
        let (connection, batches, connect_at, heartbeat_at, frozen_until) = Default::default();
        let (threads, speed) =
            (rng.random_range(1..=4), [1.0, 1.0, 0.3, 0.08][rng.random_range(0..4)]);
        Self {
            machine,
            threads,
            speed,
            connection,
            batches,
            connect_at,
            heartbeat_at,
            frozen_until,
        }
    }

    pub(super) fn receive(&mut self, connection: WorkerId, message: Down) {
        match message {
            _ if self.connection != Some(connection) => {}
            Down::Batch(assignment) => {
                let (outcomes, took, revoked) = Default::default();
                self.batches.push_back(Held { assignment, outcomes, took, revoked });
            }
            Down::Revoke(batch) => {
                self.batches
                    .iter_mut()
                    .for_each(|held| held.revoked |= held.assignment.batch == batch);
            }
            Down::Closed => self.connection = None,
        }
    }

    pub(super) fn step(&mut self, disk: &Disk, network: &mut Network) {
        if network.now < self.frozen_until.max(self.connect_at) {
            return;
        }
        let connection = self.connection.unwrap_or_else(|| self.connect(network));
        if network.now >= self.heartbeat_at {
            self.heartbeat_at = network.now + HEARTBEAT;
            network.send(connection, Packet::Up(Up::Heartbeat));
        }
        for Held { assignment: Assignment { batch, tasks, .. }, outcomes, took, .. } in
            self.take_done()
        {
            let (job, round, seconds) = (tasks.job.0, tasks.round.0, took.as_secs_f64());
            let answer = Answer {
                batch: batch.0,
                job,
                round,
                outcomes,
                seconds,
                held_seconds: seconds,
                ..Answer::default()
            };
            if network.rng.random_bool(0.05) {
                network.send(connection, Packet::Up(Up::Answer(answer.clone())));
            }
            network.send(connection, Packet::Up(Up::Answer(answer)));
        }
        let is_broken = network.broken_until[self.machine].is_some_and(|end| network.now < end);
        if self.evaluate(disk, is_broken, &mut network.rng).is_none() {
            self.die(network);
        }
    }

    fn take_done(&mut self) -> VecDeque<Held> {
        let (done, rest) = std::mem::take(&mut self.batches).into_iter().partition(Held::is_done);
        self.batches = rest;
        done
    }

    /// Returns nothing if a task kills it.
    fn evaluate(&mut self, disk: &Disk, is_broken: bool, rng: &mut Rng) -> Option<()> {
        for held in self.batches.iter_mut().take(self.threads) {
            held.took += STEP;
            if rng.random_bool(self.speed) {
                let (tasks, index) =
                    (&held.assignment.tasks, held.assignment.indices[held.outcomes.len()]);
                let seed = Seed(tasks.seed).child(index.into());
                let score = match is_broken {
                    true => Err("this machine lacks a module".to_owned()),
                    false => {
                        disk.plan(tasks.job).evaluate(&tasks.encoded[index as usize], seed, None)
                    }
                };
                held.outcomes.push(match score {
                    Ok(score) => Outcome { index, score: score.into(), failure: None },
                    Err(reason) if reason == KILLER => return None,
                    Err(reason) => Outcome { index, failure: Some(reason), ..Outcome::default() },
                });
            }
        }
        Some(())
    }

    fn connect(&mut self, network: &mut Network) -> WorkerId {
        let connection = *self.connection.insert(network.connect(self.machine));
        let held = self.batches.iter().map(|Held { assignment, .. }| HeldBatch {
            id: assignment.batch.0,
            round: assignment.tasks.round.0,
            indices: assignment.indices.clone(),
        });
        network.send(
            connection,
            Packet::Up(Up::Hello { threads: self.threads, held: held.collect() }),
        );
        connection
    }

    pub(super) fn leave(&mut self, network: &mut Network) {
        self.connection.inspect(|&connection| network.send(connection, Packet::Up(Up::Leaving)));
        self.die(network);
    }

    /// Loses all that it held, until its supervisor starts it again.
    pub(super) fn die(&mut self, network: &mut Network) {
        self.connection
            .take()
            .inspect(|&connection| network.send(connection, Packet::Up(Up::Closed)));
        self.batches.clear();
        self.connect_at = network.in_up_to(2.0);
    }
}
