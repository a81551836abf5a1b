"""Stores what a release writes, for every later build to open: record.py PROGRAM [KIND...]

README.md says what a kind's folder holds.
"""

import contextlib
import hashlib
import json
import os
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from string import Template

PROGRAM = Path(sys.argv[1]).resolve()
ENVIRONMENT = {"PATH": os.environ["PATH"], "LUDOFORGE_WEB": "off", "LUDOFORGE_ACCESS": "data/access/operator.toml"}
EVALUATOR = ["--evaluator", "mine=sh evaluator.sh"]
# It does not end, so steering it races with nothing.
SPARE_JOB = "kind = 'probe'\npopulation = 1\ngenerations = 1\nprobe.sleep_ms = 3600000\n"


def start(*words, **options):
    return subprocess.Popen([PROGRAM, *words], env=ENVIRONMENT, stdin=subprocess.DEVNULL, **options)


def call(*words):
    process = start(*words, stdout=subprocess.PIPE, text=True)
    printed = process.communicate()[0]
    assert process.returncode == 0, words
    return printed


def evaluator():
    return EVALUATOR if Path("evaluator.sh").exists() else []


@contextlib.contextmanager
def running(*words, end=signal.SIGKILL):
    process = start(*words, stderr=subprocess.DEVNULL)
    try:
        yield process
    finally:
        process.send_signal(end)
        process.wait()


def coordinator(end=signal.SIGKILL):
    return running("coordinator", "--data=data", "--listen=127.0.0.1:0", end=end)


@contextlib.contextmanager
def worker():
    with running("worker", "--access=data/access/worker.toml", "--threads=1", *evaluator()) as process:
        while not json.loads(call("workers", "--json")):
            time.sleep(0.05)
        yield process


def submit(file, name):
    return call("submit", file, "--name", name).strip()


def begin(name):
    """Submits the main job, and lets a worker run in short slices until it is a third done."""
    with worker() as process:
        process.send_signal(signal.SIGSTOP)
        job = submit("jobs/main.toml", name)
        while True:
            (state,) = (listed for listed in json.loads(call("jobs", "--json")) if listed["id"] == job)
            if 3 * state["generations"] >= state["planned_generations"]:
                assert state["state"] == "running", "the job is too short to catch"
                return job
            process.send_signal(signal.SIGCONT)
            time.sleep(0.001)
            process.send_signal(signal.SIGSTOP)


def lines(script, verb, jobs):
    chosen = (line.partition(" ")[2] for line in script if line.startswith(f"{verb} "))
    return [Template(line).substitute(jobs) for line in chosen]


def write_store(script):
    """Returns the jobs' ids by name."""
    with coordinator(signal.SIGKILL if "kill" in script else signal.SIGTERM):
        with worker():
            jobs = {"ended": submit("jobs/main.toml", "ended")}
            call("watch", jobs["ended"])
            call("export", jobs["ended"], "--out=ended")
            if Path("live.toml").exists():
                jobs["live"] = submit("live.toml", "live")
            for line in lines(script, "before", jobs):
                call(*shlex.split(line))

        jobs["paused"] = begin("paused")
        call("pause", jobs["paused"])
        jobs["running"] = begin("running")
        if any("$spare" in line for line in script):
            Path("spare.toml").write_text(SPARE_JOB)
            jobs["spare"] = submit("spare.toml", "spare")
            call("pause", jobs["spare"])

        # A job saves once a second.
        time.sleep(3)
        for name in {"paused", "live"} & set(jobs):
            call("export", jobs[name], "--out", name)
            # It is large, and nothing compares it.
            Path(name, "report.html").unlink()
        Path("jobs.json").write_text(call("jobs", "--json"))

    if "kill" not in script:
        # A backup has no log, so it is a fifth of the size.
        Path("data").rename("served")
        call("backup", "--data=served", "--out=data")
        shutil.copytree("served/access", "data/access")
    return jobs


def write_interrupted_run():
    for milliseconds in range(100, 20_000, 50):
        with running("run", "jobs/main.toml", "--out=interrupted", "--threads=1", *evaluator(), end=signal.SIGINT):
            time.sleep(milliseconds / 1000)
        results = Path("interrupted/results.json")
        if results.exists() and (found := json.loads(results.read_text()))["best"] and not found["finished"]:
            return
        shutil.rmtree("interrupted", ignore_errors=True)
    raise AssertionError("the job is too short to catch")


def transcript(script, jobs):
    """What the script's commands print when the store has been opened again."""

    def step(verb, line):
        printed = call(*shlex.split(line))
        return {"compare": verb, "command": line, "printed": json.loads(printed) if "--json" in line else printed}

    shutil.copytree("data/access", "access")
    with coordinator():
        call("jobs")
        ENVIRONMENT["LUDOFORGE_ADDRESS"] = json.loads(call("access", "operator", "--data=data", "--json"))["address"]
        steps = [step("same", line) for line in lines(script, "same", jobs)]
        with worker():
            steps += [step("alike", line) for line in lines(script, "alike", jobs)]
        del ENVIRONMENT["LUDOFORGE_ADDRESS"]
    return "[\n" + ",\n".join(json.dumps(step) for step in steps) + "\n]\n"


def digest(folder):
    """As `digest` in system/digests.rs."""
    paths = [folder / "results.json", folder / "history.csv", *folder.glob("best/**/*")]
    files = sorted((str(path.relative_to(folder)), path.read_bytes()) for path in paths if path.is_file())
    listing = "".join(f"{hashlib.sha256(contents).hexdigest()}  {name}\n" for name, contents in files)
    return hashlib.sha256(listing.encode()).hexdigest()


def record(kind, version):
    script = (kind / "script.txt").read_text().splitlines()
    target = kind / version
    assert not target.exists(), f"{target} is there already, and what a release wrote is never written again"

    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        shutil.copytree(kind, ".", dirs_exist_ok=True)
        jobs = write_store(script)
        if "interrupt" in script:
            write_interrupted_run()
        for name in "data", "ended", "paused", "live", "files", "interrupted":
            if Path(name).exists():
                shutil.copytree(name, target / name)
        shutil.copy("jobs.json", target)
        (target / "transcript.json").write_text(transcript(script, jobs))

        digests = []
        for job in sorted(Path("jobs").iterdir()):
            call("run", job, "--out", f"digest-{job.stem}", *evaluator())
            digests.append(f"{job.name} {digest(Path(f'digest-{job.stem}'))}\n")
        (kind / "digests.txt").write_text("".join(digests))


if __name__ == "__main__":
    version = call("--version").split()[1].partition("+")[0]
    here = Path(__file__).resolve().parent
    kinds = {folder.parent.name: folder for folder in here.parents[2].glob("games/*/stored")}
    for name, folder in sorted((kinds | {"probe": here / "probe"}).items()):
        if name in sys.argv[2:] or not sys.argv[2:]:
            record(folder, version)
