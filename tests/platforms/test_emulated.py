"""From x86-64 Linux, the ARM program under QEMU and the Windows program under Wine. `run.sh` sets those up."""

import json
import os
import pty
import re
import select
import signal
import sys
from pathlib import Path

import pytest

from pinned import EVALUATOR, JOBS, ROOT, digest_of
from workplace import CLEAN, PROGRAM, eventually

UNPACKED = Path(os.environ["LUDOFORGE_UNPACKED"])
WINDOWS_PYTHON = os.environ["LUDOFORGE_WINDOWS_PYTHON"]
PROGRAMS = {
    "x86": [PROGRAM],
    "arm": ["qemu-aarch64", *UNPACKED.glob("*-aarch64-linux/ludoforge")],
    "windows": ["wine", *UNPACKED.glob("*-x86_64-windows/ludoforge.exe")],
}


def in_wine(path):
    return "Z:" + str(path).replace("/", "\\")


def join(place, platform, *flags):
    command = f'"{sys.executable}" "{EVALUATOR}" # windows: "{in_wine(WINDOWS_PYTHON)}" "{in_wine(EVALUATOR)}"'
    flags = [f"--name={platform}", "--threads=1", f"--evaluator=mine={command}", *flags]
    return place.worker(*flags, program=PROGRAMS[platform])


@pytest.mark.parametrize("platforms", [["x86"], ["arm"], ["windows"], ["arm", "windows", "x86"]], ids="+".join)
def test_workers_give_the_pinned_digests_alone_and_together(place, platforms):
    place.coordinator()
    for platform in platforms:
        join(place, platform)

    submitted = [place.client("submit", job.file) for job in JOBS]
    digests = [digest_of(place.finish(job, job["id"])) for job in submitted]
    assert [str(job) for job, digest in zip(JOBS, digests, strict=True) if digest != job.digest] == []

    evaluations = {worker["name"]: worker["evaluations"] for worker in place.client("workers")}
    print(f"{len(JOBS)} jobs; evaluations by worker: {evaluations}")
    assert sorted(name for name, count in evaluations.items() if count > 0) == platforms


@pytest.mark.parametrize("vector_path", ["neon", "portable"])
def test_arm_gives_the_pinned_digests_as_the_coordinator_too(place, vector_path):
    options = {"program": PROGRAMS["arm"], "env": {"LUDOFORGE_SIMD": vector_path}}
    assert json.loads(place.run("bench", "cppn", "--quick", "--json", **options))["simd"] == vector_path

    for number, job in enumerate(JOBS):
        evaluator = f'--evaluator=mine="{sys.executable}" "{EVALUATOR}"'
        place.run("run", job.file, f"--out={number}", "--web=off", evaluator, **options)
    assert [str(job) for number, job in enumerate(JOBS) if digest_of(place / str(number)) != job.digest] == []


def test_a_data_folder_moves_from_linux_to_windows_and_on_to_arm(place):
    place.write("job.toml", "kind = 'probe'\npopulation = 8\ngenerations = 150\nprobe.sleep_ms = 10\n")
    place.run("run", "job.toml", "--out=calm", "--threads=8", "--web=off")
    coordinator = place.coordinator()
    join(place, "x86")
    job = place.client("submit", "job.toml")

    for generations, platform in [(20, "windows"), (60, "arm")]:
        eventually(lambda least=generations: place.client("jobs")[0]["generations"] >= least)
        coordinator.kill()
        coordinator.wait()
        coordinator = place.coordinator(program=PROGRAMS[platform])
    assert digest_of(place.finish(job, "out")) == digest_of(place / "calm")


def submit_bundle(place, **options):
    place.write("job.toml", "kind = 'custom'\npopulation = 4\ngenerations = 1\ncustom.length = 2\n")
    place.write("game/score", "42")
    place.write("game/main.py", "import ludoforge\nludoforge.evaluator(lambda _: int(open('link').read())).serve()")
    place.coordinator(**options)
    return place.client("submit", "job.toml", "--bundle=game", f'--command="{in_wine(WINDOWS_PYTHON)}" main.py')


def test_a_windows_worker_runs_a_bundle_from_linux_that_has_a_link(place):
    (place / "game").mkdir()
    (place / "game/link").symlink_to("score")
    job = submit_bundle(place)
    join(place, "windows", "--accept-bundles")
    place.finish(job, "out")
    assert place.results()["best"][0]["fitness"] == 42


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("..\\escaped", "allows no file called"),
        ("nul.txt", "allows no file called"),
        ("Score", "differ only in case"),
        ("folder", "Developer Mode"),
    ],
)
def test_a_windows_worker_says_why_it_cannot_unpack_a_bundle(place, name, reason):
    place.write(f"game/{name}", "")
    if name == "folder":
        (place / "game/folder").unlink()
        (place / "game/folder").symlink_to(".")
    submit_bundle(place)
    join(place, "windows", "--accept-bundles").await_log(reason)


def test_ctrl_c_stops_a_windows_worker_and_coordinator_and_leaves_no_files(place):
    place.write("game/link", "42")
    job = submit_bundle(place, program=PROGRAMS["windows"])
    worker = join(place, "windows", "--accept-bundles", "--bundle-cache=cache")
    place.finish(job, "out")
    assert len(list(place.folder.glob("cache/ludoforge-worker-*"))) == 1

    # Wine turns this signal into Ctrl-C.
    for process in worker, place.processes[0]:
        process.send_signal(signal.SIGINT)
        assert process.wait(120) == 0
    assert list(place.folder.glob("cache/ludoforge-worker-*")) == []


class Console:
    """The Windows program in a terminal, which Wine presents to it as a console."""

    def __init__(self, folder, *arguments):
        self.pid, self.terminal = pty.fork()
        if self.pid == 0:
            os.chdir(folder)
            os.execvpe("wine", [*PROGRAMS["windows"], *map(str, arguments)], CLEAN)
        self.shown = b""

    def read(self):
        try:
            if select.select([self.terminal], [], [], 0.1)[0]:
                self.shown += os.read(self.terminal, 1 << 16)
        except OSError:
            pass
        return re.sub(r"\x1b\[[\d;?]*[A-Za-z]|\s", "", self.shown.decode(errors="replace"))

    def await_text(self, text):
        eventually(lambda: text.replace(" ", "") in self.read())

    def type(self, keys):
        os.write(self.terminal, keys)

    def exit_code(self):
        def ended():
            self.read()
            pid, status = os.waitpid(self.pid, os.WNOHANG)
            return [status] if pid else None

        (status,) = eventually(ended)
        os.close(self.terminal)
        return os.waitstatus_to_exitcode(status)


def test_a_game_is_played_in_the_windows_console(place):
    console = Console(place.folder, "arcade", "play", ROOT / "examples/rules/chase-the-blue.toml", "--seed=1")
    console.await_text("Step 0")
    console.type(b"\x1b[A")
    console.await_text("Step 1")
    console.type(b"q")
    assert console.exit_code() == 0


def test_ctrl_c_in_the_windows_console_keeps_the_best_so_far(place):
    place.write("job.toml", "kind = 'custom'\ngenerations = 1000000\n[custom]\nevaluator = 'mine'\nlength = 3\n")
    evaluator = f'--evaluator=mine="{in_wine(WINDOWS_PYTHON)}" "{in_wine(EVALUATOR)}"'
    console = Console(place.folder, "run", "job.toml", "--out=out", "--web=off", evaluator)
    console.await_text("best")
    console.type(b"\x03")
    assert console.exit_code() == 1
    assert (place.results()["finished"], place.results()["failures"]) == (False, 0)
