"""Tests against outside tools. They use the static binary that deploy/release.sh builds, or LUDOFORGE_PROGRAM."""

import pytest

from harness import PROGRAM, Cluster


def pytest_sessionstart():
    if not PROGRAM.exists():
        pytest.exit("run deploy/release.sh first")


@pytest.fixture
def cluster(tmp_path):
    cluster = Cluster(tmp_path)
    yield cluster
    cluster.close()
