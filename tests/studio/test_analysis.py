"""A job's timeline and log, comparing settings, and choosing among results."""

import json

from playwright.sync_api import expect

from harness import PROGRAM, eventually, probe, run
from visitor import MARKUP, open_folder

TALKER = r"""while read -r request; do
    id=${request#*:}; echo '<b>hello</b>' >&2; echo "{\"id\": ${id%%,*}, \"fitness\": 1}"
done"""


def await_jobs(site):
    eventually(lambda: all(job["state"] == "succeeded" for job in site.client("jobs")))


def test_a_timeline_has_a_lane_for_each_worker_and_says_what_to_change(site, visit):
    for name in ("first", MARKUP, "third"):
        site.spawn(PROGRAM, "worker", "--access=data/access/worker.toml", "--threads=6", f"--name={name}")
    eventually(lambda: len(site.client("workers")) == 3)
    job = site.submit(probe(20, 12, 20) + "probe.sleep_spread = 1\n")
    await_jobs(site)

    user = visit(site.link(f"/jobs/{job}"))
    user.click("Timeline", "link")
    user.sees("Threads wait for each generation's slowest task")
    expect(user.page.locator(".headline code")).to_contain_text("width=")
    expect(user.page.locator(".timeline g title")).to_have_text(["coordinator", MARKUP, "first", "third"])
    user.look("timeline")

    user.click("0.1 s", "link")
    user.click("← Earlier", "link")
    expect(user.page.get_by_role("link", name="Later")).to_be_visible()


def test_many_workers_share_lanes(site, visit):
    site.spawn(PROGRAM, "bench", "--serve-crowd=120", "--access=data/access/worker.toml")
    eventually(lambda: len(site.client("workers")) == 120)
    job = site.submit(probe(150, 3, 200))
    await_jobs(site)

    user = visit(site.link(f"/jobs/{job}/timeline"))
    expect(user.page.locator(".timeline g title").filter(has_text="3 from")).to_have_count(40)
    user.look("timeline-grouped")


def test_a_run_folder_shows_its_log_as_text(site, visit, tmp_path):
    (tmp_path / "talker.sh").write_text(TALKER)
    (tmp_path / "job.toml").write_text("kind = 'custom'\npopulation = 4\ngenerations = 1\n")
    run(PROGRAM, "run", "job.toml", "--out=out", "--evaluator=mine=sh talker.sh", cwd=tmp_path)

    user = visit(open_folder(site, tmp_path / "out"))
    user.click("Log", "link")
    expect(user.page.locator(".log pre").first).to_have_text("<b>hello</b>")
    user.look("log")
    user.click("Errors", "link")
    user.sees("Failed tries appear here")


def test_a_sweep_is_compared_with_bands_and_a_test(site, visit):
    site.worker()
    (site.folder / "sizes.toml").write_text(probe(1, 30, 0))
    site.client("submit", "sizes.toml", "--sweep=population=1,3,100", "--sweep=seed=1..6")
    await_jobs(site)

    user = visit(site.link())
    user.click("Compare", "link")
    user.click("All of sizes")
    user.sees("population=100")
    expect(user.page.locator("#groups tr")).to_have_count(4)
    expect(user.page.locator(".chart polygon")).to_have_count(3)
    user.look("compare")

    user.page.get_by_label("population=100 seed=1").uncheck()
    user.page.get_by_role("combobox").select_option("mean")
    user.click("Compare the ticked jobs")
    user.sees("Median mean")
    expect(user.page.locator("#groups tr").filter(has_text="population=100").locator("td").nth(1)).to_have_text("5")


def test_a_gallery_is_filtered_and_sorted_by_any_field(site, visit, tmp_path):
    (tmp_path / "job.toml").write_text("runs = 50\n" + probe(2, 1, 0))
    run(PROGRAM, "run", "job.toml", "--out=out", cwd=tmp_path)
    best = json.loads((tmp_path / "out/results.json").read_text())["best"]
    kept = [(entry["digest"], number) for number, entry in enumerate(best, 1) if entry["run"] >= 9]
    titles = [f"Result {number}" for _, number in sorted(kept)]

    user = visit(open_folder(site, tmp_path / "out"))
    page = user.page
    page.get_by_label("Sort by").select_option("digest")
    page.get_by_label("Order").select_option("rising")
    page.get_by_label("Field to filter by").select_option("run")
    page.get_by_label("Value").fill("9")
    user.click("Apply")
    user.sees("41 of 50 match")
    expect(page.locator(".tiles h3")).to_contain_text(titles[:20])
    user.look("gallery-sorted")

    user.click("Last", "link")
    expect(page.locator(".tiles h3")).to_contain_text(titles[40:])
    user.click("run is at least 9 ✕", "link")
    user.sees("1 to 20 of 50")
