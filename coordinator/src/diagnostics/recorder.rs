//! Keeps a job's latest batches, and what its own thread did meanwhile.

use std::collections::{BTreeMap, VecDeque};
use std::time::{Instant, SystemTime};

use ludoforge_proto::v1::{Activity, Timeline, TimelineBatch, TimelineLane, TimelinePhase};

use super::FORMAT;
use crate::ids::WorkerId;

/// Until the dispatcher gives the job its share.
const FIRST_CAPACITY: usize = 10_000;

pub(crate) struct Recorder {
    origin: Instant,
    /// How many batches it keeps, and how many phases.
    pub(crate) capacity: usize,
    lanes: BTreeMap<WorkerId, TimelineLane>,
    /// Those that have left, in that order.
    departed: VecDeque<(u64, WorkerId)>,
    /// In the order of their answers, each with the other jobs' seconds until then.
    batches: VecDeque<(TimelineBatch, f64)>,
    phases: VecDeque<TimelinePhase>,
    own_seconds: f64,
    /// From when nothing is missing, and the other jobs' seconds until then.
    begin: Option<(u64, f64)>,
}

impl Default for Recorder {
    fn default() -> Self {
        Self {
            origin: Instant::now(),
            capacity: FIRST_CAPACITY,
            lanes: BTreeMap::new(),
            departed: VecDeque::new(),
            batches: VecDeque::new(),
            phases: VecDeque::new(),
            own_seconds: 0.0,
            begin: None,
        }
    }
}

impl Recorder {
    /// A moment, as a timeline gives it.
    pub(crate) fn time_of(&self, moment: Instant) -> u64 {
        moment.saturating_duration_since(self.origin).as_micros() as u64
    }

    /// A worker is being sent its first batch. `cluster_seconds` is the work of all jobs so far.
    pub(crate) fn add_lane(&mut self, lane: TimelineLane, cluster_seconds: f64) {
        let now = self.time_of(Instant::now());
        self.begin.get_or_insert((now, cluster_seconds - self.own_seconds));
        self.lanes.insert(WorkerId(lane.worker), lane);
    }

    pub(crate) fn end_lane(&mut self, worker: WorkerId) {
        let now = self.time_of(Instant::now());
        if let Some(lane) = self.lanes.get_mut(&worker) {
            lane.left = Some(now);
            self.departed.push_back((now, worker));
        }
        while self.departed.len() > self.capacity
            && let Some((left, worker)) = self.departed.pop_front()
        {
            self.lanes.remove(&worker);
            self.forget_until(left);
        }
    }

    /// `seconds` is what the batch has just added to `cluster_seconds`.
    pub(crate) fn add_batch(&mut self, batch: TimelineBatch, seconds: f64, cluster_seconds: f64) {
        self.own_seconds += seconds;
        while self.batches.len() >= self.capacity
            && let Some((oldest, others)) = self.batches.pop_front()
        {
            self.forget_until(oldest.ended + u64::from(oldest.transit));
            self.begin = self.begin.map(|(time, _)| (time, others));
        }
        self.batches.push_back((batch, cluster_seconds - self.own_seconds));
    }

    /// The job's thread has done this from `began` until now.
    pub(crate) fn add_phase(&mut self, activity: Activity, began: Instant) {
        let began = self.time_of(began);
        let ended = self.time_of(Instant::now());
        let is_still_paused =
            |last: &&mut TimelinePhase| activity == Activity::Paused && last.activity() == activity;
        if let Some(last) = self.phases.back_mut().filter(is_still_paused) {
            last.ended = ended;
            return;
        }

        while self.phases.len() >= self.capacity
            && let Some(oldest) = self.phases.pop_front()
        {
            self.forget_until(oldest.ended);
        }
        self.phases.push_back(TimelinePhase { activity: activity.into(), began, ended });
    }

    fn forget_until(&mut self, time: u64) {
        self.begin = self.begin.map(|(begin, others)| (begin.max(time), others));
    }

    /// What it has, if a batch has gone out. The caller adds what is still out.
    pub(crate) fn timeline(&self, cluster_seconds: f64) -> Option<Timeline> {
        let (begin, others_before) = self.begin?;
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        let lanes = self.lanes.values().filter(|lane| lane.left.is_none_or(|left| left > begin));
        Some(Timeline {
            format: FORMAT,
            origin: now.saturating_sub(self.origin.elapsed()).as_secs_f64(),
            begin,
            end: self.time_of(Instant::now()),
            lanes: lanes.cloned().collect(),
            batches: self.batches.iter().map(|&(batch, _)| batch).collect(),
            phases: self.phases.iter().filter(|phase| phase.ended > begin).copied().collect(),
            other_jobs_seconds: (cluster_seconds - self.own_seconds - others_before).max(0.0),
            ..Timeline::default()
        })
    }
}
