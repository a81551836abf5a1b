"""The release archive and the wheel work away from the checkout."""

import json
import os
import platform
import re
import subprocess
import sys
import tarfile
import tomllib

from harness import PROGRAM, ROOT, eventually, run
from kinds import KINDS
from real_jobs import settings


def test_the_archive_has_a_static_binary_that_runs_a_job_and_completes(tmp_path):
    archive = max(PROGRAM.parent.glob(f"*-{platform.machine()}-linux.tar.gz"), key=os.path.getmtime)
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


def test_the_wheel_passes_the_quick_tests_for_every_platform_in_a_new_environment(tmp_path):
    wheel = max(PROGRAM.parent.glob(f"*linux*{platform.machine()}.whl"), key=os.path.getmtime)
    run("sha256sum", "--check", f"{wheel.name}.sha256", cwd=wheel.parent)
    run(sys.executable, "-m", "venv", tmp_path / "new")
    pinned = ROOT / "tests/requirements.txt"
    subprocess.run(
        [tmp_path / "new/bin/pip", "install", "--quiet", "--constraint", pinned, wheel, "pytest"], check=True
    )

    tests = [ROOT / "tests/platforms" / name for name in ("test_installed.py", "test_own_code.py")]
    run(tmp_path / "new/bin/pytest", "-m", "not slow", *tests, cwd=tmp_path)


def test_the_wheel_and_the_library_alone_have_one_version_and_the_same_needs():
    both, alone = (tomllib.loads((ROOT / it / "pyproject.toml").read_text())["project"] for it in (".", "python"))
    for key in "name", "requires-python", "dependencies", "optional-dependencies":
        assert both[key] == alone[key]
    assert alone["version"] == tomllib.loads((ROOT / "Cargo.toml").read_text())["workspace"]["package"]["version"]


def test_a_checkout_on_windows_has_the_same_files():
    """Git gives a link there as a file of text, so a crate has copies of the examples that it builds in."""
    listed = [re.split(r"\s+", line, maxsplit=3) for line in run("git", "ls-files", "--stage", cwd=ROOT).splitlines()]
    assert [path for mode, _, _, path in listed if mode == "120000"] == []
    assert len({path.lower() for *_, path in listed}) == len(listed)

    examples = {file.name: file for folder in ("examples", "examples/rules") for file in (ROOT / folder).glob("*.toml")}
    copies = {file: examples[file.name] for file in ROOT.glob("games/**/src/**/*.toml") if file.name in examples}
    copies[ROOT / "games/metroidvania/src/search/template.toml"] = examples["metroidvania.toml"]
    assert len(copies) > 10
    assert [copy for copy, example in copies.items() if copy.read_bytes() != example.read_bytes()] == []


def test_a_workers_threads_follow_its_affinity(cluster):
    cluster.coordinator()
    core = str(min(os.sched_getaffinity(0)))
    cluster.spawn("taskset", "--cpu-list", core, PROGRAM, "worker", "--access=data/access/worker.toml")
    assert eventually(lambda: cluster.client("workers"))[0]["threads"] == 1
