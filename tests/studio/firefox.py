"""Debian's Firefox, driven over WebDriver BiDi. Playwright drives only its own build of Firefox."""

import base64
import io
import json
import os
import subprocess
from contextlib import contextmanager
from itertools import cycle

from PIL import Image
from websockets.sync.client import connect

from harness import CLEAN, eventually, free_address

KEYS = {"ArrowLeft": "\ue012", "ArrowUp": "\ue013", "ArrowRight": "\ue014", "ArrowDown": "\ue015"}

# The page around a canvas can change it a little, as when it gets the focus. A frozen one does no more.
PICTURES = 5


@contextmanager
def start_firefox(profile):
    # Whatever it would fetch for itself goes to a proxy that is not there. Loopback is exempt.
    host, port = free_address().split(":")
    settings = {"network.proxy.type": 1, "network.proxy.failover_direct": False, "network.dns.disabled": True}
    for scheme in ("http", "ssl"):
        settings |= {f"network.proxy.{scheme}": host, f"network.proxy.{scheme}_port": int(port)}
    lines = [f"user_pref({json.dumps(name)}, {json.dumps(value)});\n" for name, value in settings.items()]
    (profile / "user.js").write_text("".join(lines))

    command = ["firefox-esr", "--headless", "--no-remote", "--profile", profile, "--remote-debugging-port=0"]
    process = subprocess.Popen(command, env=CLEAN | {"HOME": str(profile)})
    try:
        file = profile / "WebDriverBiDiServer.json"
        server = json.loads(eventually(lambda: file.exists() and file.read_text()))
        with connect(f"ws://127.0.0.1:{server['ws_port']}/session", proxy=None, max_size=None) as socket:
            yield Firefox(socket)
    finally:
        process.terminate()
        process.wait()


class Firefox:
    def __init__(self, socket):
        self.socket, self.errors, self.calls = socket, [], 0
        self.call("session.new", capabilities={})
        self.call("session.subscribe", events=["log.entryAdded"])
        self.tab = self.call("browsingContext.create", type="tab")["context"]
        self.call("browsingContext.setViewport", context=self.tab, viewport={"width": 1280, "height": 800})

    def call(self, method, **params):
        self.calls += 1
        self.socket.send(json.dumps({"id": self.calls, "method": method, "params": params}))
        while (message := json.loads(self.socket.recv(timeout=120))).get("id") != self.calls:
            if message["params"].get("level") == "error":
                self.errors.append(message["params"]["text"])
        assert message["type"] == "success", message
        return message["result"]

    def open(self, url):
        self.call("browsingContext.navigate", context=self.tab, url=url, wait="complete")

    def evaluate(self, script):
        answer = self.call("script.evaluate", expression=script, target={"context": self.tab}, awaitPromise=True)
        assert answer["type"] == "success", answer
        return answer["result"]

    def sees(self, text):
        eventually(lambda: text in self.evaluate("document.body.innerText")["value"])

    def canvas(self):
        """The first canvas, once there is one, in view and with the focus."""
        script = "(it => (it?.scrollIntoView({block: 'center'}), it?.focus(), it))(document.querySelector('canvas'))"
        return {"sharedId": eventually(lambda: self.evaluate(script).get("sharedId"))}

    def press(self, key):
        """Holds a key down for a few frames."""
        down, up = ({"type": stroke, "value": KEYS.get(key, key)} for stroke in ("keyDown", "keyUp"))
        strokes = {"type": "key", "id": "keyboard", "actions": [down, {"type": "pause", "duration": 80}, up]}
        self.call("input.performActions", context=self.tab, actions=[strokes])

    def picture(self, element=None):
        """What is on the screen, which a worker's canvas may not share with a script that reads it."""
        clip = {"clip": {"type": "element", "element": element}} if element else {}
        data = self.call("browsingContext.captureScreenshot", context=self.tab, **clip)["data"]
        return Image.open(io.BytesIO(base64.b64decode(data))).convert("RGB")

    def look(self, name):
        if folder := os.environ.get("STUDIO_PICTURES"):
            self.picture().save(f"{folder}/firefox-{name}.png")


def await_motion(firefox, keys):
    """Presses keys in turn until the canvas has shown several pictures."""
    canvas, turns, seen = firefox.canvas(), cycle(keys), set()

    def has_moved_enough():
        if keys:
            firefox.press(next(turns))
        picture = firefox.picture(canvas)
        # Without the edge, where the focus ring is.
        picture = picture.crop((8, 8, picture.width - 8, picture.height - 8))
        if len(picture.getcolors(1 << 24)) > 3:
            seen.add(picture.tobytes())
        return len(seen) >= PICTURES

    eventually(has_moved_enough, seconds=60)
