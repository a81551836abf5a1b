"""A job's page and its artifacts' pages."""

import zipfile

import pytest
from playwright.sync_api import expect

from kinds import KINDS
from visitor import SMALL_JOBS, export


@pytest.mark.parametrize("kind", SMALL_JOBS)
def test_every_kind_has_a_chart_a_gallery_a_lineage_and_downloads(finished, visit, tmp_path, kind):
    results = export(finished, kind, tmp_path)
    user = visit(finished.link())
    page = user.page
    user.click(kind, "link")
    user.sees(results["headline"])
    expect(page.get_by_role("img", name="Fitness against Generation")).to_be_visible()
    expect(page.locator(".tiles a")).to_have_count(min(20, len(results["best"])))
    user.look(f"job-{kind}")
    with zipfile.ZipFile(user.download("everything")) as archive:
        zipped = {name.split("/", 1)[1]: archive.read(name) for name in archive.namelist()}
    exported = {str(path.relative_to(tmp_path)): path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}
    # The record of what `export` wrote belongs to that folder alone.
    del exported[".ludoforge-files"]
    assert zipped == exported
    assert user.download("history.csv").read_bytes() == exported["history.csv"]

    page.emulate_media(color_scheme="dark")
    page.locator(".tiles a").first.press("Enter")
    expect(page.locator(".lineage li").first).to_be_visible()
    expect(page.get_by_alt_text("Its network")).to_have_count(int(KINDS[kind].has_network))
    if page.locator("canvas").count():
        user.until(lambda: user.colours() > 3)
    user.look(f"artifact-{kind}")
    for path in results["best"][0]["files"].values():
        assert user.download(path.removeprefix("best/")).read_bytes() == exported[path]
    page.set_viewport_size({"width": 390, "height": 800})
    user.look(f"phone-{kind}")

    page.set_viewport_size({"width": 1280, "height": 800})
    page.go_back()
    user.click("Open the report", "link")
    expect(page.get_by_role("heading", level=1)).to_have_text(results["headline"])
    if KINDS[kind].has_replays:
        user.until(lambda: user.colours() > 3)
    user.look(f"report-{kind}")
