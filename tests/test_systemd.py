"""The units pass systemd's own checks, and agree with the binary. No systemd runs them."""

import re
import subprocess

import pytest

from harness import DEPLOY, PROGRAM, run


@pytest.mark.parametrize("role", ["coordinator", "worker"])
def test_a_unit_is_valid_and_sets_only_variables_that_exist(role, tmp_path):
    name = f"ludoforge-{role}.service"
    unit = (DEPLOY / "systemd" / name).read_text()
    (tmp_path / name).write_text(unit.replace("/usr/local/bin/ludoforge", str(PROGRAM)))
    verdict = subprocess.run(["systemd-analyze", "verify", tmp_path / name], capture_output=True, text=True, check=True)
    assert name not in verdict.stderr

    assert f"ludoforge {role}\n" in unit
    variables = set(re.findall(r"^Environment=(\w+)=", unit, re.MULTILINE))
    assert variables and variables <= set(re.findall(r"LUDOFORGE_\w+", run(PROGRAM, role, "--help")))
