"""Whatever worked with a release still does. Each check is also shown to fail."""

import copy
import json
import subprocess
import sys
from http.client import HTTPConnection
from pathlib import Path
from types import SimpleNamespace

import ludoforge
import pytest
from google.protobuf.descriptor_pb2 import FieldDescriptorProto, FileDescriptorSet

from harness import PROGRAM, ROOT, eventually, free_address, probe, run
from kinds import KINDS
from released.interfaces import breaks, program_facts, python_facts, served_descriptors
from released.owners import records

RELEASES = sorted(file.parent.name for file in Path(__file__).parent.glob("*/commands.txt"))
each_release = pytest.mark.parametrize("release", RELEASES)


def lines(release, name):
    every_line = (line for file in records(release, name) for line in file.read_text().splitlines())
    return [line for line in every_line if not line.startswith("#")]


def descriptors(release):
    return FileDescriptorSet.FromString(b"".join(file.read_bytes() for file in records(release, "grpc.binpb")))


def operator(cluster):
    return json.loads(run(PROGRAM, "access", "operator", "--data=data", "--json", cwd=cluster.folder))


@pytest.fixture(scope="module")
def commands():
    return list(program_facts())


@each_release
def test_commands_flags_defaults_and_variables_stay(release, commands):
    assert breaks(lines(release, "commands.txt"), commands) == []


def test_a_lost_flag_or_variable_and_a_newly_required_flag_are_breaks(commands):
    for fact in "ludoforge run: --seed takes a value", "ludoforge worker: --drain reads LUDOFORGE_DRAIN":
        fewer = [other for other in commands if other != fact]
        assert (breaks(commands, fewer), breaks(fewer, commands)) == ([f"lost {fact}"], [])
    optional = [fact for fact in commands if fact != "ludoforge run: requires --out"]
    assert (breaks(optional, commands), breaks(commands, optional)) == (["new ludoforge run: requires --out"], [])


@each_release
def test_every_command_that_prints_json_is_in_a_stored_transcript(release):
    """The whole-program tests replay those, and compare the fields."""
    transcripts = ROOT.glob(f"games/*/stored/{release}/transcript.json")
    transcripts = [*transcripts, ROOT / f"cli/tests/stored/probe/{release}/transcript.json"]
    replayed = [f"ludoforge {step['command']}" for file in transcripts for step in json.loads(file.read_text())]
    printing = [fact.partition(":")[0] for fact in lines(release, "commands.txt") if ": --json " in fact]
    missing = [name for name in printing if not any(it.startswith(f"{name} ") and "--json" in it for it in replayed)]
    assert missing == ["ludoforge studio"]


def test_the_studio_prints_its_link_as_json(tmp_path):
    """It runs until it is stopped, so no transcript has it."""
    (tmp_path / "job.toml").write_text(probe(1, 1, 0))
    run(PROGRAM, "run", "job.toml", "--out=out", cwd=tmp_path)
    with subprocess.Popen([PROGRAM, "studio", tmp_path / "out", "--web=0", "--json"], stdout=subprocess.PIPE) as studio:
        first = studio.stdout.readline()
        studio.terminate()
        assert json.loads(first + studio.stdout.read())["link"].startswith("http://127.0.0.1:")


@each_release
def test_python_names_and_signatures_stay(release):
    assert breaks(lines(release, "python.txt"), list(python_facts(ludoforge))) == []


@pytest.mark.parametrize(
    ("changed", "is_break"),
    [
        (lambda job, name="", *, more=1: None, False),
        (lambda job=None, name="": None, False),
        (lambda job, name="", *, more: None, True),
        (lambda job, *, name="": None, True),
        (lambda job, label="": None, True),
        (lambda job, name="new": None, True),
    ],
)
def test_a_changed_signature_is_a_break_only_if_a_caller_would_notice(changed, is_break):
    def facts(function):
        return list(python_facts(SimpleNamespace(__all__=["submit"], submit=function)))

    assert bool(breaks(facts(lambda job, name="": None), facts(changed))) == is_break


def buf_breaking(current, released, folder):
    """What buf objects to. Its PACKAGE rules let a definition move between files."""
    (folder / "current.binpb").write_bytes(current.SerializeToString())
    (folder / "released.binpb").write_bytes(released.SerializeToString())
    config = json.dumps({"version": "v2", "breaking": {"use": ["PACKAGE"]}})
    buf = Path(sys.executable).with_name("buf")
    command = [buf, "breaking", "current.binpb", "--against", "released.binpb", "--config", config]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    assert done.returncode == (100 if done.stdout else 0), done.stderr
    return done.stdout


@each_release
def test_grpc_methods_and_fields_stay(release, cluster):
    cluster.coordinator()
    assert buf_breaking(served_descriptors(operator(cluster)), descriptors(release), cluster.folder) == ""


def test_buf_passes_a_new_field_and_fails_a_lost_method_or_a_changed_type(tmp_path):
    released = descriptors(RELEASES[0])

    def objections(edit):
        current = copy.deepcopy(released)
        edit(next(file for file in current.file if file.name.endswith("jobs.proto")))
        return buf_breaking(current, released, tmp_path)

    bytes_type = FieldDescriptorProto.TYPE_BYTES
    assert objections(lambda jobs: jobs.message_type[0].field.add(name="new", number=99, type=bytes_type)) == ""
    assert '"Export"' in objections(lambda jobs: jobs.service[0].method.pop())
    assert "changed type" in objections(lambda jobs: setattr(jobs.message_type[0].field[0], "type", bytes_type))


@each_release
def test_studio_routes_stay(release, cluster):
    address = free_address()
    cluster.coordinator(f"--web={address}")
    cluster.worker()
    eventually(lambda: cluster.client("workers"))
    jobs = {name: cluster.submit(kind.live_job) for name, kind in KINDS.items() if kind.live_job}
    jobs["ended"] = cluster.submit(probe(2, 1, 0))
    cluster.client("watch", jobs["ended"])
    headers = {
        "Authorization": f"Bearer {operator(cluster)['token']}",
        "Origin": f"http://{address}",
        "Content-Type": "application/x-www-form-urlencoded",
    }

    def answered(method, path):
        connection = HTTPConnection(address, timeout=120)
        connection.request(method, path.format(**jobs), headers=headers)
        with connection.getresponse() as response:
            return f"{response.status} {method} {path}"

    routes = lines(release, "routes.txt")
    assert [answered(*route.split()[1:]) for route in routes] == routes

    assert not [route for route in routes if route.startswith(("404", "405"))]
    assert [answered("GET", "/play/chess")[:3], answered("POST", "/live")[:3]] == ["404", "405"]
