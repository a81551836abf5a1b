//! The workers, and the batches that each holds.

use std::collections::{BTreeMap, BTreeSet};

use super::{Need, Offer, Time};
use crate::ids::{BatchId, JobId, RoundId, WorkerId};

/// How fast a worker's round trip follows a longer one. It follows a shorter one at once, since
/// delays only ever add to it.
const ROUND_TRIP_SMOOTHING: f64 = 0.2;

/// A batch in a worker's hands. It lasts as long as the worker keeps being heard.
pub(super) struct Lease {
    pub(super) round: RoundId,
    pub(super) indices: Vec<u32>,
    pub(super) since: Time,
    /// The seconds that its job was charged in advance.
    pub(super) charged: f64,
    pub(super) urgent: bool,
    pub(super) isolated: bool,
    /// Its tasks have gone to another worker too.
    pub(super) repeated: bool,
    /// It holds this job's control, and none of a round's tasks.
    pub(super) control_of: Option<JobId>,
    revoked: bool,
}

impl Lease {
    pub(super) fn new(round: RoundId, indices: Vec<u32>, since: Time) -> Self {
        Self {
            round,
            indices,
            since,
            charged: 0.0,
            urgent: false,
            isolated: false,
            repeated: false,
            control_of: None,
            revoked: false,
        }
    }

    /// Whether this is the first time that it is revoked.
    pub(super) fn revoke(&mut self) -> bool {
        !std::mem::replace(&mut self.revoked, true)
    }
}

pub(super) struct Worker {
    pub(super) threads: usize,
    /// The needs that it meets, which include having none, each with the threads that can serve it.
    pub(super) meets: BTreeMap<Need, usize>,
    pub(super) leases: BTreeMap<BatchId, Lease>,
    pub(super) deadline: Time,
    /// The seconds that a batch and its answer spend on the network.
    pub(super) round_trip: f64,
    pub(super) leaving: bool,
    /// It is emptying for an isolated task, or running one.
    pub(super) reserved: bool,
    /// Why it last had to rest. This outlasts the job, for the operator's sake.
    pub(super) fault: Option<Fault>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Fault {
    pub(crate) job: JobId,
    pub(crate) need: Need,
    pub(crate) reason: String,
}

impl Worker {
    pub(super) fn takes_work(&self) -> bool {
        !self.leaving && !self.reserved
    }

    /// Batches a thread, in 65,536ths, if it may take more.
    fn load(&self) -> Option<usize> {
        self.takes_work().then(|| (self.leases.len() << 16) / self.threads)
    }

    /// Those that a job with this need could use, and that have no batch.
    fn idle_threads(&self, need: &Need) -> usize {
        if self.takes_work() { self.meets[need].saturating_sub(self.leases.len()) } else { 0 }
    }

    pub(super) fn is_isolating(&self) -> bool {
        self.reserved && self.leases.values().any(|lease| lease.isolated)
    }
}

#[derive(Default)]
pub(super) struct Roster {
    workers: BTreeMap<WorkerId, Worker>,
    groups: BTreeMap<Need, WorkerGroup>,
}

/// The workers that meet one need.
#[derive(Default)]
struct WorkerGroup {
    threads: usize,
    idle_threads: usize,
    /// Those that may take work, least loaded first.
    by_load: BTreeSet<(usize, WorkerId)>,
}

impl Roster {
    pub(super) fn add(&mut self, id: WorkerId, threads: usize, offers: Vec<Offer>, deadline: Time) {
        let offered = offers.into_iter().map(|offer| (Some(offer.name), offer.threads));
        let meets: BTreeMap<Need, usize> = offered.chain([(None, threads)]).collect();
        for (need, threads) in &meets {
            let group = self.groups.entry(need.clone()).or_default();
            group.threads += threads;
            group.idle_threads += threads;
            group.by_load.insert((0, id));
        }
        let worker = Worker {
            threads,
            meets,
            leases: BTreeMap::new(),
            deadline,
            round_trip: 0.0,
            leaving: false,
            reserved: false,
            fault: None,
        };
        self.workers.insert(id, worker);
    }

    pub(super) fn remove(&mut self, id: WorkerId) -> Option<Worker> {
        // This takes it out of every `by_load`.
        self.update(id, |worker| worker.reserved = true);
        let worker = self.workers.remove(&id)?;
        for (need, threads) in &worker.meets {
            self.groups.get_mut(need).expect("it joined this group").threads -= threads;
        }
        self.groups.retain(|_, group| group.threads > 0);
        Some(worker)
    }

    /// Changes a worker, and keeps its groups true.
    fn update<T>(&mut self, id: WorkerId, change: impl FnOnce(&mut Worker) -> T) -> Option<T> {
        let worker = self.workers.get_mut(&id)?;
        for need in worker.meets.keys() {
            let group = self.groups.get_mut(need).expect("it joined this group");
            worker.load().inspect(|&load| _ = group.by_load.remove(&(load, id)));
            group.idle_threads -= worker.idle_threads(need);
        }
        let result = change(worker);
        for need in worker.meets.keys() {
            let group = self.groups.get_mut(need).expect("it joined this group");
            group.by_load.extend(worker.load().map(|load| (load, id)));
            group.idle_threads += worker.idle_threads(need);
        }
        Some(result)
    }

    pub(super) fn grant(&mut self, id: WorkerId, batch: BatchId, lease: Lease) {
        self.update(id, |worker| worker.leases.insert(batch, lease));
    }

    pub(super) fn release(&mut self, id: WorkerId, batch: BatchId) -> Option<Lease> {
        self.update(id, |worker| {
            let lease = worker.leases.remove(&batch)?;
            worker.reserved &= !lease.isolated;
            Some(lease)
        })?
    }

    pub(super) fn reserve(&mut self, id: WorkerId, reserved: bool) {
        self.update(id, |worker| worker.reserved = reserved || worker.is_isolating());
    }

    /// Returns the batches that it holds.
    pub(super) fn mark_leaving(&mut self, id: WorkerId) -> Vec<BatchId> {
        let batches = self.update(id, |worker| {
            worker.leaving = true;
            worker.leases.keys().copied().collect()
        });
        batches.unwrap_or_default()
    }

    pub(super) fn lease_mut(&mut self, id: WorkerId, batch: BatchId) -> Option<&mut Lease> {
        self.workers.get_mut(&id)?.leases.get_mut(&batch)
    }

    pub(super) fn set_fault(&mut self, id: WorkerId, fault: Fault) {
        self.workers.entry(id).and_modify(|worker| worker.fault = Some(fault));
    }

    /// It has done well with a job that has this need.
    pub(super) fn clear_fault(&mut self, id: WorkerId, need: &Need) {
        if let Some(worker) = self.workers.get_mut(&id) {
            worker.fault.take_if(|fault| fault.need == *need);
        }
    }

    pub(super) fn extend_deadline(&mut self, id: WorkerId, deadline: Time) {
        if let Some(worker) = self.workers.get_mut(&id) {
            worker.deadline = deadline;
        }
    }

    pub(super) fn measure_round_trip(&mut self, id: WorkerId, seconds: f64) {
        if let Some(Worker { round_trip, .. }) = self.workers.get_mut(&id) {
            *round_trip = seconds.min(*round_trip + ROUND_TRIP_SMOOTHING * (seconds - *round_trip));
        }
    }

    pub(super) fn round_trip(&self, id: WorkerId) -> f64 {
        self.get(id).map_or(0.0, |worker| worker.round_trip)
    }

    pub(super) fn extend_all_deadlines(&mut self, deadline: Time) {
        self.workers.values_mut().for_each(|worker| worker.deadline = deadline);
    }

    pub(super) fn silent_at(&self, now: Time) -> Vec<WorkerId> {
        self.all().filter(|(_, worker)| worker.deadline <= now).map(|(id, _)| id).collect()
    }

    pub(super) fn get(&self, id: WorkerId) -> Option<&Worker> {
        self.workers.get(&id)
    }

    pub(super) fn all(&self) -> impl Iterator<Item = (WorkerId, &Worker)> {
        self.workers.iter().map(|(&id, worker)| (id, worker))
    }

    /// The workers that meet a need and are staying, the longest connected first.
    pub(super) fn meeting<'a>(
        &'a self,
        need: &'a Need,
    ) -> impl Iterator<Item = (WorkerId, &'a Worker)> {
        self.all().filter(move |(_, worker)| !worker.leaving && worker.meets.contains_key(need))
    }

    /// The workers that meet a need and may take work, least loaded first.
    pub(super) fn available(
        &self,
        need: &Need,
    ) -> impl Iterator<Item = (WorkerId, &Worker)> + use<'_> {
        let group = self.groups.get(need).into_iter().flat_map(|group| &group.by_load);
        group.map(|(_, id)| (*id, &self.workers[id]))
    }

    pub(super) fn idle_threads(&self, need: &Need) -> usize {
        self.groups.get(need).map_or(0, |group| group.idle_threads)
    }

    pub(super) fn threads(&self, need: &Need) -> usize {
        self.groups.get(need).map_or(0, |group| group.threads)
    }
}
