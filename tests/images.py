"""Builds the image, and one with an evaluator on top of it."""

import contextlib
import re
import shutil
import uuid
from pathlib import Path

from harness import DEPLOY, ROOT, run

EVALUATOR = "waves=/bin/sh /waves.sh"


def unique_name():
    return f"ludoforge{uuid.uuid4().hex[:8]}"


@contextlib.contextmanager
def build(folder):
    """Yields the two images' names. No image can be pulled, so the second gets this machine's shell."""
    bare = unique_name()
    with_evaluator = f"{bare}-waves"
    run("docker", "build", "-f", DEPLOY / "container/Dockerfile", "--target=local", "-t", bare, ROOT)
    try:
        for file in "/bin/sh", *re.findall(r"/\S+", run("ldd", "/bin/sh")):
            copy = folder / "root" / Path(file).relative_to("/")
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(file, copy)
        shutil.copy(ROOT / "examples/waves.sh", folder / "root")
        (folder / "Dockerfile").write_text(f"FROM {bare}\nCOPY root /\n")
        run("docker", "build", "-t", with_evaluator, folder)

        yield bare, with_evaluator
        run("docker", "rmi", with_evaluator)
    finally:
        run("docker", "rmi", bare)


def inspect(container, template):
    return run("docker", "inspect", "--format", template, container)
