"""Runs the program that the wheel installed beside this Python."""

import ctypes
import json
import os
import signal
import subprocess
import sys
import sysconfig
import time
from pathlib import Path

IS_WINDOWS = os.name == "nt"
# Wine cannot send Ctrl-Break. `test_emulated.py` sends it Ctrl-C from outside.
CAN_STOP = not (IS_WINDOWS and hasattr(ctypes.CDLL("ntdll"), "wine_get_version"))
PROGRAM = str(Path(sysconfig.get_path("scripts"), "ludoforge.exe" if IS_WINDOWS else "ludoforge"))
PYTHON = f'"{sys.executable}"'
OPERATOR = "--access=data/access/operator.toml"
WORKER = "--access=data/access/worker.toml"
# No proxy, collector or cluster of the user's may come between the test's own processes.
CLEAN = {
    name: value
    for name, value in os.environ.items()
    if not name.startswith(("LUDOFORGE_", "OTEL_")) and not name.upper().endswith("_PROXY")
}


def eventually(condition, seconds=180):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.1)
    return value


class Process(subprocess.Popen):
    def __init__(self, command, folder, log, env):
        self.output = log
        apart = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP} if IS_WINDOWS else {}
        with log.open("ab") as output:
            streams = {"stdin": subprocess.DEVNULL, "stdout": output, "stderr": output}
            super().__init__(command, cwd=folder, env=CLEAN | env, **streams, **apart)

    def log(self):
        return self.output.read_text("utf-8", "replace")

    def await_log(self, text):
        eventually(lambda: text in self.log() or self.poll() is not None)
        assert text in self.log()

    def stop(self):
        """Asks as the system would, and returns its exit code."""
        self.send_signal(signal.CTRL_BREAK_EVENT if IS_WINDOWS else signal.SIGTERM)
        return self.wait(120)

    def end(self):
        """Checks that it stops cleanly, where that can be asked."""
        if CAN_STOP:
            assert self.stop() == 0
        self.kill()
        self.wait()


class Workplace:
    def __init__(self, folder):
        folder.mkdir()
        self.folder = folder
        self.processes = []

    def __truediv__(self, path):
        return self.folder / path

    def write(self, path, text):
        (self / path).parent.mkdir(parents=True, exist_ok=True)
        (self / path).write_text(text, "utf-8")

    def results(self, out="out"):
        return json.loads((self / out / "results.json").read_bytes())

    def attempt(self, *arguments, program=(PROGRAM,), env=None, typed=""):
        options = {"cwd": self.folder, "env": CLEAN | (env or {}), "timeout": 1200}
        options |= {"encoding": "utf-8", "errors": "replace"}
        return subprocess.run([*program, *arguments], input=typed, capture_output=True, check=False, **options)

    def run(self, *arguments, **options):
        done = self.attempt(*arguments, **options)
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    def start(self, *arguments, program=(PROGRAM,), env=None):
        log = self.folder.with_name(f"{len(self.processes)}.log")
        self.processes.append(Process([*program, *arguments], self.folder, log, env or {}))
        return self.processes[-1]

    def coordinator(self, *flags, **options):
        coordinator = self.start("coordinator", "--data=data", "--listen=127.0.0.1:0", "--web=0", *flags, **options)
        coordinator.await_log("add workers")
        return coordinator

    def worker(self, *flags, **options):
        worker = self.start("worker", WORKER, *flags, **options)
        worker.await_log("joined the coordinator")
        return worker

    def client(self, *arguments):
        return json.loads(self.run(*arguments, OPERATOR, "--json"))

    def finish(self, job, out):
        self.run("watch", job["id"], OPERATOR)
        self.run("export", job["id"], f"--out={out}", OPERATOR)
        return self / out

    def close(self):
        for process in self.processes:
            process.kill()
            process.wait()
            print(process.log()[-2000:])
