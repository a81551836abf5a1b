"""The live service, from the Python package."""

import json

import ludoforge
import pytest

from harness import eventually


def test_a_player_uses_a_live_service_and_nothing_else(cluster):
    cluster.coordinator()
    cluster.worker()
    eventually(lambda: cluster.client("workers"))
    job = cluster.submit("kind = 'ships'\nships.mode = 'online'")
    player = ludoforge.Client(cluster.folder / "data/access/player.toml")
    ships = player.live("Ships", job)
    shown = ships.show(player="p1")
    after = ships.choose(player="p1", round=shown["number"], hull=2)
    assert (after["number"], after["hulls"][0]["points"]) == (2, shown["hulls"][1]["points"])
    assert sum(after["weights"].values()) == pytest.approx(1)
    assert ludoforge.Cppn(json.loads(after["hulls"][0]["genome_json"])).outputs
    with pytest.raises(AttributeError, match="choose from"):
        ships.fly()
    with pytest.raises(ludoforge.ClusterError, match="PERMISSION_DENIED"):
        player.jobs()
