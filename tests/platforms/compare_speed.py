"""`compare_speed.py ONE OTHER` prints the processor time that the other program takes, as a share of the one's.

The two run each job side by side, so that both meet the same noise.
"""

import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
ROUNDS = 5
# Each is cut to a few seconds.
JOBS = {
    "arcade": ["generations=4", "arcade.keep=20"],
    "ships": ["generations=30"],
    "weapons": ["generations=12"],
    "dungeons": ["generations=6"],
    "metroidvania-paper": ["generations=60"],
    "environment": [],
    "puzzles": ["generations=4"],
}
TRIVIAL_JOB = "kind = 'probe'\npopulation = 1000\ngenerations = 2500\n"


def cpu_seconds(process: subprocess.Popen[bytes]) -> float:
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, f"{process.args!r} failed"
    return usage.ru_utime + usage.ru_stime


def one_round(programs: list[str], job: Path, settings: list[str]) -> list[float]:
    flags = ["--threads=1", "--web=off", *(f"--set={setting}" for setting in settings)]
    with tempfile.TemporaryDirectory() as folder:
        commands = [[program, "run", str(job), f"--out={folder}/{n}", *flags] for n, program in enumerate(programs)]
        running = [subprocess.Popen(it, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) for it in commands]
        return [cpu_seconds(process) for process in running]


def compare(programs: list[str], job: Path, settings: list[str]) -> None:
    rounds = [one_round(programs, job, settings) for _ in range(ROUNDS)]
    shares = [other / one for one, other in rounds]
    spread = f"{min(shares):.0%} to {max(shares):.0%}"
    print(f"{job.stem:20} {rounds[0][0]:5.1f} s  {statistics.median(shares):5.0%}  ({spread})", flush=True)


if __name__ == "__main__":
    for name, settings in JOBS.items():
        compare(sys.argv[1:], EXAMPLES / f"{name}.toml", settings)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "trivial.toml").write_text(TRIVIAL_JOB)
        compare(sys.argv[1:], Path(folder, "trivial.toml"), [])
