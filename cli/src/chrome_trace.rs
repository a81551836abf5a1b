//! A timeline in Chrome's trace-event format, which Perfetto opens.
//!
//! Each worker is a process. Events on one track must not overlap, so each takes the first free one.

use std::collections::BTreeMap;

use ludoforge_proto::v1::{Activity, Timeline, TimelineBatch, TimelineLane};
use serde_json::{Value, json};

/// Workers are numbered from 1, and come after it.
const COORDINATOR_PID: u64 = 1;

/// `about` goes with the trace, as its `otherData`.
pub(crate) fn encode(timeline: &Timeline, about: &Value) -> String {
    let mut trace = Trace::default();
    trace.add_phases(timeline);

    let mut of_worker = BTreeMap::<u64, Vec<&TimelineBatch>>::new();
    timeline.batches.iter().for_each(|it| of_worker.entry(it.worker).or_default().push(it));
    for lane in &timeline.lanes {
        trace.add_worker(lane, of_worker.remove(&lane.worker).unwrap_or_default());
    }

    let events = trace.events.join(",\n");
    format!(
        "{{\"displayTimeUnit\": \"ms\", \"otherData\": {about}, \"traceEvents\": [\n{events}\n]}}\n"
    )
}

#[derive(Default)]
struct Trace {
    events: Vec<String>,
    tracks: u64,
}

struct Slice {
    name: &'static str,
    began: u64,
    ended: u64,
    arguments: Value,
}

impl Trace {
    fn add_phases(&mut self, timeline: &Timeline) {
        self.name_process(COORDINATOR_PID, "coordinator");
        let slices = timeline.phases.iter().map(|phase| {
            let name = match phase.activity() {
                Activity::Breeding => "breeding",
                Activity::Saving => "saving",
                Activity::Paused => "paused",
                Activity::Unspecified => "other",
            };
            Slice { name, began: phase.began, ended: phase.ended, arguments: json!({}) }
        });
        self.add_tracks(COORDINATOR_PID, "job", slices.collect());
    }

    fn add_worker(&mut self, lane: &TimelineLane, batches: Vec<&TimelineBatch>) {
        let pid = COORDINATOR_PID.saturating_add(lane.worker);
        self.name_process(pid, &lane.name);

        let mut work = Vec::new();
        let mut transfers = Vec::new();
        for batch in batches {
            let arguments = json!({
                "generation": batch.generation,
                "tasks": batch.tasks,
                "answered": !batch.is_open,
            });
            for began in [batch.sent, batch.ended].into_iter().filter(|_| batch.transit > 0) {
                let ended = began.saturating_add(batch.transit.into());
                transfers.push(Slice { name: "transfer", began, ended, arguments: json!({}) });
            }
            let name = if batch.is_wasted { "repeating" } else { "evaluating" };
            work.push(Slice { name, began: batch.began, ended: batch.ended, arguments });
        }
        self.add_tracks(pid, "thread", work);
        self.add_tracks(pid, "network", transfers);
    }

    fn name_process(&mut self, pid: u64, name: &str) {
        self.add(&json!({"ph": "M", "name": "process_name", "pid": pid, "args": {"name": name}}));
    }

    fn add_tracks(&mut self, pid: u64, title: &str, mut slices: Vec<Slice>) {
        slices.sort_by_key(|slice| slice.began);
        let mut free_at: Vec<u64> = Vec::new();

        for Slice { name, began, ended, arguments } in slices {
            let track = free_at.iter().position(|&free| free <= began).unwrap_or(free_at.len());
            let tid = self.tracks + 1 + track as u64;
            if track == free_at.len() {
                free_at.push(0);
                let args = json!({"name": format!("{title} {}", track + 1)});
                self.add(&json!({"ph": "M", "name": "thread_name", "pid": pid, "tid": tid, "args": args}));
            }
            free_at[track] = ended;
            self.add(&json!({
                "ph": "X",
                "name": name,
                "cat": "ludoforge",
                "pid": pid,
                "tid": tid,
                "ts": began,
                "dur": ended.saturating_sub(began),
                "args": arguments,
            }));
        }
        self.tracks += free_at.len() as u64;
    }

    fn add(&mut self, event: &Value) {
        self.events.push(event.to_string());
    }
}
