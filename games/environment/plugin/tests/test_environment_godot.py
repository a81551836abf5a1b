"""The add-on and its example, in headless Godot."""

import json
import shutil
import subprocess

from harness import CLEAN, PROGRAM, ROOT, run

CUTS = ["--set=generations=3", "--set=population=2", "--set=environment.certificate_episodes=20"]


def command(folder, *flags):
    shutil.copytree(ROOT / "examples/godot", folder / "game", dirs_exist_ok=True)
    evaluator = f"--evaluator=game=HOME={folder} godot3-server --path game --fixed-fps 60"
    return [PROGRAM, "run", "game/job.toml", *CUTS, evaluator, *flags]


def test_the_example_is_learnt_alike_on_any_number_of_copies(tmp_path):
    run(*command(tmp_path, "--out=many", "--threads=1"), cwd=tmp_path)
    run(*command(tmp_path, "--out=few", "--threads=2", "--set=environment.copies=5"), cwd=tmp_path)

    text = (tmp_path / "many/results.json").read_text()
    assert text == (tmp_path / "few/results.json").read_text()
    results = json.loads(text)
    assert results["failures"] == 0
    assert results["best"][0]["certified"]
    assert "replay" in results["best"][0]["files"]


def test_a_parameter_that_the_scene_lacks_is_named(tmp_path):
    line = command(tmp_path, "--out=out", "--set=environment.params.colour=3")
    done = subprocess.run(line, cwd=tmp_path, env=CLEAN, capture_output=True, text=True, timeout=240, check=False)
    assert done.returncode == 1
    assert "has no variable `colour`" in done.stderr
