"""Evaluators that use the socket, as an engine must."""

import json
import shlex
import subprocess
import sys

from harness import CLEAN, PROGRAM

ENGINE = """
import json, os, socket, sys, time
print("Some Engine 1.0", flush=True)
host, port = os.environ["LUDOFORGE_SOCKET"].split(":")
key = os.environ["LUDOFORGE_SOCKET_KEY"]
with socket.create_connection((host, int(port))) as connection, connection.makefile("rw") as stream:
    print(key[::-1] if "wrong" in sys.argv else key, file=stream, flush=True)
    for line in stream:
        request = json.loads(line)
        print("a frame" * 999, flush=True)
        print(json.dumps({"id": request["id"], "fitness": -sum(x * x for x in request["genome"])}), file=stream, flush=True)
if "wrong" in sys.argv:
    time.sleep(600)
"""


def run_engine(folder, argument, *flags):
    (folder / "engine.py").write_text(ENGINE)
    (folder / "job.toml").write_text("kind = 'custom'\ngenerations = 30\npopulation = 10\ncustom.length = 2")
    evaluator = f"--evaluator=mine={shlex.quote(sys.executable)} engine.py {argument}"
    command = [PROGRAM, "run", "job.toml", "--out=out", "--threads=4", evaluator, *flags]
    return subprocess.run(command, cwd=folder, env=CLEAN, capture_output=True, text=True, timeout=240, check=False)


def test_a_custom_evaluator_may_print_as_it_likes_once_it_has_connected(tmp_path):
    done = run_engine(tmp_path, "")
    assert done.returncode == 0, done.stderr
    assert "failed" not in done.stderr
    assert json.loads((tmp_path / "out/results.json").read_text())["best"][0]["fitness"] > -1e-3


def test_a_wrong_key_is_refused_and_named(tmp_path):
    limits = ["--evaluator-start=2", "--set=evaluation_timeout=1", "--set=generations=1", "--set=population=2"]
    done = run_engine(tmp_path, "wrong", *limits)
    assert done.returncode == 1
    assert "with the wrong key" in done.stderr
    assert "Some Engine 1.0" in done.stderr
