//! Divides a timeline's thread time among its causes, and says what to change.

use ludoforge_proto::v1::{Activity, TimeSplit, Timeline};

/// A job that evaluates for this share of the time has little to gain.
const WELL_USED: f64 = 0.85;

/// What can be going on, any number of times at once.
#[derive(Clone, Copy)]
enum Count {
    Threads,
    Evaluating,
    Repeating,
    InTransit,
    Breeding,
    Saving,
    Paused,
}

const COUNTS: usize = Count::Paused as usize + 1;

/// Fills in the timeline's split and its advice.
pub(crate) fn explain(mut timeline: Timeline) -> Timeline {
    let split = split(&timeline);
    timeline.advice = split.map(|it| advice(&it, &timeline.advised_setting)).unwrap_or_default();
    timeline.split = split;
    timeline
}

/// Each moment at which a count changes, in order.
fn changes(timeline: &Timeline) -> Vec<(u64, Count, f64)> {
    let mut changes = Vec::new();
    let mut add = |count, amount: f64, from: u64, to: u64| {
        let from = from.max(timeline.begin);
        let to = to.min(timeline.end);
        if from < to {
            changes.extend([(from, count, amount), (to, count, -amount)]);
        }
    };

    for lane in &timeline.lanes {
        add(Count::Threads, lane.threads.into(), lane.joined, lane.left.unwrap_or(u64::MAX));
    }
    for batch in &timeline.batches {
        let work = if batch.is_wasted { Count::Repeating } else { Count::Evaluating };
        add(work, 1.0, batch.began, batch.ended);
        for departure in [batch.sent, batch.ended] {
            add(Count::InTransit, 1.0, departure, departure.saturating_add(batch.transit.into()));
        }
    }
    for phase in &timeline.phases {
        let count = match phase.activity() {
            Activity::Breeding => Count::Breeding,
            Activity::Saving => Count::Saving,
            Activity::Paused => Count::Paused,
            Activity::Unspecified => continue,
        };
        add(count, 1.0, phase.began, phase.ended);
    }

    changes.sort_unstable_by_key(|&(time, ..)| time);
    changes
}

/// Nothing if no worker was there.
fn split(timeline: &Timeline) -> Option<TimeSplit> {
    let mut seconds = TimeSplit::default();
    let mut counts = [0.0_f64; COUNTS];
    let mut since = timeline.begin;

    for (time, changed, amount) in changes(timeline) {
        let count = |of: Count| counts[of as usize];
        let length = (time - since) as f64 / 1e6;
        let mut free = if count(Count::Paused) > 0.0 { 0.0 } else { count(Count::Threads) };
        let mut charge = |account: &mut f64, threads: f64| {
            let threads = threads.min(free);
            *account += threads * length;
            free -= threads;
        };

        charge(&mut seconds.evaluating, count(Count::Evaluating));
        charge(&mut seconds.repeating, count(Count::Repeating));
        charge(&mut seconds.transfer, count(Count::InTransit));
        let cause = match (count(Count::Breeding) > 0.0, count(Count::Saving) > 0.0) {
            (true, _) => &mut seconds.breeding,
            (_, true) => &mut seconds.saving,
            _ => &mut seconds.waiting,
        };
        charge(cause, f64::MAX);

        counts[changed as usize] += amount;
        since = time;
    }
    shares(seconds, timeline.other_jobs_seconds)
}

/// The other jobs' time is known only as a sum, so it comes off every idle account alike.
fn shares(seconds: TimeSplit, other_jobs: f64) -> Option<TimeSplit> {
    let idle = seconds.waiting + seconds.breeding + seconds.saving + seconds.transfer;
    let total = idle + seconds.evaluating + seconds.repeating;
    let other_jobs = other_jobs.max(0.0).min(idle);
    let truly_idle = if idle > 0.0 { 1.0 - other_jobs / idle } else { 0.0 };

    (total > 0.0).then(|| TimeSplit {
        evaluating: seconds.evaluating / total,
        waiting: truly_idle * seconds.waiting / total,
        breeding: truly_idle * seconds.breeding / total,
        saving: truly_idle * seconds.saving / total,
        transfer: truly_idle * seconds.transfer / total,
        repeating: seconds.repeating / total,
        other_jobs: other_jobs / total,
    })
}

fn advice(split: &TimeSplit, setting: &str) -> String {
    if split.evaluating >= WELL_USED {
        return "The workers are busy. Only more of them, or a quicker evaluation, would finish \
                it sooner."
            .to_owned();
    }

    let widen = |otherwise: &str| match setting {
        "" => otherwise.to_owned(),
        _ => format!("Submit it with `{setting}`, so that they have other tasks meanwhile."),
    };
    let causes = [
        (
            split.waiting,
            "Threads wait for each generation's slowest task.",
            widen(
                "The job is wide enough, but short: give it fewer workers, or run others beside it.",
            ),
        ),
        (
            split.breeding,
            "Threads wait while the coordinator breeds.",
            "Each job breeds on one core, so split it into several jobs, or give it fewer workers."
                .to_owned(),
        ),
        (
            split.saving,
            "Threads wait while the coordinator saves.",
            "Keep its data folder on a faster disk, or lower `population`.".to_owned(),
        ),
        (
            split.transfer,
            "Threads wait for batches and answers to travel.",
            widen("Move the workers nearer to the coordinator, or put more work in each task."),
        ),
        (
            split.repeating,
            "Threads repeat the work of slow or lost workers.",
            "`ludoforge workers` and `ludoforge logs` name them.".to_owned(),
        ),
        (
            split.other_jobs,
            "Other jobs have the threads.",
            "Submit it with a higher `--priority`, or add workers.".to_owned(),
        ),
    ];
    let largest = causes.into_iter().max_by(|a, b| a.0.total_cmp(&b.0));
    largest.map(|(_, cause, cure)| format!("{cause} {cure}")).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use ludoforge_proto::v1::{TimelineBatch, TimelineLane, TimelinePhase};

    use super::*;

    #[test]
    fn every_moment_of_every_thread_goes_to_one_account() {
        let batch = |began, ended, is_wasted| TimelineBatch {
            sent: began - 10,
            began,
            ended,
            transit: 10,
            is_wasted,
            ..TimelineBatch::default()
        };
        let phase = |activity: Activity, began, ended| TimelinePhase {
            activity: activity.into(),
            began,
            ended,
        };
        let timeline = explain(Timeline {
            end: 600,
            lanes: vec![TimelineLane { threads: 2, ..TimelineLane::default() }],
            batches: vec![batch(10, 390, false), batch(10, 30, true)],
            phases: vec![
                phase(Activity::Breeding, 400, 470),
                phase(Activity::Saving, 470, 500),
                phase(Activity::Paused, 500, 600),
            ],
            advised_setting: "width=8".to_owned(),
            ..Timeline::default()
        });

        let TimeSplit { evaluating, waiting, breeding, saving, transfer, repeating, other_jobs } =
            timeline.split.unwrap();
        let shares = [evaluating, waiting, breeding, saving, transfer, repeating, other_jobs];
        assert_eq!(
            shares.map(|share| (1000.0 * share).round() as u32),
            [380, 360, 140, 60, 40, 20, 0]
        );
        assert!(timeline.advice.contains("slowest task. Submit it with `width=8`"));
    }
}
