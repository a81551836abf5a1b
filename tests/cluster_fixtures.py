"""Tests against outside tools. They use the static binary that deploy/release.sh builds, or LUDOFORGE_PROGRAM."""

from types import SimpleNamespace

import pytest

import images
from harness import PROGRAM, Cluster


def pytest_sessionstart():
    if not PROGRAM.exists():
        pytest.exit("run deploy/release.sh first")


@pytest.fixture
def cluster(tmp_path):
    cluster = Cluster(tmp_path)
    yield cluster
    cluster.close()


@pytest.fixture(scope="session")
def image(tmp_path_factory):
    with images.build(tmp_path_factory.mktemp("image")) as (bare, with_evaluator):
        yield SimpleNamespace(bare=bare, with_evaluator=with_evaluator)
