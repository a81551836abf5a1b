//! Carries a trace from the coordinator to a worker.

use std::collections::HashMap;

use opentelemetry::propagation::TextMapPropagator;
use opentelemetry_sdk::propagation::TraceContextPropagator;
use tracing::Span;
use tracing_opentelemetry::OpenTelemetrySpanExt;

const HEADER: &str = "traceparent";

/// The span's W3C `traceparent`, or an empty string if traces are not being exported.
pub fn traceparent(span: &Span) -> String {
    let mut headers = HashMap::new();
    TraceContextPropagator::new().inject_context(&span.context(), &mut headers);
    headers.remove(HEADER).unwrap_or_default()
}

/// Makes a new span the child of one in another process.
pub fn continue_trace(span: &Span, traceparent: String) {
    if !traceparent.is_empty() {
        let headers = HashMap::from([(HEADER.to_owned(), traceparent)]);
        // This fails only when this process exports no traces, and then there is nothing to do.
        let _ = span.set_parent(TraceContextPropagator::new().extract(&headers));
    }
}
