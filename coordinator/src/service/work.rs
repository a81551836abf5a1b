//! `ludoforge.v1.Work`: where workers join, and where their answers are checked.

use ludoforge_proto::v1::from_worker::Message;
use ludoforge_proto::v1::work_server::Work;
use ludoforge_proto::v1::{
    Answer, EvaluatorOutput, FetchBundleRequest, FromWorker, Hello, ToWorker,
};
use ludoforge_proto::{HEARTBEAT, MAX_THREADS, SILENCE};
use tokio::sync::mpsc;
use tokio::time::{Instant, MissedTickBehavior, interval_at, timeout, timeout_at};
use tokio_stream::wrappers::UnboundedReceiverStream;
use tonic::{Request, Response, Status, Streaming};

use super::bundles::BundleStream;
use super::{Services, stopping};
use crate::authoriser::Credential;
use crate::dispatcher::Outbox;
use crate::ids::{JobId, WorkerId};
use crate::listener::Peer;
use crate::scheduler::Event;

const MAX_NAME_BYTES: usize = 256;
const MAX_EVALUATORS: usize = 256;
const MAX_REASON_BYTES: usize = 4096;
const MAX_OUTPUT_LINES: usize = 2048;
/// No evaluation may take longer than a year.
const MAX_BATCH_SECONDS: f64 = 4e7;

#[tonic::async_trait]
impl Work for Services {
    type JoinStream = UnboundedReceiverStream<Result<ToWorker, Status>>;
    type FetchBundleStream = BundleStream;

    async fn join(
        &self,
        request: Request<Streaming<FromWorker>>,
    ) -> Result<Response<Self::JoinStream>, Status> {
        let credential = Credential::of(&request)?;
        let address = request.extensions().get::<Peer>().map(|peer| peer.address);
        let mut inbox = request.into_inner();
        let first = timeout(SILENCE, inbox.message()).await.unwrap_or(Ok(None))?;
        let Some(Message::Hello(hello)) = first.and_then(|first| first.message) else {
            return Err(Status::invalid_argument("a worker must begin with Hello"));
        };
        self.check_hello(&hello).inspect_err(|refusal| {
            tracing::warn!(?address, reason = refusal.message(), "refused a worker");
        })?;
        // The batches that it still holds are recognised only once their jobs are restored.
        let _ = timeout_at(self.workers_admitted_at, self.jobs.started()).await;

        // Unbounded, but a worker is only ever sent a few batches for each thread.
        let (outbox, stream) = mpsc::unbounded_channel();
        let worker = self.jobs.dispatcher.join(hello, address, outbox.clone());
        let services = self.clone();
        tokio::spawn(async move {
            match services.exchange_messages(worker, &credential, inbox, outbox).await {
                Ok(()) => services.jobs.dispatcher.on_worker_lost(worker),
                Err(reason) => services.jobs.dispatcher.dismiss(worker, reason),
            }
        });
        Ok(Response::new(UnboundedReceiverStream::new(stream)))
    }

    async fn fetch_bundle(
        &self,
        request: Request<FetchBundleRequest>,
    ) -> Result<Response<BundleStream>, Status> {
        self.stream_bundle(request).await.map(Response::new)
    }
}

impl Services {
    fn check_hello(&self, hello: &Hello) -> Result<(), Status> {
        let named = [&hello.name, &hello.simd, &hello.release];
        if named.into_iter().chain(&hello.evaluators).any(|name| name.len() > MAX_NAME_BYTES) {
            let cure = format!("a worker's name may have {MAX_NAME_BYTES} bytes; shorten it");
            return Err(Status::invalid_argument(cure));
        }
        if hello.release != self.release {
            return Err(Status::failed_precondition(format!(
                "this worker is release {} and the coordinator is release {}; run the same on both",
                hello.release, self.release
            )));
        }
        if let Some(kind) = self.kinds.iter().find(|&kind| !hello.kinds.iter().any(|k| k == kind)) {
            let cure =
                format!("this worker lacks the kind `{kind}`; run the coordinator's program");
            return Err(Status::failed_precondition(cure));
        }
        if hello.evaluators.len() > MAX_EVALUATORS {
            return Err(Status::invalid_argument(format!(
                "a worker offers up to {MAX_EVALUATORS} evaluators"
            )));
        }
        if !(1..=MAX_THREADS).contains(&hello.threads) {
            return Err(Status::invalid_argument(format!(
                "a worker has 1 to {MAX_THREADS} threads"
            )));
        }
        Ok(())
    }

    /// Returns when the worker goes, or with the reason for sending it away.
    async fn exchange_messages(
        &self,
        worker: WorkerId,
        credential: &Credential,
        mut inbox: Streaming<FromWorker>,
        outbox: Outbox,
    ) -> Result<(), Status> {
        let dispatcher = &self.jobs.dispatcher;
        let mut heartbeat = interval_at(Instant::now() + HEARTBEAT, HEARTBEAT);
        heartbeat.set_missed_tick_behavior(MissedTickBehavior::Delay);
        let mut stopped = std::pin::pin!(self.stopping.cancelled());
        loop {
            tokio::select! {
                received = inbox.message() => {
                    let Ok(Some(FromWorker { message })) = received else { return Ok(()) };
                    match message {
                        None => dispatcher.handle(Event::WorkerHeard { worker }),
                        Some(Message::Answer(answer)) => dispatcher.answer(worker, self.check_answer(answer)?),
                        Some(Message::Output(output)) => dispatcher.on_output(worker, shortened(output)),
                        Some(Message::Leaving(_)) => dispatcher.leaving(worker),
                        Some(Message::Hello(_)) => return Err(malformed("a second Hello")),
                    }
                }
                _ = heartbeat.tick() => {
                    credential.check()?;
                    if outbox.send(Ok(ToWorker::default())).is_err() {
                        return Ok(());
                    }
                }
                () = &mut stopped => return Err(stopping()),
            }
        }
    }

    /// Lets through only what the job's kind can read. A sound worker has run the same check.
    fn check_answer(&self, mut answer: Answer) -> Result<Answer, Status> {
        for seconds in [answer.seconds, answer.held_seconds] {
            if !(0.0..=MAX_BATCH_SECONDS).contains(&seconds) {
                return Err(malformed(&format!("a batch of {seconds} seconds")));
            }
        }
        let Some(plan) = self.jobs.dispatcher.plan(JobId(answer.job)) else {
            return Ok(Answer { outcomes: Vec::new(), ..answer });
        };
        for outcome in &mut answer.outcomes {
            match &mut outcome.failure {
                Some(reason) => reason.truncate(reason.floor_char_boundary(MAX_REASON_BYTES)),
                None => plan.check(&outcome.score).map_err(|problem| malformed(&problem))?,
            }
        }
        Ok(answer)
    }
}

fn shortened(mut output: EvaluatorOutput) -> EvaluatorOutput {
    output.lines.truncate(MAX_OUTPUT_LINES);
    for line in &mut output.lines {
        line.truncate(line.floor_char_boundary(MAX_REASON_BYTES));
        line.shrink_to_fit();
    }
    output
}

fn malformed(problem: &str) -> Status {
    Status::data_loss(format!("malformed answer: {problem}"))
}
