//! Says in words how jobs and workers stand.

use ludoforge_proto::{bundle, v1};

use super::{Dispatcher, State, WorkerConnection};
use crate::ids::{JobId, WorkerId};
use crate::scheduler::{JobLoad, Slowness};
use crate::widening::setting_to_fill;

pub(crate) struct JobStanding {
    pub(crate) load: JobLoad,
    /// What is slowing it, if anything.
    pub(crate) note: String,
    pub(crate) advised_setting: String,
}

impl Dispatcher {
    pub(crate) fn job_standing(&self, job: JobId) -> JobStanding {
        let state = self.0.lock();
        let load = state.scheduler.job_load(job);
        let is_narrow = matches!(load.slowness, Some(Slowness::TooNarrow { .. }));
        let open = state.jobs.get(&job).filter(|_| is_narrow);
        let setting = open.and_then(|open| setting_to_fill(&*open.plan, state.scheduler.fit(job)));

        let note = load.slowness.as_ref().map(|it| state.explain(it, setting.as_deref()));
        let advised_setting = setting.unwrap_or_default();
        JobStanding { load, note: note.unwrap_or_default(), advised_setting }
    }

    pub(crate) fn workers(&self) -> Vec<v1::Worker> {
        let state = self.0.lock();
        state.connections.iter().map(|(&id, connection)| state.describe(id, connection)).collect()
    }
}

impl State {
    fn explain(&self, slowness: &Slowness, setting: Option<&str>) -> String {
        match *slowness {
            Slowness::NoWorkers(Some(ref name)) if **name == *bundle::EVALUATOR_NAME => {
                "no worker accepts bundles; start one with --accept-bundles".into()
            }
            Slowness::NoWorkers(Some(ref name)) => format!(
                "no worker offers the evaluator `{name}`; start one with --evaluator {name}=COMMAND"
            ),
            Slowness::NoWorkers(None) => {
                "no workers are connected; start one with `ludoforge worker`".into()
            }
            Slowness::AllResting(ref reason) => format!(
                "waiting for a sound worker, as all that could take it are resting: {}",
                gist(reason)
            ),
            Slowness::Outranked => "waiting for jobs of higher priority".into(),
            Slowness::Straggler { worker, seconds } => {
                let name = self.name_of(worker);
                format!("waiting for a straggler: worker {name} has had a batch for {seconds:.0} s")
            }
            Slowness::TooNarrow { tasks, threads } => {
                let cure = setting.map(|setting| format!("; `{setting}` would fill them"));
                let cure = cure.unwrap_or_default();
                format!("too little parallel work: {tasks} at a time for {threads} threads{cure}")
            }
        }
    }

    fn describe(&self, id: WorkerId, connection: &WorkerConnection) -> v1::Worker {
        let load = self.scheduler.worker_load(id);
        let v1::Hello { name, threads, simd, evaluators, .. } = connection.hello.clone();
        let connected_seconds = connection.since.elapsed().as_secs_f64();
        let note = match load.lagging_seconds {
            _ if connection.leaving => "draining".to_owned(),
            _ if load.isolating => "trying a suspect task alone".to_owned(),
            _ if let Some((fault, is_resting)) = &load.fault => format!(
                "{} job {}, as it failed tasks that can be scored: {}",
                if *is_resting { "resting from" } else { "rested from" },
                fault.job,
                gist(&fault.reason)
            ),
            Some(seconds) => format!("straggling: it has had a batch for {seconds:.0} s"),
            None => String::new(),
        };
        v1::Worker {
            id: id.0,
            name,
            address: connection.address.map(|address| address.to_string()).unwrap_or_default(),
            threads,
            simd,
            connected_seconds,
            batches: load.batches as u32,
            evaluations: connection.evaluations,
            utilisation: (connection.busy_seconds / (connected_seconds * f64::from(threads)))
                .min(1.0),
            note,
            evaluators,
            accepts_bundles: connection.hello.accepts_bundles,
            bundle_bytes: connection.bundle_bytes,
        }
    }
}

/// A failure's reason on one line: its first, and its last, which is where a traceback names the cause.
fn gist(reason: &str) -> String {
    let mut lines = reason.lines().map(str::trim).filter(|line| !line.is_empty());
    let first = lines.next().unwrap_or_default();
    lines.next_back().map_or_else(|| first.to_owned(), |last| format!("{first}: {last}"))
}
