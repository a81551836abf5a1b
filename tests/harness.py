"""Runs the program and waits for things."""

import json
import os
import socket
import subprocess
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DEPLOY = ROOT / "deploy"
PROGRAM = Path(os.environ.get("LUDOFORGE_PROGRAM", ROOT / "dist/ludoforge")).absolute()
# No proxy or collector of the user's may come between the test's own processes.
CLEAN = {"PATH": os.environ["PATH"]}


def run(*command, env=None, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
    done = subprocess.run(command, env=CLEAN | (env or {}), text=True, timeout=240, check=False, **options)
    assert done.returncode == 0, f"{command}\n{done.stdout}\n{done.stderr}"
    return (done.stdout or "").strip()


def eventually(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.2)
    return value


def free_address():
    with socket.socket() as sock:
        sock.bind(("127.0.0.1", 0))
        return f"127.0.0.1:{sock.getsockname()[1]}"


def probe(population, generations, sleep_ms):
    return f"kind = 'probe'\n{population = }\n{generations = }\nprobe.{sleep_ms = }\n"


def local_results(folder):
    """The results of running the folder's job.toml undisturbed."""
    run(PROGRAM, "run", "job.toml", "--out", "local", "--threads", "16", cwd=folder)
    return (folder / "local/results.json").read_bytes()


class Cluster:
    """Processes on loopback, in a scratch folder."""

    def __init__(self, folder):
        self.folder = folder
        self.processes = []

    def spawn(self, *command, env=None):
        process = subprocess.Popen(command, cwd=self.folder, env=CLEAN | (env or {}))
        self.processes.append(process)
        return process

    def coordinator(self, *flags, env=None):
        process = self.spawn(PROGRAM, "coordinator", "--data=data", "--listen=127.0.0.1:0", *flags, env=env)
        eventually((self.folder / "data/access/player.toml").exists)
        return process

    def worker(self, env=None):
        return self.spawn(PROGRAM, "worker", "--access=data/access/worker.toml", "--threads=1", env=env)

    def client(self, *arguments):
        access = "--access=data/access/operator.toml"
        return json.loads(run(PROGRAM, *arguments, access, "--json", cwd=self.folder))

    def submit(self, job):
        (self.folder / "job.toml").write_text(job)
        return self.client("submit", "job.toml")["id"]

    def close(self):
        for process in self.processes:
            process.kill()
            process.wait()
