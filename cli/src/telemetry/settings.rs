//! The standard `OTEL_*` variables that say where spans go, as the OTLP exporter's specification
//! has them. The libraries read those for headers, compression, sampling and the resource.

use std::env::{self, VarError};
use std::net::IpAddr;
use std::ops::RangeInclusive;
use std::time::Duration;

use anyhow::{Result, bail};
use hyper::Uri;

const GRPC_PORT: u16 = 4317;
const HTTP_PORT: u16 = 4318;
const TRACES_PATH: &str = "/v1/traces";
const DAY_MILLISECONDS: u64 = 24 * 60 * 60 * 1000;
/// The queue's memory is taken at the start, some hundreds of bytes a span.
const MAX_QUEUE_SPANS: u64 = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Protocol {
    Grpc,
    Http,
}

/// A variable that is set.
pub(super) struct Setting {
    pub(super) name: String,
    pub(super) value: String,
}

/// Where spans go, and how.
pub(super) struct Collector {
    pub(super) protocol: Protocol,
    /// A name or an address, without IPv6's brackets.
    pub(super) host: String,
    pub(super) port: u16,
    pub(super) uses_tls: bool,
    /// With no user or password. For HTTP it has the whole path.
    pub(super) url: Uri,
    pub(super) timeout: Duration,
}

/// How spans wait to be sent.
pub(super) struct Batching {
    pub(super) queue_spans: usize,
    pub(super) batch_spans: usize,
    pub(super) delay: Duration,
}

/// An empty variable counts as unset.
pub(super) fn variable(name: &str) -> Option<String> {
    let value = env::var(name);
    if let Err(VarError::NotUnicode(_)) = value {
        tracing::warn!("ignoring {name}: it is not UTF-8; set it again");
    }
    Some(value.ok()?.trim().to_owned()).filter(|value| !value.is_empty())
}

fn setting(name: String) -> Option<Setting> {
    variable(&name).map(|value| Setting { name, value })
}

/// A setting for traces, which wins over the one for all signals.
pub(super) fn otlp_setting(name: &str) -> Option<Setting> {
    setting(format!("OTEL_EXPORTER_OTLP_TRACES_{name}"))
        .or_else(|| setting(format!("OTEL_EXPORTER_OTLP_{name}")))
}

pub(super) fn wants_traces() -> bool {
    if setting("OTEL_SDK_DISABLED".into()).and_then(boolean) == Some(true) {
        return false;
    }

    let exporters = variable("OTEL_TRACES_EXPORTER").unwrap_or_default().to_lowercase();
    let names = |wanted| exporters.split(',').any(|name| name.trim() == wanted);
    if !exporters.is_empty() && !names("otlp") && !names("none") {
        tracing::warn!("ignoring OTEL_TRACES_EXPORTER={exporters}; use otlp or none");
    }
    !names("none") && (names("otlp") || otlp_setting("ENDPOINT").is_some())
}

impl Collector {
    pub(super) fn from_variables() -> Result<Self> {
        let endpoint = otlp_setting("ENDPOINT").unwrap_or(Setting {
            name: "OTEL_EXPORTER_OTLP_ENDPOINT".to_owned(),
            value: "localhost".to_owned(),
        });
        let Some((scheme, given)) = parse_endpoint(&endpoint.value) else {
            // Not the value, which may hold a password.
            bail!("{} is not a collector's address; write http://host:4317", endpoint.name);
        };

        let host_in_url = given.host().unwrap_or_default();
        let host = host_in_url.trim_matches(['[', ']']).to_owned();
        let protocol = protocol(&given);
        let uses_tls = scheme.as_ref().map_or_else(|| implies_tls(&host), |it| it == "https");
        let port = given.port_u16().unwrap_or(match (&scheme, protocol) {
            (Some(_), _) if uses_tls => 443,
            (Some(_), _) => 80,
            (None, Protocol::Grpc) => GRPC_PORT,
            (None, Protocol::Http) => HTTP_PORT,
        });

        // The endpoint for all signals is a base, and the one for traces is whole.
        let path = match protocol {
            Protocol::Grpc => "/".to_owned(),
            Protocol::Http if endpoint.name.contains("_TRACES_") => given.path().to_owned(),
            Protocol::Http => given.path().trim_end_matches('/').to_owned() + TRACES_PATH,
        };
        let query = given.query().map(|query| format!("?{query}")).unwrap_or_default();
        let is_usual_port = port == if uses_tls { 443 } else { 80 };
        let port_in_url = if is_usual_port { String::new() } else { format!(":{port}") };
        let scheme = if uses_tls { "https" } else { "http" };
        let url = format!("{scheme}://{host_in_url}{port_in_url}{path}{query}").parse()?;

        let timeout = match number(otlp_setting("TIMEOUT"), 0..=u64::MAX).unwrap_or(10_000) {
            // The specification's way to say "no limit".
            0 => DAY_MILLISECONDS,
            given => given.min(DAY_MILLISECONDS),
        };
        Ok(Self { protocol, host, port, uses_tls, url, timeout: Duration::from_millis(timeout) })
    }
}

impl Batching {
    pub(super) fn from_variables() -> Self {
        let read = |name: &str, most| number(setting(format!("OTEL_BSP_{name}")), 1..=most);
        let queue_spans = read("MAX_QUEUE_SIZE", MAX_QUEUE_SPANS).unwrap_or(2048);
        let batch_spans = read("MAX_EXPORT_BATCH_SIZE", queue_spans).unwrap_or(512);
        Self {
            queue_spans: queue_spans as usize,
            batch_spans: batch_spans as usize,
            delay: Duration::from_millis(read("SCHEDULE_DELAY", DAY_MILLISECONDS).unwrap_or(5000)),
        }
    }
}

/// Its scheme, if it has one, and the rest as a URL.
fn parse_endpoint(text: &str) -> Option<(Option<String>, Uri)> {
    // The long form of a gRPC target.
    let text = text.strip_prefix("dns:///").unwrap_or(text);
    let (scheme, rest) = match text.split_once("://") {
        Some((scheme, rest)) => (Some(scheme.to_lowercase()), rest),
        None => (None, text),
    };

    let url: Uri = format!("http://{rest}").parse().ok()?;
    let host = url.host().filter(|host| !host.is_empty())?;
    let has_bad_port = url.port().is_none() && !url.authority()?.as_str().ends_with(host);
    let is_known = matches!(scheme.as_deref(), None | Some("http" | "https"));
    (is_known && !has_bad_port).then_some((scheme, url))
}

fn protocol(endpoint: &Uri) -> Protocol {
    if let Some(Setting { name, value }) = otlp_setting("PROTOCOL") {
        match value.to_lowercase().as_str() {
            "grpc" => return Protocol::Grpc,
            "http/protobuf" => return Protocol::Http,
            "http/json" => {
                tracing::warn!("{name}: http/json is not supported, so this sends http/protobuf");
                return Protocol::Http;
            }
            _ => tracing::warn!("ignoring {name}={value}; use grpc or http/protobuf"),
        }
    }

    // The default stays gRPC, as it was released, unless the endpoint is plainly the other's.
    let is_http = endpoint.port_u16() == Some(HTTP_PORT) || endpoint.path().ends_with(TRACES_PATH);
    if is_http { Protocol::Http } else { Protocol::Grpc }
}

/// Whether an endpoint with no scheme is secure.
///
/// The specification says so unless told otherwise. On loopback, no public authority could vouch
/// for the collector, so there it takes a certificate to imply TLS.
fn implies_tls(host: &str) -> bool {
    let is_loopback = host.eq_ignore_ascii_case("localhost")
        || host.parse::<IpAddr>().is_ok_and(|address| address.is_loopback());
    match otlp_setting("INSECURE").and_then(boolean) {
        Some(insecure) => !insecure,
        None => !is_loopback || otlp_setting("CERTIFICATE").is_some(),
    }
}

fn boolean(Setting { name, value }: Setting) -> Option<bool> {
    let parsed = value.to_lowercase().parse().ok();
    if parsed.is_none() {
        tracing::warn!("ignoring {name}={value}; use true or false");
    }
    parsed
}

fn number(setting: Option<Setting>, range: RangeInclusive<u64>) -> Option<u64> {
    let Setting { name, value } = setting?;
    let parsed = value.parse().ok().filter(|number| range.contains(number));
    if parsed.is_none() {
        let bounds = match range.into_inner() {
            (_, u64::MAX) => "of milliseconds".to_owned(),
            (least, most) => format!("from {least} to {most}"),
        };
        tracing::warn!("ignoring {name}={value}; use a whole number {bounds}");
    }
    parsed
}
