"""The manifests agree with the schemas, with each other and with the binary. Docker stands in for a cluster."""

import json
import os
import re
import tarfile
from urllib.error import URLError
from urllib.request import ProxyHandler, build_opener

import kubernetes_validate
import pytest
import yaml

from harness import DEPLOY, PROGRAM, eventually, free_address, run
from images import EVALUATOR, inspect, unique_name
from real_jobs import run_every_kind


@pytest.fixture(scope="module")
def objects():
    documents = yaml.safe_load_all(run("kubectl", "kustomize", DEPLOY / "kubernetes"))
    return {(document["kind"], document["metadata"]["name"]): document for document in documents}


@pytest.fixture(scope="module")
def pods(objects):
    return {
        "coordinator": objects["StatefulSet", "coordinator"]["spec"]["template"],
        "worker": objects["Deployment", "worker"]["spec"]["template"],
    }


def container(pod):
    return pod["spec"]["containers"][0]


def environment(pod):
    return {variable["name"]: variable["value"] for variable in container(pod)["env"]}


def ports(pod):
    return {port["name"]: port["containerPort"] for port in container(pod)["ports"]}


def selected(pods, labels):
    return [name for name, pod in pods.items() if labels.items() <= pod["metadata"]["labels"].items()]


@pytest.mark.parametrize("version", ["1.27", "1.37"])
def test_every_object_matches_its_schema(objects, version):
    assert len(objects) == 7
    for document in objects.values():
        kubernetes_validate.validate(document, version, strict=True)


def test_selectors_pick_the_right_pods(objects, pods):
    for key in ("StatefulSet", "coordinator"), ("Deployment", "worker"):
        assert selected(pods, objects[key]["spec"]["selector"]["matchLabels"]) == [key[1]]
    assert selected(pods, objects["Service", "coordinator"]["spec"]["selector"]) == ["coordinator"]
    scaled = objects["HorizontalPodAutoscaler", "worker"]["spec"]["scaleTargetRef"]
    assert "replicas" not in objects[scaled["kind"], scaled["name"]]["spec"]

    policies = {name: objects["NetworkPolicy", name]["spec"] for name in pods}
    for name, policy in policies.items():
        assert selected(pods, policy["podSelector"]["matchLabels"]) == [name]
    inward, outward = policies["coordinator"]["ingress"], policies["worker"]["egress"]
    assert selected(pods, inward[0]["from"][0]["podSelector"]["matchLabels"]) == ["worker"]
    assert selected(pods, outward[0]["to"][0]["podSelector"]["matchLabels"]) == ["coordinator"]
    grpc, metrics = ([{"port": port}] for port in ports(pods["coordinator"]).values())
    assert [inward[0]["ports"], outward[0]["ports"], inward[1]["ports"]] == [grpc, grpc, metrics]


def test_ports_paths_and_grace_periods_agree(objects, pods):
    coordinator, worker = environment(pods["coordinator"]), environment(pods["worker"])
    served = ports(pods["coordinator"])
    assert {p["targetPort"]: p["port"] for p in objects["Service", "coordinator"]["spec"]["ports"]} == served
    assert coordinator["LUDOFORGE_LISTEN"] == f"0.0.0.0:{served['grpc']}"
    assert coordinator["LUDOFORGE_ADVERTISE"] == f"coordinator:{served['grpc']}"
    assert coordinator["LUDOFORGE_METRICS"] == f"0.0.0.0:{served['metrics']}"
    assert worker["LUDOFORGE_HEALTH"] == f"0.0.0.0:{ports(pods['worker'])['health']}"
    for name, path in ("coordinator", coordinator["LUDOFORGE_DATA"]), ("worker", worker["LUDOFORGE_ACCESS"]):
        assert path.startswith(container(pods[name])["volumeMounts"][0]["mountPath"] + "/")
    assert pods["worker"]["spec"]["terminationGracePeriodSeconds"] >= int(worker["LUDOFORGE_DRAIN"]) + 3
    assert pods["coordinator"]["spec"]["terminationGracePeriodSeconds"] >= 12
    version = re.search(r"[\d.]+", run(PROGRAM, "--version")).group()
    assert {container(pod)["image"] for pod in pods.values()} == {f"ludoforge:{version}"}


def test_the_binary_runs_with_the_pods_settings_and_passes_their_probes(pods, cluster):
    """Each container's command and variables as written, but for addresses and paths on loopback."""
    addresses = {"metrics": free_address(), "health": free_address()}
    moved = {
        "LUDOFORGE_DATA": "data",
        "LUDOFORGE_LISTEN": "127.0.0.1:0",
        "LUDOFORGE_ADVERTISE": "127.0.0.1",
        "LUDOFORGE_METRICS": addresses["metrics"],
        "LUDOFORGE_ACCESS": "worker.toml",
        "LUDOFORGE_HEALTH": addresses["health"],
    }

    def answers(http):
        try:
            return build_opener(ProxyHandler({})).open(f"http://{addresses[http['port']]}{http['path']}").status == 200
        except URLError:
            return False

    for pod in pods.values():
        arguments, variables = container(pod)["args"], environment(pod)
        known = re.findall(r"env: (\w+)=", " ".join(run(PROGRAM, *arguments, "--help").split()))
        assert set(variables) <= set(known)
        cluster.spawn(PROGRAM, *arguments, env={name: moved.get(name, value) for name, value in variables.items()})
        for probe in (value for key, value in container(pod).items() if key.endswith("Probe")):
            eventually(lambda probe=probe: answers(probe["httpGet"]))
        # As the secret is made.
        secret = run(PROGRAM, "access", "worker", "--data", "data", cwd=cluster.folder)
        (cluster.folder / "worker.toml").write_text(secret)
    assert len(cluster.client("workers")) == 1


class Docker:
    """Runs pods' containers on a private network, each with its own limits, rights, variables and volumes."""

    def __init__(self, folder):
        self.folder = folder
        self.network = unique_name()
        self.containers = []
        run("docker", "network", "create", "--internal", self.network)

    def volume(self, pod, name):
        """A folder as the kubelet prepares it: root's, and open to the pod's `fsGroup`."""
        path = self.folder / "volumes" / name
        path.mkdir(parents=True, exist_ok=True)
        os.chown(path, 0, pod["spec"]["securityContext"]["fsGroup"])
        path.chmod(0o2775)
        return path

    def start(self, pod, image, *more):
        about, rights = container(pod), pod["spec"]["securityContext"] | container(pod)["securityContext"]
        assert rights["readOnlyRootFilesystem"] and not rights["allowPrivilegeEscalation"]
        limits = about["resources"]["limits"]
        options = [
            "--read-only",
            "--security-opt=no-new-privileges",
            f"--user={rights['runAsUser']}",
            f"--group-add={rights['fsGroup']}",
            f"--memory={limits['memory'].removesuffix('i')}",
            f"--cpus={min(int(limits['cpu']), os.cpu_count())}",
            f"--network-alias={about['name']}",
            *(f"--cap-drop={capability}" for capability in rights["capabilities"]["drop"]),
            *(f"--env={name}={value}" for name, value in environment(pod).items()),
        ]
        for mount in about["volumeMounts"]:
            mode = "ro" if mount.get("readOnly") else "rw"
            options.append(f"--volume={self.volume(pod, mount['name'])}:{mount['mountPath']}:{mode}")

        self.containers.append(self.run("--detach", *options, *more, image, *about["args"]))
        return self.containers[-1]

    def run(self, *arguments):
        return run("docker", "run", f"--network={self.network}", "--dns=127.0.0.1", *arguments)

    def close(self):
        for name in self.containers:
            print(run("docker", "logs", "--tail=20", name, stderr=None))
            run("docker", "rm", "--force", name)
        run("docker", "network", "rm", self.network)


@pytest.fixture
def docker(tmp_path):
    docker = Docker(tmp_path)
    yield docker
    docker.close()


def test_every_kind_runs_in_containers_with_the_pods_settings(pods, image, docker, tmp_path):
    coordinator = docker.start(pods["coordinator"], image.bare)
    eventually((tmp_path / "volumes/data/ludoforge/access/player.toml").exists)

    def execute(*arguments, **options):
        """As `kubectl exec`."""
        return run("docker", "exec", coordinator, "/ludoforge", *arguments, **options)

    secret = docker.volume(pods["worker"], "access") / "worker.toml"
    secret.write_text(execute("access", "worker"))
    secret.chmod(pods["worker"]["spec"]["volumes"][0]["secret"]["defaultMode"])
    worker = docker.start(pods["worker"], image.with_evaluator, f"--env=LUDOFORGE_EVALUATOR={EVALUATOR}")
    (tmp_path / "operator.toml").write_text(execute("access", "operator"))

    def client(*arguments):
        options = ["--rm", "--user=0", f"--volume={tmp_path}:/work", "--workdir=/work"]
        return json.loads(docker.run(*options, image.bare, *arguments, "--access=operator.toml", "--json"))

    run_every_kind(client, tmp_path)
    assert [inspect(name, "{{.State.Status}}") for name in (coordinator, worker)] == ["running", "running"]

    with (tmp_path / "backup.tar").open("wb") as archive:
        execute("backup", "--out", "-", stdout=archive)
    with tarfile.open(tmp_path / "backup.tar") as archive:
        assert archive.extractfile("store.sqlite").read(15) == b"SQLite format 3"
