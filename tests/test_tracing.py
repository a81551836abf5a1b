"""Traces, as an independent OTLP receiver sees them."""

import socket
import subprocess
import tempfile
from pathlib import Path

import pytest

from collector import SERVERS, Receiver, issued, self_signed, serve_grpc, serve_http
from harness import CLEAN, PROGRAM, eventually, probe, run

each_protocol = pytest.mark.parametrize("protocol", SERVERS)


@pytest.fixture
def receiver():
    receiver = Receiver()
    with serve_grpc(receiver) as port:
        receiver.env = {
            "OTEL_EXPORTER_OTLP_ENDPOINT": f"http://127.0.0.1:{port}",
            # Longer than any test, so that only the flush at exit can deliver a span.
            "OTEL_BSP_SCHEDULE_DELAY": "600000",
        }
        yield receiver


def traced_run(env=None, **otlp):
    """Runs a job, which must succeed, with these OTEL_EXPORTER_OTLP_ variables. Returns its log."""
    env = CLEAN | (env or {}) | {f"OTEL_EXPORTER_OTLP_{name}": str(value) for name, value in otlp.items()}
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "job.toml").write_text(probe(2, 2, 0))
        command = [PROGRAM, "run", "job.toml", "--out=out", "--web=off"]
        done = subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True, timeout=240, check=False)
    assert done.returncode == 0 and "panicked" not in done.stderr, done.stderr
    return done.stderr


def delivered(receiver):
    """Whether a whole run's spans have come since the last call."""
    count = len(receiver.named("generation"))
    receiver.spans.clear()
    return count == 2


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


@each_protocol
def test_a_collector_that_never_answers_holds_up_neither_the_job_nor_the_exit(tmp_path, protocol):
    # Far more spans than the exporter's queue holds, and no timeout to come to the rescue.
    (tmp_path / "job.toml").write_text(probe(1, 3000, 0))
    with socket.create_server(("127.0.0.1", 0)) as silent:
        env = {
            "OTEL_EXPORTER_OTLP_ENDPOINT": f"http://127.0.0.1:{silent.getsockname()[1]}",
            "OTEL_EXPORTER_OTLP_TIMEOUT": "3600000",
            "OTEL_EXPORTER_OTLP_PROTOCOL": protocol,
        }
        run(PROGRAM, "run", "job.toml", "--out", "out", cwd=tmp_path, env=env)
    assert '"finished": true' in (tmp_path / "out/results.json").read_text()


@each_protocol
def test_headers_compression_and_an_endpoint_with_no_scheme(protocol):
    receiver = Receiver()
    with SERVERS[protocol](receiver) as port:
        headers = "api-key=a%20b,team=maps"
        traced_run(PROTOCOL=protocol, ENDPOINT=f"http://127.0.0.1:{port}", HEADERS=headers, COMPRESSION="gzip")
        assert delivered(receiver)
        assert (receiver.headers["api-key"], receiver.headers["team"]) == ("a b", "maps")

        for more in {}, {"INSECURE": "True"}:
            traced_run(PROTOCOL=protocol.upper(), ENDPOINT=f" localhost:{port} ", **more)
            assert delivered(receiver)


def test_http_paths_follow_the_specification_and_a_busy_collector_is_tried_again():
    for variable, given, path in [
        ("ENDPOINT", "", "/v1/traces"),
        ("ENDPOINT", "/team/", "/team/v1/traces"),
        ("TRACES_ENDPOINT", "", "/"),
        ("TRACES_ENDPOINT", "/spans/?key=1", "/spans/?key=1"),
    ]:
        receiver = Receiver()
        receiver.refusals = [503]
        with serve_http(receiver) as port:
            traced_run(
                PROTOCOL="grpc", TRACES_PROTOCOL="http/protobuf", **{variable: f"http://127.0.0.1:{port}{given}"}
            )
        assert delivered(receiver) and receiver.paths == {path}
        assert receiver.headers["host"] == f"127.0.0.1:{port}"


def test_an_endpoint_that_is_plainly_for_http_needs_no_protocol():
    receiver = Receiver()
    with serve_http(receiver) as port:
        traced_run(TRACES_ENDPOINT=f"http://127.0.0.1:{port}/v1/traces")
    assert delivered(receiver)


@pytest.fixture(scope="module")
def keys(tmp_path_factory):
    folder = tmp_path_factory.mktemp("keys")
    authority = self_signed(folder, "authority")
    return {
        "authority": authority,
        "elsewhere": self_signed(folder, "elsewhere", "127.0.0.9"),
        "server": issued(folder, "server", authority),
        "client": issued(folder, "client", authority),
    }


@each_protocol
def test_a_tls_collector_gets_spans_only_when_it_is_trusted(protocol, keys):
    receiver, authority = Receiver(), keys["authority"][0]
    with SERVERS[protocol](receiver, keys["server"]) as port:
        endpoint = f"https://127.0.0.1:{port}"
        traced_run(PROTOCOL=protocol, ENDPOINT=endpoint, CERTIFICATE=authority, INSECURE="true")
        assert delivered(receiver)
        traced_run(PROTOCOL=protocol, ENDPOINT=f"127.0.0.1:{port}", TRACES_CERTIFICATE=authority)
        assert delivered(receiver)
        traced_run({"SSL_CERT_FILE": str(authority)}, PROTOCOL=protocol, ENDPOINT=f"127.0.0.1:{port}", INSECURE="false")
        assert delivered(receiver)

        log = traced_run(PROTOCOL=protocol, ENDPOINT=endpoint)
        assert not receiver.spans and "OTEL_EXPORTER_OTLP_CERTIFICATE" in log


@pytest.mark.parametrize(
    ("served", "trusted", "arrives"),
    [("authority", "authority", True), ("authority", "elsewhere", False), ("elsewhere", "elsewhere", False)],
)
def test_a_self_signed_collector_must_be_the_one_named_and_have_the_right_name(keys, served, trusted, arrives):
    receiver = Receiver()
    with serve_grpc(receiver, keys[served]) as port:
        traced_run(ENDPOINT=f"https://127.0.0.1:{port}", CERTIFICATE=keys[trusted][0])
    assert delivered(receiver) == arrives


@each_protocol
def test_a_collector_may_ask_for_a_clients_certificate(protocol, keys):
    receiver, authority = Receiver(), keys["authority"][0]
    with SERVERS[protocol](receiver, keys["server"], authority) as port:
        settings = {"PROTOCOL": protocol, "ENDPOINT": f"https://127.0.0.1:{port}", "CERTIFICATE": authority}
        traced_run(**settings)
        assert not receiver.spans
        traced_run(**settings, CLIENT_CERTIFICATE=keys["client"][0], CLIENT_KEY=keys["client"][1])
        assert delivered(receiver)


def test_bad_settings_that_have_a_default_are_named_and_ignored(receiver):
    bad = {
        "OTEL_EXPORTER_OTLP_PROTOCOL": "pigeon",
        "OTEL_EXPORTER_OTLP_TIMEOUT": "10s",
        "OTEL_EXPORTER_OTLP_COMPRESSION": "rar",
        "OTEL_BSP_MAX_QUEUE_SIZE": "99999999999999",
        "OTEL_BSP_MAX_EXPORT_BATCH_SIZE": "0",
        "OTEL_BSP_SCHEDULE_DELAY": "-1",
        "OTEL_TRACES_EXPORTER": "zipkin",
        "OTEL_TRACES_SAMPLER": "sometimes",
        "OTEL_SDK_DISABLED": "perhaps",
        "OTEL_SERVICE_NAME": "caf\udce9",
        "RUST_LOG": "a=b=c",
        "LUDOFORGE_TRACE": "[",
    }
    log = traced_run(receiver.env | bad, HEADERS="no value,=,b\x01d=x")
    assert delivered(receiver)
    assert [name for name in bad if name not in log] == []


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("ENDPOINT", "http://"),
        ("ENDPOINT", "not an address"),
        ("ENDPOINT", "ftp://127.0.0.1"),
        ("ENDPOINT", "http://me:secret@127.0.0.1:99999"),
        ("CERTIFICATE", "absent.pem"),
        ("CERTIFICATE", "job.toml"),
        ("CLIENT_KEY", "job.toml"),
    ],
)
def test_a_setting_that_rules_out_traces_is_named_and_the_job_still_runs(receiver, name, value):
    endpoint = receiver.env["OTEL_EXPORTER_OTLP_ENDPOINT"].replace("http:", "https:")
    log = traced_run(**{"ENDPOINT": endpoint, name: value})
    assert "there will be no traces" in log and f"OTEL_EXPORTER_OTLP_{name}" in log and "secret" not in log
