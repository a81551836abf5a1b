"""Traces, as an independent OTLP receiver sees them."""

import socket
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import grpc
import pytest
from opentelemetry.proto.collector.trace.v1 import trace_service_pb2, trace_service_pb2_grpc

from harness import PROGRAM, eventually, probe, run


def attributes(pairs):
    return {pair.key: str(getattr(pair.value, pair.value.WhichOneof("value"))) for pair in pairs}


class Receiver(trace_service_pb2_grpc.TraceServiceServicer):
    def __init__(self):
        self.spans = []
        self.raw = b""
        self.env = {}

    def Export(self, request, context):
        self.raw += request.SerializeToString()
        for group in request.resource_spans:
            service = attributes(group.resource.attributes)["service.name"]
            self.spans += [
                SimpleNamespace(service=service, name=span.name, raw=span, fields=attributes(span.attributes))
                for scope in group.scope_spans
                for span in scope.spans
            ]
        return trace_service_pb2.ExportTraceServiceResponse()

    def named(self, name):
        return [span for span in self.spans if span.name == name]


@pytest.fixture
def receiver():
    receiver, server = Receiver(), grpc.server(ThreadPoolExecutor(1))
    trace_service_pb2_grpc.add_TraceServiceServicer_to_server(receiver, server)
    receiver.env = {
        "OTEL_EXPORTER_OTLP_ENDPOINT": f"http://127.0.0.1:{server.add_insecure_port('127.0.0.1:0')}",
        # Longer than any test, so that only the flush at exit can deliver a span.
        "OTEL_BSP_SCHEDULE_DELAY": "600000",
    }
    server.start()
    yield receiver
    server.stop(0)


def test_a_trace_follows_each_generation_through_the_workers_and_shows_its_retry(cluster, receiver):
    coordinator = cluster.coordinator(env=receiver.env)
    doomed = cluster.worker()
    job = cluster.submit(probe(1, 3, 2000))
    eventually(lambda: cluster.client("jobs")[0]["running_tasks"])
    doomed.kill()
    worker = cluster.worker(env=receiver.env | {"LUDOFORGE_TRACE": "ludoforge=debug"})
    cluster.client("watch", job)
    for process in worker, coordinator:
        process.terminate()
        assert process.wait(60) == 0

    (job_span,) = receiver.named("job")
    generations = {span.raw.span_id: span for span in receiver.named("generation")}
    traces = {span.raw.trace_id for span in [job_span, *generations.values()]}
    assert len(generations) == 3 and len(traces) == 4
    assert all(span.raw.links[0].span_id == job_span.raw.span_id for span in generations.values())

    batches = {span.raw.span_id: span for span in receiver.named("batch")}
    work = {span.raw.span_id: span for span in receiver.named("work")}
    assert len(receiver.named("evaluation")) == 3
    for evaluation in receiver.named("evaluation"):
        on_worker = work[evaluation.raw.parent_span_id]
        batch = batches[on_worker.raw.parent_span_id]
        assert generations[batch.raw.parent_span_id].raw.trace_id == evaluation.raw.trace_id
        assert (batch.service, on_worker.service) == ("ludoforge-coordinator", "ludoforge-worker")
        assert (batch.fields["job"], batch.fields["answered"]) == (job, "1")

    (lost,) = [span for span in batches.values() if span.raw.status.message == "its worker was lost"]
    (retry,) = [span for span in batches.values() if span.fields["attempt"] == "retry"]
    assert lost.raw.trace_id == retry.raw.trace_id
    for access in (cluster.folder / "data/access").iterdir():
        assert access.read_bytes().split(b'token = "')[1][:64] not in receiver.raw


def test_the_standard_variables_name_and_silence_the_service(tmp_path, receiver):
    (tmp_path / "job.toml").write_text(probe(2, 2, 0))
    for out, env, services in [
        ("a", {"OTEL_SDK_DISABLED": "true"}, set()),
        ("b", {"OTEL_TRACES_SAMPLER": "always_off"}, set()),
        ("c", {"OTEL_SERVICE_NAME": "nightly"}, {"nightly"}),
        ("d", {}, {"nightly", "ludoforge-run"}),
    ]:
        run(PROGRAM, "run", "job.toml", "--out", out, cwd=tmp_path, env=receiver.env | env)
        assert {span.service for span in receiver.spans} == services


def test_a_collector_that_never_answers_holds_up_neither_the_job_nor_the_exit(tmp_path):
    # Far more spans than the exporter's queue holds, and no timeout to come to the rescue.
    (tmp_path / "job.toml").write_text(probe(1, 3000, 0))
    with socket.create_server(("127.0.0.1", 0)) as silent:
        env = {
            "OTEL_EXPORTER_OTLP_ENDPOINT": f"http://127.0.0.1:{silent.getsockname()[1]}",
            "OTEL_EXPORTER_OTLP_TIMEOUT": "3600000",
        }
        run(PROGRAM, "run", "job.toml", "--out", "out", cwd=tmp_path, env=env)
    assert '"finished": true' in (tmp_path / "out/results.json").read_text()
