"""The image and the Compose file, on a real Docker engine and a private network."""

import json
import uuid

import pytest

from harness import DEPLOY, ROOT, eventually, local_results, probe, run

# Names that Docker does not know are asked of nobody outside the container, and a fixed subnet
# lets the test choose an address.
OVERRIDE = """
version: "2.4"
services:
  coordinator: {dns: [127.0.0.1]}
  worker: {dns: [127.0.0.1]}
  client: {dns: [127.0.0.1]}
networks:
  cluster: {ipam: {config: [{subnet: 172.29.74.0/24}]}}
"""


class Compose:
    def __init__(self, folder):
        self.folder = folder
        self.project = f"ludoforge{uuid.uuid4().hex[:8]}"
        (folder / "override.yaml").write_text(OVERRIDE)

    def __call__(self, *arguments):
        files = ["-f", DEPLOY / "container/compose.yaml", "-f", "override.yaml"]
        env = {"LUDOFORGE_IMAGE": self.project, "PWD": str(self.folder)}
        return run("docker-compose", "-p", self.project, *files, *arguments, cwd=self.folder, env=env)

    def client(self, *arguments):
        return json.loads(self("run", "--rm", "-T", "client", *arguments, "--json"))


@pytest.fixture
def compose(tmp_path):
    compose = Compose(tmp_path)
    run("docker", "build", "-f", DEPLOY / "container/Dockerfile", "--target=local", "-t", compose.project, ROOT)
    yield compose
    print(compose("logs", "--tail=20"))
    compose("down", "--volumes", "--timeout=1")
    run("docker", "rmi", compose.project)


def inspect(container, template):
    return run("docker", "inspect", "--format", template, container)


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
