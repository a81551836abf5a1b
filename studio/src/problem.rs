//! What went wrong with a request, in words for the person who made it.

use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use ludoforge_kind::input::InputError;
use maud::{Markup, html};
use tonic::{Code, Status};

use crate::page::{bare_page, prose};

/// A handler's result.
pub type Result<T, E = Problem> = std::result::Result<T, E>;

/// Why a request failed. As a response, it is a page that says so.
#[derive(Clone, Debug)]
pub struct Problem {
    status: StatusCode,
    /// What went wrong, and the cure.
    pub message: String,
}

impl Problem {
    pub(crate) fn new(status: StatusCode, message: impl ToString) -> Self {
        Self { status, message: message.to_string() }
    }

    /// There is no such thing.
    pub fn not_found(message: impl ToString) -> Self {
        Self::new(StatusCode::NOT_FOUND, message)
    }

    /// The fault is not the visitor's.
    pub fn internal(cause: impl ToString) -> Self {
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, cause)
    }

    /// One that waiting may cure.
    pub fn passing(message: impl ToString) -> Self {
        Self::new(StatusCode::SERVICE_UNAVAILABLE, message)
    }

    /// Whether waiting may cure it.
    pub fn may_pass(&self) -> bool {
        self.status == StatusCode::SERVICE_UNAVAILABLE
    }

    /// As a sentence, unless it starts with the name of a file or a setting.
    pub fn sentence(&self) -> String {
        let mut sentence = self.message.trim_end_matches('.').to_owned() + ".";
        let first_word = sentence.split(' ').next().unwrap_or_default();
        if !first_word.is_empty() && first_word.chars().all(|c| c.is_ascii_lowercase()) {
            sentence[..1].make_ascii_uppercase();
        }
        sentence
    }

    /// For a part of a page whose other parts are fine.
    pub fn notice(&self) -> Markup {
        html! { p.notice role="alert" { (prose(&self.sentence())) } }
    }
}

impl From<InputError> for Problem {
    fn from(error: InputError) -> Self {
        Self::new(StatusCode::UNPROCESSABLE_ENTITY, error)
    }
}

impl From<Status> for Problem {
    fn from(status: Status) -> Self {
        let code = match status.code() {
            Code::NotFound => StatusCode::NOT_FOUND,
            Code::PermissionDenied | Code::Unauthenticated => StatusCode::FORBIDDEN,
            Code::Unavailable | Code::ResourceExhausted | Code::FailedPrecondition => {
                StatusCode::SERVICE_UNAVAILABLE
            }
            Code::InvalidArgument | Code::AlreadyExists | Code::Aborted | Code::OutOfRange => {
                StatusCode::UNPROCESSABLE_ENTITY
            }
            _ => StatusCode::INTERNAL_SERVER_ERROR,
        };
        Self::new(code, status.message())
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        let title = self.status.canonical_reason().unwrap_or("Failed");
        let body =
            html! { h1 { (title) } (self.notice()) p { a href="/" { "Go to the first page" } } };
        (self.status, bare_page(title, &body)).into_response()
    }
}

/// Runs work that takes more than a moment, away from the network's threads.
pub async fn blocking<T: Send + 'static>(
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    tokio::task::spawn_blocking(work).await.map_err(Problem::internal)?
}
