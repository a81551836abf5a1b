"""Every kind's game, played on a phone with fingers alone."""

import json

import pytest
from playwright.sync_api import expect

from kinds import KINDS

PHONE = {"viewport": {"width": 390, "height": 800}, "has_touch": True, "is_mobile": True}
PLAYABLE = [name for name, kind in KINDS.items() if kind.is_playable]


class Hand:
    """Real touch events, several fingers at a time, and the strokes that the page makes of them."""

    def __init__(self, site, visit, kind):
        self.user = visit(site.link(), **PHONE)
        self.page = self.user.page
        self.strokes = []
        self.page.on("websocket", lambda socket: socket.on("framesent", self.note))
        self.page.goto(site.link(f"/jobs/{site.jobs[kind]}/best/1"))
        self.user.frame()
        self.page.locator(".console").scroll_into_view_if_needed()
        self.screen = self.page.context.new_cdp_session(self.page)

    def note(self, text):
        stroke = json.loads(text)
        if "down" in stroke:
            self.strokes.append((stroke["key"], stroke["down"]))

    def touch(self, event, *keys):
        """Puts a finger on each of these keys' buttons."""
        boxes = [self.page.locator(f"[data-touch='\"{key}\"']").bounding_box() for key in keys]
        fingers = [
            {"id": finger, "x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}
            for finger, box in enumerate(boxes)
        ]
        self.screen.send("Input.dispatchTouchEvent", {"type": event, "touchPoints": fingers})

    def await_held(self, *keys):
        self.user.until(lambda: {key for key, down in dict(self.strokes).items() if down} == set(keys))


@pytest.mark.parametrize("kind", PLAYABLE)
def test_a_game_fits_a_phone_either_way_up_and_answers_to_its_buttons(finished, visit, kind):
    hand = Hand(finished, visit, kind)
    for name, width, height in [("upright", 390, 800), ("sideways", 800, 390)]:
        hand.page.set_viewport_size({"width": width, "height": height})
        assert hand.page.locator(".console").bounding_box()["height"] <= height
        for button in hand.page.locator(".pad button").all():
            box = button.bounding_box()
            assert min(box["width"], box["height"]) >= 44
        hand.user.look(f"touch-{kind}-{name}")

    hand.page.locator(".console").scroll_into_view_if_needed()
    opening = hand.user.frame()["scene"]
    for key in ["left", "right", "up"]:
        hand.touch("touchStart", key)
        hand.await_held(key)
        hand.touch("touchEnd")
        hand.await_held()
    hand.user.until(lambda: any(frame["scene"] != opening for frame in hand.user.frames))
    expect(hand.page.locator("canvas")).to_be_focused()


def test_two_fingers_hold_two_keys_and_one_slides_to_another(finished, visit):
    hand = Hand(finished, visit, PLAYABLE[0])
    hand.touch("touchStart", "left")
    hand.touch("touchStart", "left", "up")
    hand.await_held("left", "up")
    hand.touch("touchMove", "right", "up")
    hand.await_held("right", "up")
    hand.user.until(lambda: hand.strokes.count(("right", True)) > 1)
    hand.touch("touchCancel")
    hand.await_held()


def test_with_a_mouse_there_are_no_touch_buttons(finished, visit):
    user = visit(finished.link(f"/jobs/{finished.jobs[PLAYABLE[0]]}/best/1"))
    user.frame()
    expect(user.page.locator(".pad button").first).to_be_hidden()
    expect(user.page.locator("#keys")).to_be_visible()
