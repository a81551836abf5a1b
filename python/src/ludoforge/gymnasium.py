"""Offers a Gymnasium game to `environment` jobs. docs/game-protocol.md describes the messages.

python3 -m ludoforge.gymnasium CartPole-v1
python3 -m ludoforge.gymnasium my_module:MyGame
python3 -m ludoforge.gymnasium folder/my_file.py:MyGame
"""

import argparse
import os
import traceback

import orjson

from ._copies import Copies, Fault, Fields, raised
from ._evaluator import _claim_stdin, _claim_stdout
from ._games import Maker

__all__ = ["serve"]

_PROTOCOL = 1


class _Server:
    def __init__(self, name: str) -> None:
        self._copies: Copies | None = None
        self._make: Maker | Fault
        # Before the first request, so that slow imports are not timed. A fault is kept for the job to report.
        try:
            self._make = Maker(name)
        except Exception as error:  # noqa: BLE001
            traceback.print_exception(error)
            self._make = Fault(f"the game `{name}` cannot be loaded: {type(error).__name__}: {error}")

    def answer(self, request: Fields, sent: bytes) -> tuple[Fields, bytes]:
        try:
            if "open" in request:
                return self._open(request), b""
            if self._copies is None:
                raise Fault('this is a game, for jobs with kind = "environment"')
            return (
                self._copies.render(request["render"]) if "render" in request else self._copies.advance(request, sent)
            )
        except Fault as fault:
            return {"error": str(fault)}, b""
        except Exception as error:  # noqa: BLE001 - the worker counts it, and shows the traceback
            return {"error": raised("render" if "render" in request else "constructor", error)}, b""

    def _open(self, request: Fields) -> Fields:
        if isinstance(self._make, Fault):
            raise Fault(str(self._make))
        if request["protocol"] != _PROTOCOL:
            raise Fault("the worker is of a later release; upgrade the `ludoforge` package")

        if self._copies is None or self._copies.design != request["open"]:
            self.close()
            self._copies = Copies(self._make, request["open"])
        if request["will_render"]:
            self._copies.prepare_to_render()
        return self._copies.about

    def close(self) -> None:
        copies, self._copies = self._copies, None
        if copies:
            copies.close()


def serve(name: str) -> None:
    """Answers a worker until standard input ends. `name` is a registered id, `module:Class` or `file.py:Class`."""
    answers = _claim_stdout()
    requests = _claim_stdin()
    if requests.isatty():
        print("This is an evaluator. Give its command to `ludoforge run --evaluator game=COMMAND`.")
    # Pygame draws the classic games, and needs no screen or speaker for that.
    os.environ.setdefault("SDL_VIDEODRIVER", "dummy")
    os.environ.setdefault("SDL_AUDIODRIVER", "dummy")

    server = _Server(name)
    while line := requests.readline():
        request = orjson.loads(line)
        fields, data = server.answer(request, requests.read(request.get("bytes", 0)))
        answers.write(orjson.dumps({"id": request["id"], "bytes": len(data), **fields}) + b"\n" + data)
        answers.flush()
    server.close()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        "python3 -m ludoforge.gymnasium", description="Offers a game to `environment` jobs."
    )
    parser.add_argument("game", help="a registered Gymnasium id, module:Class or file.py:Class")
    serve(parser.parse_args().game)
