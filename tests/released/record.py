"""Writes down the interfaces of LUDOFORGE_PROGRAM and the installed package: python -m released.record, in tests/."""

import json
import re
import tempfile
from pathlib import Path

import ludoforge

from harness import PROGRAM, Cluster, run
from released import interfaces

if __name__ == "__main__":
    folder = Path(__file__).parent / re.search(r" ([\d.]+)", run(PROGRAM, "--version")).group(1)
    folder.mkdir(exist_ok=True)
    for name, facts in ("commands", interfaces.program_facts()), ("python", interfaces.python_facts(ludoforge)):
        (folder / f"{name}.txt").write_text("".join(f"{fact}\n" for fact in dict.fromkeys(facts)))

    with tempfile.TemporaryDirectory() as scratch:
        cluster = Cluster(Path(scratch))
        try:
            cluster.coordinator("--web=off")
            access = json.loads(run(PROGRAM, "access", "operator", "--data=data", "--json", cwd=scratch))
            (folder / "grpc.binpb").write_bytes(interfaces.served_descriptors(access).SerializeToString())
        finally:
            cluster.close()
