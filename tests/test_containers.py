"""The image and the Compose file, on a real Docker engine and a private network."""

import json
import subprocess

import pytest

from collector import SERVERS, Receiver, issued, self_signed
from harness import DEPLOY, eventually, local_results, probe, run
from images import EVALUATOR, inspect, unique_name
from kinds import KINDS
from real_jobs import assert_exports, run_every_kind

# Names that Docker does not know are asked of nobody outside the container, and a fixed subnet
# lets the test choose an address. Only the workers get an image with a shell.
OVERRIDE = """
version: "2.4"
services:
  coordinator: {dns: [127.0.0.1]}
  worker: {dns: [127.0.0.1], image: WORKER_IMAGE}
  client: {dns: [127.0.0.1]}
networks:
  cluster: {ipam: {config: [{subnet: 172.29.74.0/24}]}}
"""


class Compose:
    def __init__(self, folder, image):
        self.folder = folder
        self.project = unique_name()
        self.env = {"LUDOFORGE_IMAGE": image.bare, "LUDOFORGE_EVALUATOR": EVALUATOR, "PWD": str(folder)}
        (folder / "override.yaml").write_text(OVERRIDE.replace("WORKER_IMAGE", image.with_evaluator))

    def __call__(self, *arguments, **options):
        files = ["-f", DEPLOY / "container/compose.yaml", "-f", "override.yaml"]
        return run("docker-compose", "-p", self.project, *files, *arguments, cwd=self.folder, env=self.env, **options)

    def client(self, *arguments):
        return json.loads(self("run", "--rm", "-T", "client", *arguments, "--json"))


@pytest.fixture
def compose(tmp_path, image):
    compose = Compose(tmp_path, image)
    yield compose
    print(compose("logs", "--tail=20"))
    compose("down", "--volumes", "--timeout=1")


def test_every_kind_runs_and_a_backup_leaves_the_image_and_is_restored(compose):
    compose("up", "-d", "--scale", "worker=2")
    coordinator = compose("ps", "-q", "coordinator")
    assert inspect(coordinator, "{{.HostConfig.ReadonlyRootfs}}") == "true"
    jobs = run_every_kind(compose.client, compose.folder)
    recalls = []
    for name, kind in KINDS.items():
        if kind.play_and_recall:
            (compose.folder / "live.toml").write_text(kind.live_job)
            whose = [compose.client("submit", "live.toml")["id"], "--player=ada"]
            play, recall = ([name, *line.split(), *whose] for line in kind.play_and_recall)
            recalls.append((recall, compose.client(*play)))
    assert inspect(coordinator, "{{.RestartCount}}") == "0"

    # As docs/deploying.md has it.
    backup = compose.folder / "backup.tar"
    with backup.open("wb") as archive:
        compose("exec", "-T", "coordinator", "/ludoforge", "backup", "--out", "-", stdout=archive)
    compose("down", "--volumes", "--timeout=1")
    compose("up", "--no-start", "coordinator")
    with backup.open("rb") as archive:
        run("docker", "cp", "-", f"{compose('ps', '-a', '-q', 'coordinator')}:/data", stdin=archive)
    compose("up", "-d")

    for kind, job in jobs.items():
        assert_exports(compose.client, compose.folder, kind, job, f"restored-{kind}")
    for recall, served in recalls:
        assert compose.client(*recall) == served
    assert eventually(lambda: compose.client("workers"))


@pytest.mark.parametrize("protocol", SERVERS)
def test_the_image_sends_spans_to_a_tls_collector_that_it_trusts(protocol, image, tmp_path):
    tmp_path.chmod(0o755)
    (tmp_path / "job.toml").write_text(probe(2, 2, 0))
    authority = self_signed(tmp_path, "authority")
    receiver = Receiver()

    def traced_run(port, *variables):
        variables = [f"ENDPOINT=https://127.0.0.1:{port}", f"PROTOCOL={protocol}", *variables]
        # This machine's network, where the collector is on loopback.
        options = ["--rm", "--read-only", "--network=host", f"--volume={tmp_path}:/work:ro", "--tmpfs=/out"]
        options += [f"--env=OTEL_EXPORTER_OTLP_{variable}" for variable in variables]
        command = ["docker", "run", *options, image.bare, "run", "/work/job.toml", "--out=/out", "--web=off"]
        return run(*command, stderr=subprocess.STDOUT)

    with SERVERS[protocol](receiver, issued(tmp_path, "server", authority)) as port:
        # Its built-in authorities get as far as turning this one down.
        assert "UnknownIssuer" in traced_run(port) and not receiver.spans
        traced_run(port, "CERTIFICATE=/work/authority.pem")
    assert len(receiver.named("generation")) == 2


def test_a_kill_a_disconnection_and_a_moved_coordinator_change_no_byte(compose):
    compose("up", "-d", "--scale", "worker=3")
    eventually(lambda: [worker["threads"] for worker in compose.client("workers")] == [1, 1, 1])
    coordinator, (killed, cut_off, survivor) = compose("ps", "-q", "coordinator"), compose("ps", "-q", "worker").split()
    assert inspect(coordinator, "{{.Config.User}}") == "65532:65532"
    network, address = f"{compose.project}_cluster", "{{range .NetworkSettings.Networks}}{{.IPAddress}}{{end}}"
    first_address = inspect(coordinator, address)

    (compose.folder / "job.toml").write_text(probe(12, 80, 50))
    job = compose.client("submit", "job.toml")["id"]
    eventually(lambda: compose.client("jobs")[0]["generations"] >= 2)
    run("docker", "network", "disconnect", network, cut_off)
    run("docker", "kill", killed)
    eventually(lambda: len(compose.client("workers")) == 1)

    run("docker", "kill", coordinator)
    run("docker", "network", "disconnect", network, coordinator)
    second_address = first_address.rsplit(".", 1)[0] + ".200"
    run("docker", "network", "connect", "--ip", second_address, "--alias=coordinator", network, coordinator)
    run("docker", "start", coordinator)
    assert inspect(coordinator, address) == second_address != first_address

    assert compose.client("jobs")[0]["state"] == "running"
    assert compose.client("watch", job)["state"] == "succeeded"
    compose.client("export", job, "--out", "out")
    assert (compose.folder / "out/results.json").read_bytes() == local_results(compose.folder)
    assert inspect(survivor, "{{.RestartCount}}") == "0"
