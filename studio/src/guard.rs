//! The checks that every request passes, and the headers that every answer gets.

use std::net::IpAddr;
use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::header::{self, HeaderName, HeaderValue};
use axum::http::uri::Authority;
use axum::http::{Method, StatusCode};
use axum::middleware::Next;
use axum::response::{IntoResponse, Redirect, Response};
use ludoforge_proto::v1::Role;

use crate::app::{App, Visit};
use crate::page::with_query;
use crate::pages::sign_in;
use crate::problem::Problem;

const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; \
    img-src 'self' data:; connect-src 'self'; form-action 'self'; base-uri 'none'; \
    frame-ancestors 'none'";
const HEADERS: [(HeaderName, &str); 4] = [
    (header::CONTENT_SECURITY_POLICY, POLICY),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (header::REFERRER_POLICY, "same-origin"),
    (header::CACHE_CONTROL, "no-store"),
];

fn text_of(request: &Request, name: HeaderName) -> Option<&str> {
    request.headers().get(name).map(|value| str::from_utf8(value.as_bytes()).unwrap_or_default())
}

/// Refuses what another site's page could have sent.
pub(crate) async fn check_place(
    State(app): State<Arc<App>>,
    request: Request,
    next: Next,
) -> Response {
    let host = text_of(&request, header::HOST).unwrap_or_default();
    let mut response = if !is_our_host(&app.hosts, host) {
        let cure = "The studio does not go by this name. Add it with --web-host NAME.\n";
        (StatusCode::MISDIRECTED_REQUEST, cure).into_response()
    } else if !is_our_origin(&app, host, &request) {
        (StatusCode::FORBIDDEN, "The studio takes requests from its own pages only.\n")
            .into_response()
    } else {
        next.run(request).await
    };
    for (name, value) in HEADERS {
        response.headers_mut().entry(name).or_insert(HeaderValue::from_static(value));
    }
    response
}

/// Another site can point a name of its own at this machine, but never an IP address.
fn is_our_host(names: &[String], host: &str) -> bool {
    let authority = host.parse::<Authority>().ok().filter(|_| !host.contains('@'));
    authority.is_some_and(|authority| {
        let name = authority.host();
        let mut known = names.iter().map(String::as_str).chain(["localhost"]);
        name.trim_matches(['[', ']']).parse::<IpAddr>().is_ok()
            || known.any(|known| known.eq_ignore_ascii_case(name))
    })
}

fn is_our_origin(app: &App, host: &str, request: &Request) -> bool {
    let Some(origin) = text_of(request, header::ORIGIN) else {
        // A browser names the origin of whatever acts, and never adds a bearer token by itself.
        let acts = !request.method().is_safe() || request.headers().contains_key(header::UPGRADE);
        return !acts || bearer(request).is_some();
    };
    // A proxy in front of a plain studio may have added TLS.
    let plain = origin.strip_prefix("http://").filter(|_| !app.is_secure);
    origin.strip_prefix("https://").or(plain).is_some_and(|it| it.eq_ignore_ascii_case(host))
}

fn bearer(request: &Request) -> Option<&str> {
    text_of(request, header::AUTHORIZATION)?.strip_prefix("Bearer ")
}

fn cookie<'a>(request: &'a Request, name: &str) -> Option<&'a str> {
    let mut pairs = text_of(request, header::COOKIE)?.split(';');
    pairs.find_map(|pair| pair.trim().strip_prefix(name)?.strip_prefix('='))
}

/// Lets a request through only with a key whose role may make it.
pub(crate) async fn check_token(
    State(app): State<Arc<App>>,
    mut request: Request,
    next: Next,
) -> Response {
    let path = request.uri().path().to_owned();
    let query = form_urlencoded::parse(request.uri().query().unwrap_or_default().as_bytes());
    let (linked, rest): (Vec<_>, Vec<_>) =
        query.into_owned().partition(|(name, _)| name == "token");
    let here = with_query(&path, rest);
    let is_get = request.method() == Method::GET;
    if let Some((_, shown)) = linked.first().filter(|_| is_get) {
        // An operator who tries a player's link stays the operator, who may do all that it opens.
        let is_operators = |key: &&str| matches!(app.keys.open(key), Some((Role::Operator, _)));
        let held = cookie(&request, &app.cookie).filter(is_operators);
        let shown = held.filter(|_| app.keys.open(shown).is_some()).unwrap_or(shown);

        // The redirect takes the key out of the address bar and the history.
        return sign_in::admit(&app, shown, &here).unwrap_or_else(|| {
            Redirect::to(&with_query("/sign-in", [("next", &*here), ("stale", "1")]))
                .into_response()
        });
    }
    let shown = bearer(&request).or_else(|| cookie(&request, &app.cookie));
    let Some((role, token)) = shown.and_then(|shown| app.keys.open(shown)) else {
        if is_get && text_of(&request, header::ACCEPT).is_some_and(|it| it.contains("text/html")) {
            return Redirect::to(&with_query("/sign-in", [("next", here)])).into_response();
        }
        let cure = "Sign in at /sign-in, or send a token as `Authorization: Bearer TOKEN`.\n";
        return (StatusCode::UNAUTHORIZED, [(header::WWW_AUTHENTICATE, "Bearer")], cure)
            .into_response();
    };
    if role != Role::Operator && path.split('/').nth(1) != Some("live") {
        let problem = "a player's link opens the live jobs, and nothing else";
        return match &*path {
            "/" => Redirect::to("/live").into_response(),
            _ => Problem::new(StatusCode::FORBIDDEN, problem).into_response(),
        };
    }
    let host = text_of(&request, header::HOST).unwrap_or_default().to_owned();
    request.extensions_mut().insert(Visit { app, role, token, host });
    next.run(request).await
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_host_is_an_address_or_a_name_that_was_given() {
        let names = ["lab.test".to_owned()];
        for ours in ["127.0.0.1:7421", "[::1]:80", "localhost", "LAB.test:1"] {
            assert!(is_our_host(&names, ours), "{ours}");
        }
        for other in ["", "other.test", "lab.test.other.test", "127.0.0.1.test", "x@localhost"] {
            assert!(!is_our_host(&names, other), "{other}");
        }
    }
}
