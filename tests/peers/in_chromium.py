"""Times the studio in a browser: frames a second, key to screen, and opening a large job.

apt-get install chromium && pip install playwright
python tests/peers/in_chromium.py target/release/ludoforge [games] [opening]
"""

import json
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from subprocess import DEVNULL, PIPE

from playwright.sync_api import Browser, Page, sync_playwright

# For each kind: its job, two keys that undo each other, and whether it goes by turns.
GAMES = {
    "arcade": ("generations = 5\npopulation = 32", ("ArrowLeft", "ArrowRight"), True),
    "dungeons": ("generations = 6\npopulation = 4", ("ArrowLeft", "ArrowRight"), True),
    "metroidvania": ("runs = 1\ngenerations = 40", ("ArrowRight", "ArrowLeft"), False),
    "weapons": ("generations = 15\npopulation = 6", ("ArrowLeft", "ArrowRight"), False),
}
LARGE_JOBS = {
    "100,000 generations": "kind = 'probe'\npopulation = 2\ngenerations = 100_000",
    "5,000 artifacts": "kind = 'arcade'\ngenerations = 260\npopulation = 100\narcade.keep = 5000",
}
PRESSES = 100
SECONDS = 10
OPENINGS = 5

# This runs where the game is painted. A frame counts if it differs from the one before, and it is on
# the screen when the next one begins.
PROBE = """(byTurns) => {
    Object.assign(self, { painted: [], reactions: [] });
    const now = () => performance.timeOrigin + performance.now();
    const pose = ({ facing, at }) => (facing ?? [at[0]]).map((part) => part.toFixed(2)).join();
    let last = {};
    const paint = Stage.prototype.paint;
    Stage.prototype.paint = function (share) {
        paint.call(this, share);
        const [scene, time] = [this.scene, now()];
        const state = byTurns ? scene : pose(scene.sprites.at(-1));
        if (last.scene !== scene || last.share !== share) painted.push(time);
        if (last.state !== state) requestAnimationFrame(() => reactions.push([time, now()]));
        last = { scene, share, state };
    };
}"""
KEY_PROBE = """() => {
    window.presses = [];
    const note = ({ key, timeStamp }) => key.startsWith("Arrow") && presses.push(performance.timeOrigin + timeStamp);
    addEventListener("keydown", note, true);
}"""


def run(program: str, folder: Path, job: str) -> None:
    folder.mkdir()
    (folder / "mine.toml").write_text(job)
    subprocess.run([program, "run", "mine.toml", "--out=out", "--web=off"], cwd=folder, check=True, capture_output=True)


@contextmanager
def studio(program: str, folder: Path) -> Iterator[tuple[str, str]]:
    """A fresh process on the output folder. It gives a link that signs in, and the job's address."""
    with subprocess.Popen(
        [program, "studio", folder / "out", "--web=0"], stdout=PIPE, stderr=DEVNULL, text=True
    ) as server:
        assert server.stdout
        link = server.stdout.readline().strip()
        try:
            yield link, link.split("?")[0] + "jobs/folder"
        finally:
            server.terminate()


@contextmanager
def coordinator(program: str, folder: Path) -> Iterator[tuple[str, str]]:
    """The same, from a fresh coordinator on the job's store."""
    data = folder / "out/.ludoforge"
    command = [program, "coordinator", f"--data={data}", "--listen=127.0.0.1:0", "--web=0"]
    with subprocess.Popen(command, stderr=PIPE, text=True) as server:
        assert server.stderr
        try:
            url = next(word for line in server.stderr for word in line.split() if word.startswith("http://"))
            access = data / "access/operator.toml"
            [job] = json.loads(subprocess.check_output([program, "jobs", "--json", f"--access={access}"]))
            token = access.read_text().split('token = "')[1].split('"')[0]
            yield f"{url}/?token={token}", f"{url}/jobs/{job['id']}"
        finally:
            server.terminate()


def signed_in(browser: Browser, link: str) -> Page:
    """A new browser profile that has the cookie, and has loaded no page."""
    context = browser.new_context(viewport={"width": 1280, "height": 800})
    context.request.get(link, max_redirects=0)
    return context.new_page()


def frame_rate(page: Page, kind: str, keys: tuple[str, str]) -> float:
    """Something moves throughout: keys are tapped in a game of turns, and held in the others."""
    page.workers[0].evaluate("painted.length = 0")
    began, turn = time.monotonic(), 0
    while time.monotonic() < began + SECONDS:
        if turn % 10 == 0:
            page.keyboard.press("r")
        if GAMES[kind][2]:
            page.keyboard.press(keys[turn % 2])
            time.sleep(0.05)
        else:
            page.keyboard.down("Space")
            page.keyboard.press(keys[turn % 2], delay=200)
        turn += 1
    page.keyboard.up("Space")
    painted: list[float] = page.workers[0].evaluate("painted")
    return 1000 * (len(painted) - 1) / (painted[-1] - painted[0])


def delays(page: Page, keys: tuple[str, str]) -> list[float]:
    page.evaluate(KEY_PROBE)
    pauses = random.Random(1)
    for press in range(PRESSES):
        if press % 4 == 0:
            page.keyboard.press("r")
        time.sleep(0.1 + 0.017 * pauses.random())
        page.keyboard.press(keys[press % 2], delay=70)
    time.sleep(0.1)
    reactions: list[list[float]] = page.workers[0].evaluate("reactions")
    presses: list[float] = page.evaluate("presses")
    return sorted(next(shown for painted, shown in reactions if painted > press) - press for press in presses)


def games(program: str, browser: Browser, scratch: Path) -> None:
    for kind, (job, keys, by_turns) in GAMES.items():
        run(program, scratch / kind, f"kind = '{kind}'\n{job}")
        with coordinator(program, scratch / kind) as (link, address):
            page = signed_in(browser, link)
            page.goto(f"{address}/best/1")
            page.wait_for_selector(".stage dd")
            page.workers[0].evaluate(PROBE, by_turns)
            rate, waits = frame_rate(page, kind, keys), delays(page, keys)
            page.context.close()
        print(
            f"{kind}: {rate:.1f} frames a second; key to screen over {len(waits)} presses: "
            f"median {statistics.median(waits):.0f} ms, slowest {waits[-1]:.0f} ms"
        )


def opening(program: str, browser: Browser, scratch: Path) -> None:
    for number, (name, job) in enumerate(LARGE_JOBS.items()):
        folder = scratch / str(number)
        run(program, folder, job)
        artifacts = len(json.loads((folder / "out/results.json").read_text())["best"])
        for serve in (coordinator, studio):
            times = []
            for _ in range(OPENINGS):
                with serve(program, folder) as (link, address):
                    page = signed_in(browser, link)
                    began = time.monotonic()
                    page.goto(address)
                    page.locator("#results:has(.chart svg):has(.tiles a)").wait_for()
                    page.evaluate("Promise.all([...document.images].map((image) => image.decode()))")
                    page.evaluate("new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)))")
                    times.append(time.monotonic() - began)
                    page.context.close()
            print(
                f"{name} ({artifacts} in results.json), from `{serve.__name__}`: "
                f"median {statistics.median(times):.2f} s, slowest {max(times):.2f} s"
            )


def main() -> None:
    program, chosen = str(Path(sys.argv[1]).resolve()), sys.argv[2:]
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as scratch:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for measure in (games, opening):
            if not chosen or measure.__name__ in chosen:
                measure(program, browser, Path(scratch))


if __name__ == "__main__":
    main()
