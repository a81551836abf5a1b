"""A job's page and its artifacts' pages, from a coordinator and from a folder."""

import json
import subprocess
import zipfile

import pytest
from playwright.sync_api import expect
from visitor import MARKUP, SMALL_JOBS

from harness import CLEAN, PROGRAM


def export(site, kind, folder):
    site.client("export", site.jobs[kind], "--out", folder)
    return json.loads((folder / "results.json").read_text())


def open_folder(site, folder):
    studio = subprocess.Popen([PROGRAM, "studio", folder, "--web=0"], env=CLEAN, stdout=subprocess.PIPE, text=True)
    site.processes.append(studio)
    return studio.stdout.readline().strip()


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
    expect(page.get_by_alt_text("Its network")).to_have_count(int(kind not in ("metroidvania", "custom")))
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
    if kind == "arcade":
        user.until(lambda: user.colours() > 3)
    user.look(f"report-{kind}")


def test_a_folder_opens_with_no_coordinator(finished, visit, tmp_path):
    count = len(export(finished, "arcade", tmp_path)["best"])
    user = visit(open_folder(finished, tmp_path))
    user.sees(f"1 to 20 of {count}")
    user.look("folder")
    user.click("Last", "link")
    user.page.locator(".tiles a").last.click()
    expect(user.page.get_by_role("heading", level=1)).to_have_text(f"Game {count}")
    user.frame()
    user.page.keyboard.press("ArrowUp")
    user.frame(lambda frame: frame["facts"]["Step"].startswith("1 of"))


def test_a_damaged_folder_shows_what_is_left_and_runs_nothing(finished, visit, tmp_path):
    results = export(finished, "ships", tmp_path)
    first, second = (entry["files"] for entry in results["best"])
    (tmp_path / first["svg"]).write_text('<svg xmlns="http://www.w3.org/2000/svg" onload="alert(1)"/>')
    (tmp_path / second["svg"]).unlink()
    (tmp_path / "history.csv").write_text("run,generation\n0,1,2,3,4\n0,two\n")
    (tmp_path / "results.json").write_text(json.dumps(results | {"headline": MARKUP}))
    user = visit(open_folder(finished, tmp_path))
    for text in (MARKUP, "history.csv:3", f"{second['svg']}: is missing"):
        user.sees(text)
    user.look("folder-damaged")
    user.page.get_by_text("Ship 1").click()
    user.sees("Its scores")
