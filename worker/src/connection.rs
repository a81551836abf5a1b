//! One connection to the coordinator.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use ludoforge_evolve::simd::Simd;
use ludoforge_kind::engine::map;
use ludoforge_kind::input::Document;
use ludoforge_proto::v1::work_client::WorkClient;
use ludoforge_proto::v1::{
    Answer, Batch, FromWorker, Hello, Leaving, ToWorker, from_worker, to_worker,
};
use ludoforge_proto::{Access, HEARTBEAT, MAX_WORK_MESSAGE_BYTES, SILENCE};
use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};
use tokio::time::{Instant, MissedTickBehavior, interval, sleep_until, timeout};
use tokio_stream::wrappers::UnboundedReceiverStream;
use tokio_util::sync::CancellationToken;
use tonic::{Status, Streaming};
use tracing::info;

use crate::pool::Pool;
use crate::work::{JobSetup, Work};
use crate::{Config, Readiness};

/// How long a worker that is leaving waits for its last messages to be read.
const CLOSE_TIMEOUT: Duration = Duration::from_secs(1);

/// What outlives a connection.
pub(crate) struct CoordinatorClient<'a> {
    pub(crate) config: &'a Config,
    pub(crate) pool: &'a Pool,
    pub(crate) answers: UnboundedReceiver<Answer>,
    pub(crate) instance: u64,
    pub(crate) readiness: Readiness,
}

struct Connection {
    outbox: UnboundedSender<FromWorker>,
    inbox: Streaming<ToWorker>,
    /// The coordinator's number for this connection.
    worker: u64,
    jobs: HashMap<u64, Arc<JobSetup>>,
}

fn send(outbox: &UnboundedSender<FromWorker>, message: Option<from_worker::Message>) {
    // A closed stream shows up on the reading side.
    let _ = outbox.send(FromWorker { message });
}

impl CoordinatorClient<'_> {
    /// Works until told to stop, or fails with the reason that the connection ended.
    pub(crate) async fn serve(
        &mut self,
        access: &Access,
        stop: &CancellationToken,
    ) -> Result<(), Status> {
        let Some(joined) = stop.run_until_cancelled(self.join(access)).await else { return Ok(()) };
        let mut connection = joined?;
        if let Some(lost) =
            stop.run_until_cancelled(self.exchange_messages(&mut connection, false)).await
        {
            return lost;
        }
        info!(worker = connection.worker, "draining");
        send(&connection.outbox, Some(from_worker::Message::Leaving(Leaving {})));
        let deadline = Instant::now() + self.config.drain;
        tokio::select! {
            _ = self.exchange_messages(&mut connection, true) => {}
            () = sleep_until(deadline) => {}
        }
        // The coordinator ends its side once it has read all of ours.
        let Connection { outbox, mut inbox, .. } = connection;
        drop(outbox);
        let _ = timeout(CLOSE_TIMEOUT, async { while let Ok(Some(_)) = inbox.message().await {} })
            .await;
        Ok(())
    }

    async fn join(&self, access: &Access) -> Result<Connection, Status> {
        let client = WorkClient::new(access.connect().await?);
        let mut client = client.max_decoding_message_size(MAX_WORK_MESSAGE_BYTES);
        let (outbox, stream) = unbounded_channel();
        let limits = self.config.child_limits().into_iter();
        let hello = Hello {
            release: self.config.release.clone(),
            kinds: self.config.catalog.names().into_iter().map(String::from).collect(),
            name: self.config.name.clone(),
            instance: self.instance,
            threads: self.config.threads.try_into().unwrap_or(u32::MAX),
            simd: Simd::best().name().to_owned(),
            evaluators: self.config.evaluators.keys().cloned().collect(),
            accepts_bundles: self.config.accept_bundles,
            evaluator_children: limits.map(|(name, most)| (name, most as u32)).collect(),
            held: self.pool.held(),
        };
        send(&outbox, Some(from_worker::Message::Hello(hello)));
        let joined = timeout(SILENCE, client.join(UnboundedReceiverStream::new(stream))).await;
        let inbox = joined.map_err(|_| silent())??.into_inner();
        Ok(Connection { outbox, inbox, worker: 0, jobs: HashMap::new() })
    }

    /// Exchanges messages until the connection fails or, if `draining`, nothing is left to answer.
    async fn exchange_messages(
        &mut self,
        connection: &mut Connection,
        draining: bool,
    ) -> Result<(), Status> {
        let mut heartbeat = interval(HEARTBEAT);
        heartbeat.set_missed_tick_behavior(MissedTickBehavior::Delay);
        // Counted in beats, so that a worker that was itself frozen does not blame the other side.
        let mut silence = Duration::ZERO;
        while !(draining && self.pool.is_empty()) {
            tokio::select! {
                received = connection.inbox.message() => {
                    let ended = || Status::unavailable("the coordinator ended the connection");
                    silence = Duration::ZERO;
                    self.receive(connection, received?.ok_or_else(ended)?);
                }
                Some(answer) = self.answers.recv() => {
                    self.pool.release(answer.batch);
                    // First, since the answer may end the job.
                    self.send_output(connection);
                    send(&connection.outbox, Some(from_worker::Message::Answer(answer)));
                }
                _ = heartbeat.tick() => {
                    silence += HEARTBEAT;
                    if silence > SILENCE {
                        return Err(silent());
                    }
                    self.send_output(connection);
                    send(&connection.outbox, None);
                }
            }
        }
        Ok(())
    }

    fn send_output(&self, connection: &Connection) {
        for output in self.pool.take_output() {
            send(&connection.outbox, Some(from_worker::Message::Output(output)));
        }
    }

    fn receive(&self, connection: &mut Connection, received: ToWorker) {
        match received.message {
            None => {}
            Some(to_worker::Message::Welcome(welcome)) => {
                connection.worker = welcome.worker;
                self.readiness.0.store(true, Ordering::Relaxed);
                let (name, threads) = (&self.config.name, self.config.threads);
                info!(worker = welcome.worker, name, threads, "joined the coordinator");
            }
            Some(to_worker::Message::Batch(mut batch)) => {
                let setup = self.setup(connection, &mut batch);
                let job = self.pool.token_of(batch.job);
                self.pool.add(Work::new(batch, setup, job, connection.worker));
            }
            Some(to_worker::Message::Revoke(batch)) => self.pool.revoke(batch),
            Some(to_worker::Message::Forget(job)) => {
                connection.jobs.remove(&job);
                self.pool.forget(job);
            }
        }
    }

    fn setup(&self, connection: &mut Connection, batch: &mut Batch) -> Arc<JobSetup> {
        let setup = connection.jobs.entry(batch.job).or_insert_with(|| {
            let plan = Document::parse("the job", &batch.job_file.take().unwrap_or_default())
                .and_then(|job| match batch.is_map {
                    true => map::read_plan(&job),
                    false => self.config.catalog.plan(&job),
                })
                .map_err(|error| format!("the worker cannot read {error}"));
            Arc::new(JobSetup { plan, bundle: batch.bundle.take() })
        });
        Arc::clone(setup)
    }
}

fn silent() -> Status {
    Status::unavailable(format!("the coordinator has been silent for {} s", SILENCE.as_secs()))
}
