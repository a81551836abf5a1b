"""This kind's pages in the studio, in Chromium and Firefox."""

from itertools import pairwise

from visitor import best_of, place_in


def test_a_platform_game_answers_its_keys_and_its_proof_wins(finished, visit):
    user = best_of(finished, visit, "metroidvania")
    keyboard, start, sprites = user.page.keyboard, user.place(), len(user.frame()["scene"]["sprites"])
    user.sees("Press an arrow key")
    keyboard.down("ArrowUp")
    user.until(lambda: any(place_in(b)[1] < place_in(a)[1] for a, b in pairwise(user.frames)))
    keyboard.up("ArrowUp")
    key = "ArrowRight" if start[0] < 2 else "ArrowLeft"
    keyboard.down(key)
    user.until(lambda: user.place()[0] != start[0])
    keyboard.up(key)
    keyboard.press("Tab")
    user.sees("Press an arrow key")

    user.click("Watch the proof")
    user.frame(lambda frame: frame["facts"]["Power-ups"] != "none")
    user.look("metroidvania-proof")
    end = user.frame(lambda frame: "The proof reaches the exit" in frame["message"])
    taken = end["facts"]["Power-ups"].split(", ")
    assert len(end["scene"]["sprites"]) < sprites - len(taken), "play has enemies, and the proof has none"
