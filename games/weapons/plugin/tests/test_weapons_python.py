"""The live service, from the Python package."""

import json

import ludoforge
import pytest


def test_a_game_server_and_a_designer_use_an_armoury(cluster):
    cluster.coordinator()
    job = cluster.submit(
        "kind = 'weapons'\nweapons.mode = 'live'\nweapons.odds = { roulette = 1, pool = 0, random = 0 }"
    )
    player, operator = (
        ludoforge.Client(cluster.folder / f"data/access/{role}.toml") for role in ("player", "operator")
    )
    armoury = player.live("Weapons", job)
    assert {weapon["source"] for weapon in armoury.join(player="p1", event=1)["slots"]} == {"starter"}
    drop = armoury.ask_for_drop(player="p1", event=2)
    assert list(ludoforge.Cppn(json.loads(drop["genome_json"])).outputs) == ["vx", "vz", "r", "g", "b"]
    assert armoury.pick_up(player="p1", event=3, weapon=drop["id"], slot=1)["slots"][1]["id"] == drop["id"]

    uses = [{"weapon": drop["id"], "shots": 900, "kills": 7, "player_kills": 1}]
    armoury.report(player="p1", event=4, uses=uses)
    assert armoury.report(player="p1", event=4, uses=uses)["slots"][1]["shots"] == 900
    child = armoury.ask_for_drop(player="p1", event=5)
    assert [one["id"] for one in armoury.get_lineage(weapon=child["id"])["weapons"]] == [child["id"], drop["id"]]
    statistics = armoury.get_statistics()
    assert (statistics["drops"], statistics["evolved_kills"], statistics["ballistics"]["particles"]) == (2, 7 + 1, 9)
    with pytest.raises(ludoforge.ClusterError, match="OUT_OF_RANGE"):
        armoury.discard(player="p1", event=6, slot=99)

    killers = operator.live("WeaponsDesign", job).list_archive(player_killers=True)["weapons"]
    assert [weapon["id"] for weapon in killers] == [drop["id"]]
    with pytest.raises(ludoforge.ClusterError, match="PERMISSION_DENIED"):
        player.live("WeaponsDesign", job).promote(weapon=drop["id"])
