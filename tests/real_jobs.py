"""Every kind's example job, cut short, for each deployment to run."""

import functools
import re
import shlex
import shutil
import subprocess
import tempfile
from pathlib import Path

from harness import PROGRAM, ROOT, run
from kinds import KINDS

EVALUATOR = f"waves=sh {shlex.quote(str(ROOT / 'examples/waves.sh'))}"


def settings(kind):
    return [f"--set={cut}" for cut in KINDS[kind].example_cuts]


def programs_kinds():
    refusal = subprocess.run([PROGRAM, "new", "nothing"], capture_output=True, text=True, check=False).stderr
    return set(re.findall(r"\w+", refusal.partition("Choose from ")[2])) - {"probe"}


@functools.cache
def local_results(kind):
    with tempfile.TemporaryDirectory() as out:
        run(PROGRAM, "run", ROOT / f"examples/{kind}.toml", *settings(kind), "--out", out, "--evaluator", EVALUATOR)
        return Path(out, "results.json").read_bytes()


def run_every_kind(client, folder):
    """Checks that each gives the bytes of a local run, and returns their ids. `client` works in `folder`."""
    assert programs_kinds() == set(KINDS)
    jobs = {}
    for kind in KINDS:
        shutil.copy(ROOT / f"examples/{kind}.toml", folder)
        jobs[kind] = client("submit", f"{kind}.toml", *settings(kind))["id"]

    for kind, job in jobs.items():
        assert client("watch", job)["failures"] == 0
        assert_exports(client, folder, kind, job, kind)
    return jobs


def assert_exports(client, folder, kind, job, out):
    client("export", job, "--out", out)
    assert (folder / out / "results.json").read_bytes() == local_results(kind), kind
