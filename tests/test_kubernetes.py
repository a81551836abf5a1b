"""The manifests agree with the schemas, with each other and with the binary. No cluster runs them."""

import re
from urllib.error import URLError
from urllib.request import ProxyHandler, build_opener

import kubernetes_validate
import pytest
import yaml

from harness import DEPLOY, PROGRAM, eventually, free_address, run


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
