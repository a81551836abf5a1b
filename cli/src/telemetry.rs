//! Logs on standard error, and traces over OTLP.

use std::io::{self, IsTerminal, Write};
use std::time::Duration;

use anyhow::Result;
use ludoforge_kind::input::InputError;
use opentelemetry::KeyValue;
use opentelemetry::trace::TracerProvider;
use opentelemetry_otlp::{SpanExporter, WithTonicConfig};
use opentelemetry_sdk::Resource;
use opentelemetry_sdk::trace::SdkTracerProvider;
use tokio::runtime::{Builder, Runtime};
use tonic::transport::ClientTlsConfig;
use tracing::Level;
use tracing::level_filters::LevelFilter;
use tracing_subscriber::filter::{FilterExt, filter_fn};
use tracing_subscriber::fmt::format::FmtSpan;
use tracing_subscriber::prelude::*;
use tracing_subscriber::{EnvFilter, Layer, Registry};

/// A dead collector may hold up an exit for this long, and no longer.
const FLUSH_DEADLINE: Duration = Duration::from_secs(2);

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(crate) enum LogFormat {
    Text,
    Json,
}

/// What this process is to the cluster.
#[derive(Clone, Copy)]
pub(crate) enum Role {
    Coordinator,
    Worker,
    Run,
    Client,
}

/// Flushes the last spans when it is dropped.
pub(crate) struct Telemetry(Option<(SdkTracerProvider, Runtime)>);

impl Telemetry {
    pub(crate) fn start(role: Role, format: LogFormat) -> Result<Self> {
        let (service, default_logs) = match role {
            Role::Coordinator => (Some("ludoforge-coordinator"), "warn,ludoforge=info"),
            Role::Worker => (Some("ludoforge-worker"), "warn,ludoforge=info"),
            Role::Run => (Some("ludoforge-run"), "warn"),
            Role::Client => (None, "warn"),
        };
        let exporter = service.filter(|_| wants_traces()).map(exporter).transpose()?;
        let mut layers = vec![log_layer(format, filter("RUST_LOG", default_logs)?)];
        if let Some((provider, _)) = &exporter {
            let traces = tracing_opentelemetry::layer()
                .with_tracer(provider.tracer("ludoforge"))
                .with_location(false)
                .with_threads(false)
                .with_tracked_inactivity(false);
            layers.push(traces.with_filter(filter("LUDOFORGE_TRACE", "ludoforge=info")?).boxed());
        }
        tracing_subscriber::registry().with(layers).init();
        Ok(Self(exporter))
    }
}

impl Drop for Telemetry {
    fn drop(&mut self) {
        if let Some((provider, runtime)) = self.0.take() {
            if let Err(error) = provider.shutdown_with_timeout(FLUSH_DEADLINE) {
                tracing::warn!(%error, "the last spans did not reach the collector");
            }
            runtime.shutdown_background();
        }
    }
}

fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.trim().is_empty())
}

fn filter(name: &str, default: &str) -> Result<EnvFilter, InputError> {
    EnvFilter::try_new(variable(name).as_deref().unwrap_or(default)).map_err(|error| {
        InputError::new(name, format!("{error}; write something like `warn,ludoforge=debug`"))
    })
}

fn log_layer(format: LogFormat, filter: EnvFilter) -> Box<dyn Layer<Registry> + Send + Sync> {
    let verbose = filter.max_level_hint().is_some_and(|level| level >= LevelFilter::DEBUG);
    // Our spans carry the job, batch and worker ids, so even a lone warning needs them.
    let our_spans = filter_fn(|about| {
        about.is_span() && *about.level() <= Level::INFO && about.target().starts_with("ludoforge")
    });
    let filter = filter.or(our_spans.with_max_level_hint(Level::INFO));
    let layer = tracing_subscriber::fmt::layer()
        .with_writer(|| ClearOfBars)
        .with_span_events(if verbose { FmtSpan::CLOSE } else { FmtSpan::NONE });
    match format {
        LogFormat::Text => {
            let colour = io::stderr().is_terminal() && variable("NO_COLOR").is_none();
            layer.with_ansi(colour).with_target(verbose).with_filter(filter).boxed()
        }
        LogFormat::Json => layer.json().flatten_event(true).with_filter(filter).boxed(),
    }
}

struct ClearOfBars;

impl Write for ClearOfBars {
    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        crate::progress::BARS.suspend(|| io::stderr().write_all(line)).map(|()| line.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stderr().flush()
    }
}

/// A setting for traces, which wins over the one for all signals.
fn otlp_setting(name: &str) -> Option<String> {
    variable(&format!("OTEL_EXPORTER_OTLP_TRACES_{name}"))
        .or_else(|| variable(&format!("OTEL_EXPORTER_OTLP_{name}")))
}

fn wants_traces() -> bool {
    let is = |name, value: &str| variable(name).is_some_and(|set| set.eq_ignore_ascii_case(value));
    let asked = otlp_setting("ENDPOINT").is_some() || is("OTEL_TRACES_EXPORTER", "otlp");
    asked && !is("OTEL_SDK_DISABLED", "true") && !is("OTEL_TRACES_EXPORTER", "none")
}

/// The exporter has threads of its own and a bounded queue, so a collector cannot slow a job.
fn exporter(service: &'static str) -> Result<(SdkTracerProvider, Runtime)> {
    if let Some(other) = otlp_setting("PROTOCOL").filter(|protocol| protocol != "grpc") {
        let cure = format!("`{other}` is not supported; use grpc, usually on port 4317");
        return Err(InputError::new("OTEL_EXPORTER_OTLP_PROTOCOL", cure).into());
    }
    let runtime =
        Builder::new_multi_thread().worker_threads(1).thread_name("otlp").enable_all().build()?;
    let mut builder = SpanExporter::builder().with_tonic();
    if otlp_setting("ENDPOINT").is_some_and(|endpoint| endpoint.starts_with("https:")) {
        builder = builder.with_tls_config(ClientTlsConfig::new().with_native_roots());
    }
    let exporter = runtime.block_on(async { builder.build() }).map_err(|error| {
        InputError::new("OTEL_EXPORTER_OTLP_ENDPOINT", format!("{error}; write http://host:4317"))
    })?;
    let mut resource =
        Resource::builder().with_attribute(KeyValue::new("service.version", crate::release()));
    let attributes = variable("OTEL_RESOURCE_ATTRIBUTES").unwrap_or_default();
    if variable("OTEL_SERVICE_NAME").is_none() && !attributes.contains("service.name=") {
        resource = resource.with_service_name(service);
    }
    let provider = SdkTracerProvider::builder().with_resource(resource.build());
    Ok((provider.with_batch_exporter(exporter).build(), runtime))
}
