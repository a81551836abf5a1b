"""The release archive works away from the checkout."""

import json
import os
import tarfile

from harness import PROGRAM, eventually, run
from kinds import KINDS
from real_jobs import settings


def test_the_archive_has_a_static_binary_that_runs_a_job_and_completes(tmp_path):
    archive = max(PROGRAM.parent.glob("*.tar.gz"), key=os.path.getmtime)
    run("sha256sum", "--check", f"{archive.name}.sha256", cwd=archive.parent)
    with tarfile.open(archive) as opened:
        opened.extractall(tmp_path, filter="data")
    (release,) = tmp_path.iterdir()
    assert "INTERP" not in run("readelf", "--program-headers", release / "ludoforge")

    kind = min(KINDS)
    flags = [*settings(kind), "--evaluator=waves=sh examples/waves.sh"]
    run("./ludoforge", "run", f"examples/{kind}.toml", "--out", "out", *flags, cwd=release)
    assert json.loads((release / "out/results.json").read_text())["finished"]

    complete = "COMP_WORDS=(ludoforge coord) COMP_CWORD=1; _ludoforge ludoforge coord ludoforge; echo $COMPREPLY"
    assert run("bash", "-c", f"source completions/ludoforge.bash; {complete}", cwd=release) == "coordinator"


def test_a_workers_threads_follow_its_affinity(cluster):
    cluster.coordinator()
    core = str(min(os.sched_getaffinity(0)))
    cluster.spawn("taskset", "--cpu-list", core, PROGRAM, "worker", "--access=data/access/worker.toml")
    assert eventually(lambda: cluster.client("workers"))[0]["threads"] == 1
