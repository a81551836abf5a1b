"""What the shared tests need to know of each kind, from its plugin's tests/shared.toml."""

import tomllib
from dataclasses import dataclass, field

from harness import ROOT


@dataclass
class Kind:
    # A job that ends in seconds.
    small_job: str
    # Settings that cut its example short. They keep the population, so that saving it is real work for the store.
    example_cuts: list[str] = field(default_factory=list)
    live_job: str | None = None
    # A command that changes a live job for a player, and one that must then print the same.
    play_and_recall: list[str] = field(default_factory=list)
    has_network: bool = False
    is_playable: bool = False
    has_replays: bool = False


FILES = sorted(ROOT.glob("games/*/plugin/tests/shared.toml"))
KINDS = {file.parents[2].name: Kind(**tomllib.loads(file.read_text())) for file in FILES}
