"""Signing in, and steering jobs."""

import re

from playwright.sync_api import expect

from harness import PROGRAM, probe
from visitor import MARKUP, SMALL_JOBS


def test_a_newcomer_signs_in_and_submits_pauses_resumes_and_cancels_a_job(site, visit):
    user = visit(site.url)
    page = user.page
    page.get_by_label("Link or token").fill("0" * 64)
    user.click("Sign in")
    user.sees("That is not the operator's token")
    user.look("sign-in")
    page.get_by_label("Or an access file").set_input_files(site.folder / "data/access/operator.toml")
    expect(page.get_by_label("Link or token")).not_to_be_empty()
    user.click("Sign in")
    for emptiness in ("There are no jobs yet", "No worker is connected", "Nothing has failed"):
        user.sees(emptiness)
    user.look("cluster-empty")

    user.click("Submit one", "link")
    user.click("probe", "link")
    page.get_by_label("Name").fill(MARKUP)
    mistake = "kind = 'probe'\npopulaton = 5"
    page.get_by_label("The job, as TOML").fill(mistake)
    user.click("Submit")
    expect(page.get_by_role("alert")).to_contain_text(re.compile("job:2.*population"))
    expect(page.get_by_label("The job, as TOML")).to_have_value(mistake)
    user.look("submit-refused")
    (site.folder / "russian.toml").write_text("# Тест", encoding="cp1251")
    page.get_by_label("Or load a job file").set_input_files(site.folder / "russian.toml")
    user.sees("russian.toml is not UTF-8")
    (site.folder / "saved.toml").write_text(probe(20, 100_000, 1).replace("\n", "\r\n"), encoding="utf-16")
    page.get_by_label("Or load a job file").set_input_files(site.folder / "saved.toml")
    expect(page.get_by_label("The job, as TOML")).to_have_value(re.compile("100000"))
    expect(page.get_by_text("is not UTF-8")).to_have_count(0)
    user.click("Submit")
    expect(page.get_by_role("heading", level=1)).to_have_text(MARKUP)
    user.sees("There is nothing to show yet")
    user.look("job-waiting")

    site.worker()
    user.sees("Fitness over time")
    user.click("Cluster", "link")
    expect(page.get_by_role("img", name="Evaluations a second")).to_be_visible()
    user.look("cluster-running")
    # One button has the focus throughout, however often the page is updated.
    page.get_by_role("button", name="Pause").focus()
    for state in ("paused", "running"):
        page.wait_for_timeout(1500)
        page.keyboard.press("Enter")
        expect(page.locator(".badge")).to_contain_text(state)
        assert [(job["name"], job["state"]) for job in site.client("jobs")] == [(MARKUP, state)]
    page.get_by_role("button", name="Cancel").click()
    expect(page.locator(".badge")).to_contain_text("cancelled")

    user.click("Sign out")
    page.goto(site.url)
    user.sees("Link or token")


def test_a_failed_job_says_why(site, visit):
    site.spawn(PROGRAM, "worker", "--access=data/access/worker.toml", "--evaluator=waves=sh -c 'echo no luck >&2'")
    site.submit(SMALL_JOBS["custom"], "broken")
    user = visit(site.link(), color_scheme="dark")
    expect(user.page.locator("tr .badge")).to_contain_text("failed")
    expect(user.page.locator("pre")).to_contain_text("no luck")
    user.look("cluster-failed")
    user.click("broken", "link")
    user.sees("The job failed")
    user.look("job-failed")


def test_a_page_carries_on_when_the_coordinator_comes_back(site, visit):
    operator = visit(site.link())
    operator.sees("There are no jobs yet")
    operator.expect_outage()

    site.crash()
    operator.sees("This page carries on by itself")
    site.start()
    site.submit(probe(2, 1, 0), "after the crash")
    operator.sees("after the crash")
    expect(operator.page.locator("#offline")).to_be_hidden()
