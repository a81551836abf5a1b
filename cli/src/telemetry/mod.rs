//! Logs on standard error, and traces over OTLP. A bad setting gets a warning, and never stops
//! the program.

mod exporter;
mod settings;
mod tls;
mod transport;

use std::io::{self, Write};

use tracing::Level;
use tracing::level_filters::LevelFilter;
use tracing_subscriber::filter::{FilterExt, filter_fn};
use tracing_subscriber::fmt::format::FmtSpan;
use tracing_subscriber::prelude::*;
use tracing_subscriber::{EnvFilter, Layer, Registry};

use self::exporter::Exporter;
use self::settings::variable;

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
pub(crate) struct Telemetry {
    _exporter: Option<Exporter>,
}

impl Telemetry {
    pub(crate) fn start(role: Role, format: LogFormat, release: &'static str) -> Self {
        let (service, default_logs) = match role {
            Role::Coordinator => (Some("ludoforge-coordinator"), "warn,ludoforge=info"),
            Role::Worker => (Some("ludoforge-worker"), "warn,ludoforge=info"),
            Role::Run => (Some("ludoforge-run"), "warn"),
            Role::Client => (None, "warn"),
        };

        // Warnings about the settings need a log before the real one can be made.
        let early_log = tracing_subscriber::registry().with(log_layer(format, "warn".into()));
        let reading_settings = tracing::subscriber::set_default(early_log);

        let mut layers = vec![log_layer(format, filter("RUST_LOG", default_logs))];
        let exporter = service.filter(|_| settings::wants_traces()).and_then(|service| {
            let started = Exporter::start(service, release);
            started.inspect_err(|error| tracing::warn!("there will be no traces: {error:#}")).ok()
        });
        if let Some(exporter) = &exporter {
            let traces = tracing_opentelemetry::layer()
                .with_tracer(exporter.tracer())
                .with_location(false)
                .with_threads(false)
                .with_tracked_inactivity(false);
            layers.push(traces.with_filter(filter("LUDOFORGE_TRACE", "ludoforge=info")).boxed());
        }
        drop(reading_settings);

        tracing_subscriber::registry().with(layers).init();
        Self { _exporter: exporter }
    }
}

fn filter(name: &str, default: &str) -> EnvFilter {
    EnvFilter::try_new(variable(name).as_deref().unwrap_or(default)).unwrap_or_else(|error| {
        tracing::warn!("ignoring {name}: {error}; write something like `warn,ludoforge=debug`");
        default.into()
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
            let colour = ludoforge_host::print::has_colours() && variable("NO_COLOR").is_none();
            layer.with_ansi(colour).with_target(verbose).with_filter(filter).boxed()
        }
        LogFormat::Json => layer.json().flatten_event(true).with_filter(filter).boxed(),
    }
}

struct ClearOfBars;

impl Write for ClearOfBars {
    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        ludoforge_host::print::BARS.suspend(|| io::stderr().write_all(line)).map(|()| line.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stderr().flush()
    }
}
