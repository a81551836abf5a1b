//! `ludoforge.v1.Maps`.

use std::collections::HashMap;
use std::sync::{Arc, Weak};
use std::time::Duration;

use bytes::Bytes;
use ludoforge_kind::engine::map;
use ludoforge_proto::v1::maps_server::Maps;
use ludoforge_proto::v1::{EndSessionRequest, EndSessionResponse, MapRequest, MapResponse};
use parking_lot::Mutex;
use tokio::time::sleep;
use tonic::{Request, Response, Status};

use super::{Services, stopping};
use crate::blocking::blocking;
use crate::map_session::{MapSession, SessionKey};

const IDLE_TIMEOUT: Duration = Duration::from_secs(10 * 60);
const MAX_SESSIONS: usize = 1000;
const MAX_SESSION_BYTES: usize = 256;
const MAX_REQUESTS: usize = 100_000;

pub(crate) type Sessions = Mutex<HashMap<SessionKey, Arc<MapSession>>>;

#[tonic::async_trait]
impl Maps for Services {
    async fn map(&self, request: Request<MapRequest>) -> Result<Response<MapResponse>, Status> {
        let request = request.into_inner();
        let worker_timeout = Duration::try_from_secs_f64(request.worker_timeout.min(1e9))
            .map_err(|_| Status::invalid_argument("worker_timeout: give 0 or more seconds"))?;

        let services = self.clone();
        let prepare = move || Ok((tasks_of(&request)?, services.session_for(request)?));
        let (tasks, session) = blocking(prepare).await?;

        let answers = self.stopping.run_until_cancelled(session.evaluate(tasks, worker_timeout));
        Ok(Response::new(MapResponse { answers: answers.await.ok_or_else(stopping)?? }))
    }

    async fn end_session(
        &self,
        request: Request<EndSessionRequest>,
    ) -> Result<Response<EndSessionResponse>, Status> {
        self.end_sessions(|key, _| key.session == request.get_ref().session).await;
        Ok(Response::new(EndSessionResponse {}))
    }
}

impl Services {
    /// This may wait for the disk.
    fn session_for(&self, request: MapRequest) -> Result<Arc<MapSession>, Status> {
        let MapRequest { session, evaluator, bundle, priority, evaluation_timeout, .. } = request;
        if session.len() > MAX_SESSION_BYTES {
            let cure = format!("session: is over {MAX_SESSION_BYTES} bytes; shorten it");
            return Err(Status::invalid_argument(cure));
        }
        let plan = map::plan(&evaluator, evaluation_timeout);
        let plan = plan.map_err(|error| Status::invalid_argument(error.to_string()))?;

        let key = SessionKey { session, resolved: plan.resolved().to_owned(), bundle, priority };
        let held = key.bundle.as_ref().map(|bundle| self.jobs.claim_bundle(bundle)).transpose()?;

        let mut sessions = self.map_sessions.lock();
        if let Some(session) = sessions.get(&key) {
            return Ok(Arc::clone(session));
        }
        if sessions.len() >= MAX_SESSIONS {
            let full = format!(
                "{MAX_SESSIONS} sessions are open already; use one client for many calls, and close it"
            );
            return Err(Status::resource_exhausted(full));
        }

        let session =
            Arc::new(MapSession::open(Arc::clone(&self.jobs.dispatcher), &key, plan, held));
        sessions.insert(key, Arc::clone(&session));
        let ending = self.clone().end_when_idle(Arc::downgrade(&session));
        tokio::spawn(self.stopping.clone().run_until_cancelled_owned(ending));
        Ok(session)
    }

    async fn end_when_idle(self, session: Weak<MapSession>) {
        while session.strong_count() > 0 {
            sleep(IDLE_TIMEOUT / 10).await;
            if session.upgrade().is_some_and(|session| session.idle_time() >= IDLE_TIMEOUT) {
                self.end_sessions(|_, session| session.idle_time() >= IDLE_TIMEOUT).await;
            }
        }
    }

    /// A call in progress keeps its session until it returns.
    async fn end_sessions(&self, should_end: impl Fn(&SessionKey, &MapSession) -> bool) {
        let mut had_bundle = false;
        self.map_sessions.lock().retain(|key, session| {
            let ends = should_end(key, session);
            had_bundle |= ends && key.bundle.is_some();
            !ends
        });

        if had_bundle {
            self.remove_unused_bundles().await;
        }
    }
}

fn tasks_of(request: &MapRequest) -> Result<Vec<Bytes>, Status> {
    if request.requests.len() > MAX_REQUESTS {
        let cure = format!("requests: a call may have {MAX_REQUESTS}; send fewer at a time");
        return Err(Status::invalid_argument(cure));
    }

    let task = |(at, request): (usize, &String)| match map::task_of(request) {
        Ok(task) => Ok(task.into()),
        Err(problem) => Err(Status::invalid_argument(format!("requests[{at}]: {problem}"))),
    };
    request.requests.iter().enumerate().map(task).collect()
}
