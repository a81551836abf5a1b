//! The files of an output folder.

use std::collections::BTreeMap;

use serde::Serialize;

use super::history::write_history;
use super::run::State;
use super::{Checkpoint, Failure, Typed};
use crate::report::{self, Totals};
use crate::{Best, Export, Goal, History, Kind, Records, Row, Suggestion};

pub const JOB_FILE: &str = "job.toml";
pub const RESULTS_FILE: &str = "results.json";
pub const REPORT_FILE: &str = "report.html";
pub const HISTORY_FILE: &str = "history.csv";
pub const FAILURES_FILE: &str = "failures.json";
pub const RESULTS_FORMAT: u32 = 1;

/// How much of an output folder to make.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Whole,
    WithoutReport,
}

/// An output folder, not yet on disk.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Folder {
    pub files: BTreeMap<String, Vec<u8>>,
    pub headline: String,
    pub suggestion: Option<Suggestion>,
}

/// Whether `path` stays inside `best/` on every operating system.
pub fn is_artifact_path(path: &str) -> bool {
    let plain = |part: &str| {
        let allowed = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_' | '.');
        !part.is_empty() && !part.starts_with('.') && part.chars().all(allowed)
    };
    path.strip_prefix("best/").is_some_and(|rest| rest.split('/').all(plain))
}

/// Whether an output folder may have a file at `path`.
pub fn is_output_path(path: &str) -> bool {
    [JOB_FILE, RESULTS_FILE, REPORT_FILE, HISTORY_FILE, FAILURES_FILE].contains(&path)
        || is_artifact_path(path)
}

#[derive(Serialize)]
struct Results<'a> {
    format: u32,
    kind: &'a str,
    seed: u64,
    #[serde(skip_serializing_if = "Goal::is_usual")]
    goal: Goal,
    #[serde(flatten)]
    totals: &'a Totals,
    headline: &'a str,
    best: &'a [Best],
}

pub(super) fn of_runs<K: Kind>(
    plan: &Typed<K>,
    runs: &[Option<Checkpoint>],
    rows: Vec<Row>,
    failures: &[Failure],
    extent: Extent,
) -> Result<Folder, String> {
    let mut totals = Totals { finished: true, evaluations: 0, failures: 0 };
    let mut searches = Vec::new();
    for (run, saved) in (0..).zip(runs) {
        let state =
            saved.as_ref().map_or_else(|| Ok(State::new(plan, run)), Checkpoint::decode::<K, _>)?;
        totals.finished &= state.progress.finished;
        totals.evaluations += state.progress.evaluations;
        totals.failures += state.progress.failures;
        searches.push(state.search);
    }

    let history = History { columns: plan.kind.columns(), rows };
    let export = match extent {
        Extent::Whole => plan.kind.export(&searches, &history),
        Extent::WithoutReport => plan.kind.preview(&searches, &history),
    };
    assemble(plan, &totals, &history, failures, export, extent)
}

pub(super) fn of_records<K: Kind>(
    plan: &Typed<K>,
    records: &Records,
    evaluations: u64,
    has_ended: bool,
) -> Result<Folder, String> {
    let totals = Totals { finished: has_ended, evaluations, failures: 0 };
    assemble(
        plan,
        &totals,
        &History::default(),
        &[],
        plan.kind.export_live(records)?,
        Extent::Whole,
    )
}

fn assemble<K: Kind>(
    plan: &Typed<K>,
    totals: &Totals,
    history: &History,
    failures: &[Failure],
    export: Export,
    extent: Extent,
) -> Result<Folder, String> {
    let results = Results {
        format: RESULTS_FORMAT,
        kind: K::NAME,
        seed: plan.job.seed,
        goal: plan.kind.goal(),
        totals,
        headline: &export.headline,
        best: &export.best,
    };
    let results = serde_json::to_string_pretty(&results).map_err(|e| e.to_string())? + "\n";
    let report = (extent == Extent::Whole).then(|| {
        report::page(
            &plan.job,
            plan.kind.is_live(),
            plan.kind.goal(),
            &plan.resolved,
            totals,
            history,
            &export,
        )
    });

    let mut files = export.files;
    files.insert(JOB_FILE.into(), plan.resolved.clone().into());
    files.insert(RESULTS_FILE.into(), results.into());
    files.extend(report.map(|report| (REPORT_FILE.into(), report.into())));
    files.insert(HISTORY_FILE.into(), write_history(history).map_err(|e| e.to_string())?);
    if !failures.is_empty() {
        let failures = serde_json::to_string_pretty(failures).map_err(|e| e.to_string())? + "\n";
        files.insert(FAILURES_FILE.into(), failures.into());
    }

    let headline = match report::describe_failures(totals.failures, totals.evaluations) {
        Some(failures) => format!("{} {failures}.", export.headline),
        None => export.headline,
    };
    Ok(Folder { files, headline, suggestion: export.suggestion })
}
