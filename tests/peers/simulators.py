"""Noisy games to balance, each with ten mixed parameters. An error of 0 is a perfect design.

Each takes a design, a generator and a number of games to play. With very many games, it gives the true error.
"""

import dataclasses
from collections.abc import Callable
from typing import Any

import numpy as np
import numpy.typing as npt

Design = dict[str, Any]
Floats = npt.NDArray[np.float64]


@dataclasses.dataclass(frozen=True)
class Simulator:
    parameters: dict[str, dict[str, Any]]
    error: Callable[[Design, np.random.Generator, int], float]
    games: int
    """How many one evaluation plays."""

    def evaluate(self, genome: Design, seed: int) -> float:
        return self.error(genome, np.random.default_rng(seed), self.games)

    def true_error(self, design: Design) -> float:
        return self.error(design, np.random.default_rng(0), 200_000)

    def expected_score(self, design: Design) -> float:
        """The mean that a reported interval should hold. Noise keeps it above the true error."""
        return float(np.mean([self.evaluate(design, (1 << 40) + seed) for seed in range(10_000)]))


@dataclasses.dataclass(frozen=True)
class Fighter:
    health: float
    damage: float
    cooldown: float
    accuracy: float
    armour: float = 0
    head_start: float = 0

    def seconds_to_kill(self, other: "Fighter", rng: np.random.Generator, games: int) -> Floats:
        damage = max(self.damage - other.armour, 1) * rng.uniform(0.8, 1.2, games)
        hits = np.ceil(other.health / damage)
        swings = hits + rng.negative_binomial(hits, self.accuracy)
        return np.asarray(self.cooldown * (swings - rng.random(games)) - self.head_start)


def duels(design: Design, rng: np.random.Generator, games: int) -> float:
    """Three classes should each win half of their duels, in about 20 seconds."""

    def fighter(name: str, **traits: float) -> Fighter:
        return Fighter(design[f"{name}_health"], design[f"{name}_damage"], design[f"{name}_cooldown"], **traits)

    knight = Fighter(health=200, damage=14, cooldown=1.2, accuracy=0.75, armour=4)
    head_start = {"charge": 0, "hold": 1.5, "kite": 4}[design["archer_stance"]]
    archer = fighter("archer", accuracy=design["archer_accuracy"], head_start=head_start)
    spell = {"fire": (0.55, 0), "frost": (0.7, 1), "arcane": (0.9, 3)}[design["mage_spell"]]
    mage = fighter("mage", accuracy=spell[0], head_start=spell[1], armour=design["mage_shield"])

    errors = []
    for one, other in (knight, archer), (archer, mage), (mage, knight):
        own, others = one.seconds_to_kill(other, rng, games), other.seconds_to_kill(one, rng, games)
        seconds = np.minimum(own, others).mean()
        errors.append(abs((own < others).mean() - 0.5) + min(abs(seconds - 20) / 40, 2))
    return float(np.mean(errors))


def waves(design: Design, rng: np.random.Generator, games: int) -> float:
    """The share of simulated players who survive each of six waves should fall along a given curve."""
    skill = rng.lognormal(0, 0.3, games)
    gold = np.full(games, float(design["starting_gold"]))
    lives = np.full(games, float(design["lives"]))

    misses = []
    for wave, wanted in enumerate([0.98, 0.92, 0.8, 0.65, 0.45, 0.25]):
        growth = design["growth"]
        scale = {"flat": 1 + growth, "linear": 1 + growth * wave, "steep": (1 + growth) ** wave}[design["curve"]]
        enemies = design["enemies"] + design["more_each_wave"] * wave
        strength = skill * gold / design["tower_cost"] * {"arrow": 60, "cannon": 90, "frost": 45}[design["tower"]]
        threat = enemies * design["enemy_health"] * scale
        leaks = rng.binomial(enemies, 1 / (1 + (strength / threat) ** 2))
        lives -= leaks
        gold += design["bounty"] * (enemies - leaks)
        misses.append((lives > 0).mean() - wanted)
    return float(np.sqrt(np.mean(np.square(misses))))


def bowl(design: Design, rng: np.random.Generator, games: int) -> float:
    """A tilted bowl. Its noise differs from design to design, so shared seeds are of no help."""
    offsets = np.array(
        [
            (design["speed"] - 3.1) / 10,
            (design["friction"] - 0.72),
            (design["spread"] + 12) / 90,
            np.log10(design["spawn_rate"] / 0.3) / 4,
            np.log10(design["reward"] / 140) / 3,
            (design["health"] - 310) / 350,
            (design["ammo"] - 7) / 30,
            (design["rooms"] - 5) / 6,
        ]
    )
    wrong_choices = (design["targeting"] != "weakest") + (design["armour"] != "percent")
    error = np.sqrt(np.sum((offsets + 0.6 * np.roll(offsets, 1)) ** 2)) + 0.15 * wrong_choices
    own_rng = np.random.default_rng([rng.integers(1 << 62), np.float64(error).view(np.uint64)])
    return float(error + own_rng.normal(0, 0.5 / np.sqrt(games)))


def whole(low: int, high: int) -> dict[str, Any]:
    return {"range": [low, high], "integer": True}


def real(low: float, high: float, *, log: bool = False) -> dict[str, Any]:
    return {"range": [low, high], "log": log}


def one_of(*choices: str) -> dict[str, Any]:
    return {"choices": list(choices)}


DUELS = {
    "archer_health": whole(50, 400),
    "archer_damage": real(5, 60),
    "archer_cooldown": real(0.2, 5, log=True),
    "archer_accuracy": real(0.3, 0.95),
    "archer_stance": one_of("charge", "hold", "kite"),
    "mage_health": whole(50, 400),
    "mage_damage": real(5, 60),
    "mage_cooldown": real(0.2, 5, log=True),
    "mage_shield": whole(0, 8),
    "mage_spell": one_of("fire", "frost", "arcane"),
}
WAVES = {
    "starting_gold": whole(50, 500),
    "lives": whole(1, 20),
    "growth": real(0.02, 1, log=True),
    "curve": one_of("flat", "linear", "steep"),
    "enemies": whole(5, 30),
    "more_each_wave": whole(0, 6),
    "tower_cost": real(10, 100),
    "tower": one_of("arrow", "cannon", "frost"),
    "enemy_health": real(2, 100, log=True),
    "bounty": real(0, 10),
}
BOWL = {
    "speed": real(0, 10),
    "friction": real(0, 1),
    "spread": real(-45, 45),
    "spawn_rate": real(0.01, 100, log=True),
    "reward": real(1, 1000, log=True),
    "health": whole(50, 400),
    "ammo": whole(0, 30),
    "rooms": whole(2, 8),
    "targeting": one_of("nearest", "weakest", "strongest"),
    "armour": one_of("flat", "percent", "none", "shield"),
}
SIMULATORS = {
    "duels": Simulator(DUELS, duels, games=20),
    "waves": Simulator(WAVES, waves, games=20),
    "bowl": Simulator(BOWL, bowl, games=20),
}
