//! Sends spans to a collector, from threads of its own and a bounded queue, so that a collector
//! cannot slow a job.

use std::time::Duration;

use anyhow::Result;
use opentelemetry::KeyValue;
use opentelemetry::trace::TracerProvider;
use opentelemetry_otlp::{SpanExporter, WithExportConfig, WithHttpConfig, WithTonicConfig};
use opentelemetry_sdk::Resource;
use opentelemetry_sdk::trace::{
    BatchConfigBuilder, BatchSpanProcessor, SdkTracer, SdkTracerProvider,
};
use tokio::runtime::{Builder, Runtime};

use super::settings::{Batching, Collector, Protocol, variable};
use super::transport::Transport;

/// A dead collector may hold up an exit for this long, and no longer.
const FLUSH_DEADLINE: Duration = Duration::from_secs(2);

/// Flushes the last spans when it is dropped.
pub(super) struct Exporter {
    provider: SdkTracerProvider,
    runtime: Option<Runtime>,
}

impl Exporter {
    pub(super) fn start(service: &'static str, release: &'static str) -> Result<Self> {
        let collector = Collector::from_variables()?;
        let mut builder = Builder::new_multi_thread();
        let runtime = builder.worker_threads(1).thread_name("otlp").enable_all().build()?;
        let exporter = runtime.block_on(async { span_exporter(&collector) })?;

        let batching = Batching::from_variables();
        let batching = BatchConfigBuilder::default()
            .with_max_queue_size(batching.queue_spans)
            .with_max_export_batch_size(batching.batch_spans)
            .with_scheduled_delay(batching.delay);
        let processor = BatchSpanProcessor::builder(exporter).with_batch_config(batching.build());

        let provider = SdkTracerProvider::builder()
            .with_resource(resource(service, release))
            .with_span_processor(processor.build());
        Ok(Self { provider: provider.build(), runtime: Some(runtime) })
    }

    pub(super) fn tracer(&self) -> SdkTracer {
        self.provider.tracer("ludoforge")
    }
}

impl Drop for Exporter {
    fn drop(&mut self) {
        if let Err(error) = self.provider.shutdown_with_timeout(FLUSH_DEADLINE) {
            tracing::warn!(%error, "the last spans did not reach the collector");
        }
        if let Some(runtime) = self.runtime.take() {
            runtime.shutdown_background();
        }
    }
}

/// Call it on the runtime that is to do the sending.
fn span_exporter(collector: &Collector) -> Result<SpanExporter> {
    let transport = Transport::new(collector)?;
    let builder = SpanExporter::builder();
    let exporter = match collector.protocol {
        Protocol::Grpc => builder
            .with_tonic()
            .with_channel(transport.grpc_channel()?)
            .with_protocol(opentelemetry_otlp::Protocol::Grpc)
            .with_timeout(collector.timeout)
            .build(),
        Protocol::Http => builder
            .with_http()
            .with_http_client(transport)
            .with_protocol(opentelemetry_otlp::Protocol::HttpBinary)
            .with_endpoint(collector.url.to_string())
            .with_timeout(collector.timeout)
            .build(),
    };
    Ok(exporter?)
}

fn resource(service: &'static str, release: &'static str) -> Resource {
    let mut resource =
        Resource::builder().with_attribute(KeyValue::new("service.version", release));
    let attributes = variable("OTEL_RESOURCE_ATTRIBUTES").unwrap_or_default();
    if variable("OTEL_SERVICE_NAME").is_none() && !attributes.contains("service.name=") {
        resource = resource.with_service_name(service);
    }
    resource.build()
}
