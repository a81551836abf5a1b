"""Steps many copies of a Gymnasium game for each message of a worker."""

import functools
import math
import numbers
import os
import struct
import traceback
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._games import Maker, can_render
from ._spaces import Actions, describe, flatten, size_of

Fields = dict[str, Any]

_FLOAT = np.dtype("<f4")


class Fault(Exception):
    """Something that the game did wrong, already put into words."""


class Copies:
    """The copies of a game at one design."""

    def __init__(self, make: Maker, design: Mapping[str, Any]) -> None:
        self.design: Mapping[str, Any] | None = design
        self._make = functools.partial(make, design)
        self._games = [self._make()]

        game = self._games[0]
        try:
            self._observation_space = describe(game.observation_space, "observation")
            action_space = describe(game.action_space, "action")
        except TypeError as error:
            raise Fault(str(error)) from None
        self._box_shape = game.observation_space.shape if self._observation_space["type"] == "box" else None
        self._actions = Actions(action_space)
        self.about = {
            "observation_space": self._observation_space,
            "action_space": action_space,
            "max_steps": getattr(getattr(game, "spec", None), "max_episode_steps", None),
        }
        self._is_rendering = False

    def prepare_to_render(self) -> None:
        """From here on it serves only one replay."""
        self.design = None
        if can_render(self._games[0]):
            self.close()
            self._games = [self._make(will_render=True)]
            self._is_rendering = True

    def close(self) -> None:
        for game in self._games:
            getattr(game, "close", lambda: None)()

    def advance(self, request: Fields, sent: bytes) -> tuple[Fields, bytes]:
        """Steps some copies and resets others. This is the hot path."""
        count = request["step"]
        copies = struct.unpack_from(f"<{count}I", sent)
        actions = self._actions(np.frombuffer(sent, _FLOAT, -1, 4 * count), count)
        last = request.get("last", ())

        games = self._games
        observations = []
        rewards = []
        ended = []
        for copy, action in zip(copies, actions, strict=True):
            try:
                outcome = games[copy].step(action)
            except Exception as error:  # noqa: BLE001 - it fails only this episode
                outcome = (None, 0, False, False, None)
                ended.append({"copy": copy, "error": raised("step", error)})
            try:
                observation, reward, terminated, truncated, info = outcome
                if terminated or truncated or (last and copy in last and info is not None):
                    ended.append({"copy": copy, "info": _numbers_of(info)})
            except (TypeError, ValueError):
                observation, reward = None, 0
                shape = "(observation, reward, terminated, truncated, info)"
                ended.append({"copy": copy, "error": f"the game's step returned {outcome!r:.80}; return {shape}"})
            observations.append(observation)
            rewards.append(reward)

        resets = request.get("reset", ())
        for copy, seed in resets:
            observations.append(self._reset(copy, seed, ended))
        try:
            data = struct.pack(f"<{count}d", *rewards) + self._pack(observations)
        except (struct.error, TypeError, ValueError, OverflowError):
            data = self._pack_one_by_one([*copies, *(copy for copy, _ in resets)], rewards, observations, ended)
        return {"ended": ended} if ended else {}, data

    def _pack(self, observations: list[Any]) -> bytes:
        first = observations[0]
        # Arrays that are already as they should be are joined in a quarter of the time.
        if type(first) is np.ndarray and first.dtype == _FLOAT and first.shape == self._box_shape:
            try:
                if len(data := b"".join(observations)) == first.nbytes * len(observations):
                    return data
            except (TypeError, BufferError):
                pass
        return flatten(self._observation_space, observations).tobytes()

    def _reset(self, copy: int, seed: int, ended: list[Fields]) -> Any:
        while len(self._games) <= copy:
            self._games.append(self._make())
        try:
            outcome = self._games[copy].reset(seed=seed)
        except Exception as error:  # noqa: BLE001 - it fails only this episode
            ended.append({"copy": copy, "error": raised("reset", error)})
            return None

        if isinstance(outcome, tuple) and len(outcome) == 2 and isinstance(outcome[1], Mapping):
            return outcome[0]
        ended.append({"copy": copy, "error": f"the game's reset returned {outcome!r:.80}; return (observation, info)"})
        return None

    def _pack_one_by_one(
        self, copies: list[int], rewards: list[Any], observations: list[Any], ended: list[Fields]
    ) -> bytes:
        """Finds the copies whose numbers are at fault, and sends zeros for them."""
        faults = {end["copy"]: end["error"] for end in ended if "error" in end}
        reward_bytes = b""
        for copy, reward in zip(copies, rewards, strict=False):
            try:
                reward_bytes += struct.pack("<d", np.asarray(reward).item())
            except (struct.error, TypeError, ValueError, OverflowError):
                reward_bytes += bytes(8)
                faults.setdefault(copy, f"the game's reward is {reward!r:.80}; return one number")

        rows = []
        for copy, observation in zip(copies, observations, strict=True):
            try:
                rows.append(flatten(self._observation_space, [observation]).tobytes())
            except (ValueError, OverflowError) as error:
                rows.append(bytes(4 * size_of(self._observation_space)))
                faults.setdefault(copy, f"the game's {error}; return what its observation_space says")

        ended[:] = [end for end in ended if end["copy"] not in faults]
        ended += [{"copy": copy, "error": fault} for copy, fault in faults.items()]
        return reward_bytes + b"".join(rows)

    def render(self, copy: int) -> tuple[Fields, bytes]:
        frame = self._games[copy].render() if self._is_rendering else None
        if frame is None or isinstance(frame, str):
            return {}, b""

        pixels = np.asarray(frame)
        if pixels.ndim not in (2, 3) or pixels.shape[2:] not in ((), (1,), (3,), (4,)):
            raise Fault(f"the game's render gave the shape {pixels.shape}; give (height, width, 3)")
        if pixels.dtype.kind in "fb" and pixels.max(initial=0) <= 1:
            pixels = pixels * 255
        rgb = np.broadcast_to(np.atleast_3d(pixels)[:, :, :3], (*pixels.shape[:2], 3))
        return {"width": rgb.shape[1]}, (rgb if rgb.dtype == np.uint8 else rgb.clip(0, 255).astype(np.uint8)).tobytes()


def _numbers_of(info: Any) -> dict[str, float]:
    items = info.items() if isinstance(info, Mapping) else ()
    scalars = (
        (name, it.item() if isinstance(it, np.ndarray | np.generic) and it.size == 1 else it) for name, it in items
    )
    return {str(name): float(it) for name, it in scalars if isinstance(it, numbers.Real) and math.isfinite(it)}


def raised(method: str, error: Exception) -> str:
    traceback.print_exception(error)
    place = traceback.extract_tb(error.__traceback__)[-1]
    where = f"{os.path.basename(place.filename)}, line {place.lineno}"
    text = f"the game's {method} raised {type(error).__name__}: {error!s:.200} ({where})"
    return text.encode(errors="replace").decode()
