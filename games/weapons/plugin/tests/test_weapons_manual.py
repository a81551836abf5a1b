"""The manual's stand-alone evaluator, against ours."""

import json
import re

import pytest

from harness import PROGRAM, ROOT, run


def test_the_manuals_evaluator_flies_weapons_as_we_do(tmp_path):
    (code,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs/weapons-in-your-engine.md").read_text(), re.DOTALL)
    manual = {"__name__": "manual"}
    exec(code, manual)  # noqa: S102 - the page is the thing under test
    small = ["--set=population=6", "--set=generations=15"]
    run(PROGRAM, "run", ROOT / "examples/weapons.toml", "--out", tmp_path, *small)
    best = json.loads((tmp_path / "results.json").read_text())["best"]
    assert len(best) >= 5

    for entry in best:
        file = tmp_path / entry["files"]["genome"]
        genome, ours = (
            json.loads(file.read_text()),
            json.loads(run(PROGRAM, "weapons", "fire", file, "--json"))["frames"],
        )
        theirs = list(manual["fire"](genome, **entry["ballistics"]))
        assert len(theirs) == len(ours)
        stepped = [
            [manual["step"](genome, *one["place"], entry["ballistics"]["speed"]) for one in frame] for frame in ours
        ]
        for expected, frame in zip([theirs[0], *stepped[:-1]], ours, strict=True):
            for (place, colour), particle in zip(expected, frame, strict=True):
                assert place == pytest.approx(particle["place"], abs=1e-4)
                assert colour == pytest.approx(particle["colour"], abs=1e-2)
