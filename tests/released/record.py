"""Writes down the interfaces of LUDOFORGE_PROGRAM and the installed package: python -m released.record, in tests/."""

import json
import re
import tempfile
from collections import defaultdict
from pathlib import Path

import ludoforge
from google.protobuf.descriptor_pb2 import FileDescriptorSet

from harness import PROGRAM, Cluster, run
from released import interfaces, owners


def write_parts(version, name, parts):
    """Each part is a kind, or None, and some bytes of that kind's file."""
    files = defaultdict(bytes)
    for kind, part in parts:
        files[owners.record_folder(kind, version) / name] += part
    for file, contents in files.items():
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(contents)


def write_facts(version, name, facts):
    write_parts(version, name, ((owners.owner_of_fact(fact), f"{fact}\n".encode()) for fact in dict.fromkeys(facts)))


def write_descriptors(version, served):
    """Encoded messages merge when they are joined."""
    files = ((owners.owner_of_proto_file(file.name), FileDescriptorSet(file=[file])) for file in served.file)
    write_parts(version, "grpc.binpb", ((kind, one.SerializeToString()) for kind, one in files))


if __name__ == "__main__":
    version = re.search(r" ([\d.]+)", run(PROGRAM, "--version")).group(1)
    write_facts(version, "commands.txt", interfaces.program_facts())
    write_facts(version, "python.txt", interfaces.python_facts(ludoforge))

    with tempfile.TemporaryDirectory() as scratch:
        cluster = Cluster(Path(scratch))
        try:
            cluster.coordinator("--web=off")
            access = json.loads(run(PROGRAM, "access", "operator", "--data=data", "--json", cwd=scratch))
            write_descriptors(version, interfaces.served_descriptors(access))
        finally:
            cluster.close()
