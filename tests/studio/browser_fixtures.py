"""Debian's Chromium and Firefox, and clusters for a browser to visit. Any error in a page's console fails the test."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from firefox import start_firefox
from harness import eventually
from visitor import SMALL_JOBS, Site, Visitor

expect.set_options(timeout=90_000)


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def visit(browser):
    """Opens an address in a browser of its own."""
    visitors = []

    def visit(url, **options):
        visitors.append(Visitor(browser, **options))
        visitors[-1].page.goto(url)
        return visitors[-1]

    yield visit
    errors = [error for visitor in visitors for error in visitor.errors]
    for visitor in visitors:
        visitor.page.context.close()
    assert errors == []


@pytest.fixture
def site(tmp_path):
    """A coordinator with no worker and no job."""
    site = Site(tmp_path)
    yield site
    site.close()


@pytest.fixture(scope="session")
def finished(tmp_path_factory):
    """A coordinator with a finished job of every kind. `jobs` has their ids."""
    site = Site(tmp_path_factory.mktemp("finished"))
    try:
        site.worker()
        site.jobs = {kind: site.submit(job, kind) for kind, job in SMALL_JOBS.items()}
        eventually(lambda: all(job["state"] == "succeeded" for job in site.client("jobs")), seconds=600)
        yield site
    finally:
        site.close()


@pytest.fixture(scope="session")
def running_firefox(tmp_path_factory):
    with start_firefox(tmp_path_factory.mktemp("firefox")) as firefox:
        yield firefox


@pytest.fixture
def firefox(running_firefox):
    running_firefox.errors.clear()
    yield running_firefox
    running_firefox.open("about:blank")
    assert running_firefox.errors == []
