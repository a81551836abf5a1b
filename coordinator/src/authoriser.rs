//! Lets a call through only with a token whose role may make it, and within the limits.

use std::sync::Arc;
use std::time::Instant;

use axum::extract::{Request, State};
use axum::middleware::Next;
use axum::response::Response;
use ludoforge_proto::v1::{Role, work_server};
use parking_lot::Mutex;
use tonic::Status;

use crate::identity::Identity;
use crate::listener::Peer;

pub(crate) struct Authoriser {
    identity: Arc<Identity>,
    /// The names of the services for players.
    live_services: Vec<&'static str>,
    rate: f64,
    /// One for each role, so that players cannot crowd out an operator.
    buckets: [Mutex<Bucket>; 4],
}

struct Bucket {
    calls: f64,
    filled_at: Instant,
}

/// Proof that a call was let in. A stream checks it again from time to time.
#[derive(Clone)]
pub(crate) struct Credential {
    identity: Arc<Identity>,
    token: Vec<u8>,
}

impl Credential {
    pub(crate) fn of<T>(request: &tonic::Request<T>) -> Result<Self, Status> {
        request.extensions().get().cloned().ok_or_else(unknown_token)
    }

    /// Fails once the token has been rotated away.
    pub(crate) fn check(&self) -> Result<Role, Status> {
        self.identity.role_of(&self.token).ok_or_else(unknown_token)
    }
}

fn unknown_token() -> Status {
    Status::unauthenticated(
        "the coordinator does not know this token; copy the access file from its data folder again",
    )
}

impl Authoriser {
    pub(crate) fn new(
        identity: Arc<Identity>,
        live_services: Vec<&'static str>,
        rate: u32,
    ) -> Self {
        let rate = f64::from(rate);
        let full = |_| Mutex::new(Bucket { calls: rate, filled_at: Instant::now() });
        Self { identity, live_services, rate, buckets: std::array::from_fn(full) }
    }

    pub(crate) async fn guard(
        State(authoriser): State<Arc<Self>>,
        mut request: Request,
        next: Next,
    ) -> Response {
        match authoriser.admit(&request) {
            Ok(credential) => {
                request.extensions_mut().insert(credential);
                next.run(request).await
            }
            Err(status) => {
                tracing::debug!(method = request.uri().path(), code = ?status.code(), "refused a call");
                status.into_http()
            }
        }
    }

    fn admit(&self, request: &Request) -> Result<Credential, Status> {
        let header = request.headers().get("authorization").map(|value| value.as_bytes());
        let token = header.and_then(|value| value.strip_prefix(b"Bearer ")).ok_or_else(|| {
            Status::unauthenticated("send an access file's token, as `authorization: Bearer TOKEN`")
        })?;
        let credential = Credential { identity: Arc::clone(&self.identity), token: token.to_vec() };
        let role = credential.check()?;
        let service = request.uri().path().split('/').nth(1).unwrap_or_default();
        match self.role_for(service) {
            Some(needed) if role != needed && role != Role::Operator => {
                let (role, needed) = (role.name(), needed.name());
                let cure = format!("the {role} role may not do this; use {needed}.toml");
                return Err(Status::permission_denied(cure));
            }
            _ => {}
        }
        request.extensions().get::<Peer>().map_or(Ok(()), Peer::admit)?;
        self.take_call(role).map(|()| credential)
    }

    /// The role that a service is for, or none if it is for all. One not listed is the operator's.
    fn role_for(&self, service: &str) -> Option<Role> {
        match service {
            "grpc.health.v1.Health"
            | "grpc.reflection.v1.ServerReflection"
            | "grpc.reflection.v1alpha.ServerReflection" => None,
            work_server::SERVICE_NAME => Some(Role::Worker),
            _ if self.live_services.contains(&service) => Some(Role::Player),
            _ => Some(Role::Operator),
        }
    }

    fn take_call(&self, role: Role) -> Result<(), Status> {
        let mut bucket = self.buckets[role as usize].lock();
        let idle = std::mem::replace(&mut bucket.filled_at, Instant::now()).elapsed();
        bucket.calls = (bucket.calls + idle.as_secs_f64() * self.rate).min(self.rate);
        if bucket.calls < 1.0 {
            return Err(Status::resource_exhausted(format!(
                "the {} role is over {} calls a second; slow down, or raise --max-calls-per-second",
                role.name(),
                self.rate
            )));
        }
        bucket.calls -= 1.0;
        Ok(())
    }
}
