"""A coordinator with a studio, and a person at a browser. STUDIO_PICTURES=DIR keeps screenshots."""

import json
import os
import socket
import subprocess
import time
import tomllib
from pathlib import Path

from playwright.sync_api import expect

from harness import CLEAN, PROGRAM, ROOT, Cluster, eventually, free_address
from kinds import KINDS

SMALL_JOBS = {name: kind.small_job for name, kind in KINDS.items()}
LIVE_JOBS = {name: kind.live_job for name, kind in KINDS.items() if kind.live_job}
# It would run if any page took it for markup.
MARKUP = "<img src=x onerror=alert(1)> & \"é'"
ARROWS = {(0, -1): "ArrowUp", (1, 0): "ArrowRight", (0, 1): "ArrowDown", (-1, 0): "ArrowLeft"}


def place_in(frame):
    """Where the player is."""
    return frame["scene"]["sprites"][-1]["at"]


def is_listening(address):
    host, port = address.split(":")
    with socket.socket() as sock:
        return sock.connect_ex((host, int(port))) == 0


def best_of(site, visit, kind):
    user = visit(site.link(f"/jobs/{site.jobs[kind]}/best/1"))
    user.frame()
    return user


def export(site, kind, folder):
    site.client("export", site.jobs[kind], "--out", folder)
    return json.loads((folder / "results.json").read_text())


def open_folder(site, folder):
    studio = subprocess.Popen([PROGRAM, "studio", folder, "--web=0"], env=CLEAN, stdout=subprocess.PIPE, text=True)
    site.processes.append(studio)
    return studio.stdout.readline().strip()


class Site(Cluster):
    def __init__(self, folder):
        super().__init__(folder)
        self.address = free_address()
        self.start()

    def start(self, *flags):
        self.url = f"{'https' if '--web-tls' in flags else 'http'}://{self.address}"
        self.server = self.coordinator(f"--web={self.address}", *flags)
        eventually(lambda: is_listening(self.address))

    def crash(self):
        self.server.kill()
        self.server.wait()

    def worker(self):
        evaluator = f"--evaluator=waves=sh {ROOT / 'examples/waves.sh'}"
        return self.spawn(PROGRAM, "worker", "--access=data/access/worker.toml", "--threads=2", evaluator)

    def submit(self, job, name="job"):
        (self.folder / "job.toml").write_text(job)
        return self.client("submit", "job.toml", "--name", name)["id"]

    def link(self, path="/", role="operator"):
        token = tomllib.loads((self.folder / f"data/access/{role}.toml").read_text())["token"]
        return f"{self.url}{path}{'&' if '?' in path else '?'}token={token}"


class Visitor:
    def __init__(self, browser, **options):
        options = {"viewport": {"width": 1280, "height": 800}, "ignore_https_errors": True} | options
        self.page = page = browser.new_context(**options).new_page()
        self.errors, self.frames, self.expected = [], [], ()
        page.set_default_timeout(90_000)
        page.on("console", lambda message: message.type in ("error", "warning") and self.complain(message.text))
        page.on("pageerror", lambda error: self.complain(str(error)))
        page.on("dialog", lambda box: box.accept() if box.type == "confirm" else self.complain(box.message))
        page.on("request", self.check_request)
        page.on("websocket", lambda socket: socket.on("framereceived", self.receive))

    def complain(self, text):
        if not any(phrase in text for phrase in self.expected):
            self.errors.append(text)

    def expect_outage(self):
        """The browser itself logs each connection that fails."""
        self.expected = ("net::ERR_", "WebSocket connection to")

    def check_request(self, request):
        if not request.url.startswith(("http://127.0.0.1:", "https://127.0.0.1:", "file:")):
            self.complain(f"it asked for {request.url}")

    def receive(self, text):
        if frame := json.loads(text).get("frame"):
            self.frames.append(frame | {"facts": dict(frame["facts"])})

    def until(self, condition):
        deadline = time.monotonic() + 90
        while not (value := condition()):
            assert time.monotonic() < deadline, "gave up waiting"
            self.page.wait_for_timeout(5)
        return value

    def frame(self, condition=bool):
        """The game's latest frame, once that meets a condition."""
        return self.until(lambda: self.frames and condition(self.frames[-1]) and self.frames[-1])

    def place(self):
        return place_in(self.frame())

    def sees(self, text):
        expect(self.page.get_by_text(text).first).to_be_visible()

    def click(self, name, role="button"):
        self.page.get_by_role(role, name=name, exact=True).first.click()

    def type(self, text):
        """Types into the field that the page focuses, which a browser does only after it has loaded."""
        expect(self.page.locator("input:focus")).to_be_visible()
        self.page.keyboard.type(text)

    def download(self, name):
        with self.page.expect_download() as started:
            self.page.get_by_role("link", name=name).first.click()
        return Path(started.value.path())

    def look(self, name):
        """Checks what every page must have right."""
        self.until(lambda: self.page.evaluate("[...document.images].every((image) => image.complete)"))
        assert self.page.evaluate("[...document.images].every((image) => image.naturalWidth > 0)")
        assert self.page.evaluate("document.documentElement.scrollWidth <= innerWidth"), "it scrolls sideways"
        if folder := os.environ.get("STUDIO_PICTURES"):
            self.page.screenshot(path=f"{folder}/{name}.png", full_page=True, caret="initial")

    def colours(self):
        """How many colours the first canvas shows."""
        return self.page.evaluate("""() => {
            const canvas = document.querySelector("canvas");
            const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
            copy.drawImage(canvas, 0, 0);
            return new Set(new Uint32Array(copy.getImageData(0, 0, canvas.width, canvas.height).data.buffer)).size;
        }""")
