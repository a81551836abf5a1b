"""This kind's pages in the studio, in Chromium and Firefox."""

from itertools import pairwise

from visitor import best_of, place_in


def test_a_platform_game_answers_its_keys_and_its_proof_wins(finished, visit):
    user = best_of(finished, visit, "metroidvania")
    keyboard, start = user.page.keyboard, user.place()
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
    midway = user.frame(lambda frame: frame["facts"]["Power-ups"] != "none")
    user.look("metroidvania-proof")
    end = user.frame(lambda frame: "The proof reaches the exit" in frame["message"])
    assert "leaves the enemies out" not in end["message"] and end["facts"]["Hearts"] != "0"
    assert len(midway["scene"]["sprites"]) > 2 + 3, "there is more than the player, the exit and the power-ups"
