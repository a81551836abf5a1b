"""Users' evaluators, bundles and `optimize`, on whatever platform this is."""

import socket
import sys

import pytest

from pinned import ROOT
from workplace import CAN_STOP, IS_WINDOWS, OPERATOR, PYTHON, eventually

JOB = "kind = 'custom'\npopulation = 6\ngenerations = 3\n[custom]\nevaluator = 'mine'\nlength = 3\n"
LOOP = """
import json, os, socket, subprocess, sys, time
def serve(requests, answers, fitness=lambda: 7):
    for line in requests:
        print(json.dumps({"id": json.loads(line)["id"], "fitness": fitness()}), file=answers, flush=True)
"""
# It holds a connection to the test for as long as it lives.
WITNESS = "import socket, sys; socket.create_connection(('127.0.0.1', int(sys.argv[1]))).recv(1)"


@pytest.fixture
def listener():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.settimeout(120)
        yield listener


def assert_ends(witness):
    witness.settimeout(120)
    try:
        assert witness.recv(1) == b""
    except ConnectionResetError:
        pass


def run(place, script, *flags):
    place.write("job.toml", JOB)
    place.write("my game.py", LOOP + script)
    return place.attempt("run", "job.toml", "--out=out", "--web=off", f'--evaluator=mine={PYTHON} "my game.py"', *flags)


def test_the_example_evaluator_needs_no_shell(place):
    evaluator = f'--evaluator=waves={PYTHON} "{ROOT / "examples/waves.py"}"'
    place.run("run", ROOT / "examples/custom.toml", "--out=out", "--web=off", evaluator)
    assert place.results()["best"][0]["fitness"] > -10


def test_a_plain_python_evaluator_reads_its_requests_as_utf8(place):
    script = "serve(sys.stdin, sys.stdout, lambda: int(sys.stdin.encoding == 'utf-8'))"
    assert run(place, script).returncode == 0
    assert place.results()["best"][0]["fitness"] == 1


def test_an_evaluator_may_be_slow_to_start_and_may_use_its_socket(place):
    script = """
print("Engine v1.0", flush=True)
time.sleep(2)
host, port = os.environ["LUDOFORGE_SOCKET"].split(":")
stream = socket.create_connection((host, int(port)))
stream.sendall(os.environ["LUDOFORGE_SOCKET_KEY"].encode() + b"\\n")
serve(stream.makefile("r"), stream.makefile("w"), lambda: print("noise") or 7)
"""
    assert run(place, script, "--set=evaluation_timeout=1").returncode == 0
    assert (place.results()["failures"], place.results()["best"][0]["fitness"]) == (0, 7)


@pytest.mark.parametrize(
    ("script", "phrases"),
    [
        ("input(); sys.exit('no maze')", ["ended without answering", "no maze"]),
        ("input(); print('Hello', flush=True); input()", ["it printed `Hello`"]),
        ("time.sleep(600)", ["did not read its first request"]),
    ],
)
def test_a_broken_evaluator_is_explained(place, script, phrases):
    flags = ("--evaluator-start=5", "--set=evaluation_timeout=5") if "sleep" in script else ()
    place.write("job.toml", JOB)
    place.write("game.py", LOOP + script)
    place.coordinator()
    worker = place.worker("--threads=1", f"--evaluator=mine={PYTHON} game.py", *flags[:1])
    place.client("submit", "job.toml", *flags[1:])
    for phrase in phrases:
        worker.await_log(phrase)


@pytest.mark.parametrize("ending", ["the worker is killed", "the worker is stopped", "the task times out"])
def test_nothing_that_an_evaluator_starts_outlives_it(place, listener, ending):
    if ending == "the worker is stopped" and not CAN_STOP:
        pytest.skip("Wine cannot send Ctrl-Break")
    port = listener.getsockname()[1]
    place.write("job.toml", JOB)
    place.write("game.py", f"{LOOP}subprocess.Popen([sys.executable, '-c', {WITNESS!r}, '{port}']); time.sleep(600)")
    place.coordinator()
    patience = 15 if ending == "the task times out" else 600
    worker = place.worker("--threads=1", "--drain=0", f"--evaluator=mine={PYTHON} game.py", "--evaluator-start=1")
    place.client("submit", "job.toml", f"--set=evaluation_timeout={patience}")

    witness = listener.accept()[0]
    if ending == "the worker is killed":
        worker.kill()
    elif ending == "the worker is stopped":
        assert worker.stop() == 0
    assert_ends(witness)


def test_a_bundle_has_one_command_for_every_system_and_leaves_nothing_behind(place):
    place.write("job.toml", JOB.replace("evaluator = 'mine'\n", ""))
    place.write("game/levels/first/score.txt", "42")
    place.write(
        "game/main.py", LOOP + "serve(sys.stdin, sys.stdout, lambda: int(open('levels/first/score.txt').read()))"
    )
    place.write("game/bin/start.cmd", f"@{PYTHON} main.py\n")
    (place / "scratch").mkdir()
    scratch = dict.fromkeys(["TMPDIR", "TMP", "TEMP"], str(place / "scratch"))
    place.coordinator()

    killed = place.worker("--accept-bundles", env=scratch)
    killed.kill()
    killed.wait()
    worker = place.worker("--accept-bundles", "--threads=2", env=scratch)
    job = place.client("submit", "job.toml", "--bundle=game", f"--command={PYTHON} main.py # windows: bin/start")
    place.finish(job, "out")
    assert place.results()["best"][0]["fitness"] == 42

    assert len(list((place / "scratch").iterdir())) == 1
    if CAN_STOP:
        assert worker.stop() == 0
        assert list((place / "scratch").iterdir()) == []


OPTIMIZE = """
import ludoforge, sys
def closeness(genome):
    return -sum((gene - 0.5) ** 2 for gene in genome)
result = ludoforge.optimize(closeness, length=3, generations=30, out=sys.argv[1], access=(sys.argv[2:] or [None])[0])
print(result.best.fitness)
"""


def test_optimize_finds_the_program_that_came_with_it_and_not_one_on_the_path(place):
    decoy = place / "decoy" / ("ludoforge.exe" if IS_WINDOWS else "ludoforge")
    place.write(decoy, "")
    decoy.chmod(0o755)
    place.write("search.py", OPTIMIZE)
    path = {"PATH": str(decoy.parent)}
    assert float(place.run("search.py", "out", program=[sys.executable], env=path)) > -1e-3
    assert (place / "out/report.html").exists()


def test_optimize_sends_its_function_to_a_cluster(place):
    place.write("search.py", OPTIMIZE)
    place.coordinator()
    place.worker("--accept-bundles", "--threads=1")
    assert float(place.run("search.py", "out", OPERATOR.partition("=")[2], program=[sys.executable])) > -1e-3


def test_the_cluster_that_optimize_starts_ends_when_python_is_killed(place, listener):
    address = listener.getsockname()
    place.write(
        "search.py",
        f"import ludoforge, socket\n"
        f"ludoforge.optimize(lambda genome: socket.create_connection({address}).recv(1), length=3, threads=1)",
    )
    # What it cannot clear away goes with the test's folder.
    python = place.start("search.py", program=[sys.executable], env=dict.fromkeys(["TMPDIR", "TMP"], str(place.folder)))
    witness = listener.accept()[0]
    python.kill()
    assert_ends(witness)

    access = eventually(lambda: next(place.folder.glob("ludoforge-*/data/access/operator.toml"), None))
    eventually(lambda: place.attempt("jobs", f"--access={access}").returncode != 0)
