"""One call from a Python function to its best genomes."""

import contextlib
import dataclasses
import os
import shlex
import sys
import tempfile
import uuid
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

from . import _serve, _toml
from ._bundle import Bundle, Source, list_folder
from ._client import Client, ClusterError, Job, JobFailed, warn_of_failures
from ._evaluator import Evaluator
from ._files import AnyPath
from ._local_cluster import LocalCluster
from ._progress import Progress
from ._result import Result

_TOP_SETTINGS = ("seed", "runs", "generations", "population", "width", "evaluation_timeout")
_STOP_SETTINGS = ("evaluations", "seconds")
_AMPLE_GENERATIONS = 1_000_000
_EVALUATOR_NAME = "fitness"
_FUNCTION_FILE = ".ludoforge-function"
# Long enough for a worker that fails only now and then to be tested three more times.
_BROKEN_SECONDS = 10


def optimize(
    fitness: Callable[..., Any] | str,
    *,
    access: AnyPath | None = None,
    out: AnyPath | None = None,
    batch: bool = False,
    progress: bool = True,
    threads: int | None = None,
    bundle: AnyPath | None = None,
    python: str | None = None,
    name: str = "",
    priority: int = 0,
    **settings: Any,
) -> Result:
    """Runs a `custom` job on the function `fitness`, and returns what it found.

    `fitness` is anything that `ludoforge.evaluator` takes or makes. `settings` are the job's: `seed`, `runs`,
    `generations`, `population`, `width` and `evaluation_timeout`; `evaluations`, `seconds` or a dict `stop`; and any
    key of `[custom]`, such as `parameters`, `goal` and `noisy`. `out` is a new folder for the report and the rest.

    It starts a cluster of its own, with `threads` evaluations at once. Given `access`, it uses that cluster, whose
    workers must accept bundles. They get the function, the modules that were imported from beside the script, and
    the folder `bundle`, and run them with the command `python`. There, `fitness` may instead be the name of an
    evaluator that the workers offer.

    A wrong setting raises `ValueError`, and a job that fails raises `JobFailed`.
    """
    if out is not None and os.path.lexists(out) and (not Path(out).is_dir() or any(Path(out).iterdir())):
        raise FileExistsError(f"{out} is not empty; choose another folder for `out`")
    if access is None and (isinstance(fitness, str) or python is not None or bundle is not None):
        raise TypeError("an evaluator's name, `bundle` and `python` are for a cluster's workers; give `access` too")
    if access is not None and threads is not None:
        raise TypeError("a cluster's workers choose their own `threads`; leave it out")

    job = _job_table(settings, fitness if isinstance(fitness, str) else _EVALUATOR_NAME)
    label = name or (fitness if isinstance(fitness, str) else getattr(fitness, "__name__", "optimize"))
    request = {"job": _toml.dumps(job), "name": label, "priority": priority, "request_id": uuid.uuid4().hex}

    with contextlib.ExitStack() as stack:
        scratch = Path(
            stack.enter_context(tempfile.TemporaryDirectory(prefix="ludoforge-", ignore_cleanup_errors=True))
        )
        cluster = code = None
        if not isinstance(fitness, str):
            evaluator = fitness if isinstance(fitness, Evaluator) and not batch else Evaluator(fitness, batch=batch)
            if access is None:
                cluster = stack.enter_context(_local_cluster(evaluator, scratch, threads))
            else:
                code = _bundle_of(evaluator, scratch, bundle, python)

        client = stack.enter_context(Client(cluster.access if cluster else access))
        try:
            submitted = client._submit(request, code)
        except ClusterError as error:
            if error.code != "INVALID_ARGUMENT":
                raise
            raise ValueError(str(error).removeprefix(f"{error.code}: ")) from None

        display = Progress(job["stop"]) if progress else None
        with _cancelled_on_interrupt(client, submitted, out):
            ended = _follow(client, submitted, cluster, display)
        result = Result(ended, client.files(ended))

    if out is not None:
        result.export(out)
    warn_of_failures(ended)
    return result


def _job_table(settings: Mapping[str, Any], evaluator: str) -> dict[str, Any]:
    custom = {key: value for key, value in settings.items() if value is not None}
    if "evaluator" in custom:
        raise TypeError("`evaluator` is the first argument: a function, or with `access`, a name")

    top = {key: custom.pop(key) for key in _TOP_SETTINGS if key in custom}
    stop = dict(custom.pop("stop", {})) | {key: custom.pop(key) for key in _STOP_SETTINGS if key in custom}
    # The default number of generations must not end the job short of the budget that was asked for.
    if stop.keys() & _STOP_SETTINGS:
        top.setdefault("generations", _AMPLE_GENERATIONS)
    if "parameters" in custom:
        custom.setdefault("genome", "parameters")
    return {"kind": "custom", **top, "stop": stop, "custom": {"evaluator": evaluator, **custom}}


def _local_cluster(evaluator: Evaluator[..., Any], scratch: Path, threads: int | None) -> LocalCluster:
    """Its evaluators run in this folder, and import from where this process does."""
    file = scratch / _FUNCTION_FILE
    _serve.save(evaluator, file, [os.path.abspath(folder) for folder in sys.path])

    # This package may itself have been found through a change to `sys.path`.
    start = "import runpy, sys; sys.path.append(sys.argv.pop()); runpy.run_module('ludoforge._serve', None, '__main__')"
    words = [sys.executable, "-P", "-c", start, str(file), str(Path(__file__).parents[1])]
    command = " ".join(f'"{word}"' for word in words) if os.name == "nt" else f"exec {shlex.join(words)}"
    flags = [f"--evaluator={_EVALUATOR_NAME}={command}", "--drain=0"]
    return LocalCluster(scratch, flags + ([] if threads is None else [f"--threads={threads}"]))


def _bundle_of(evaluator: Evaluator[..., Any], scratch: Path, folder: AnyPath | None, python: str | None) -> Bundle:
    file = scratch / _FUNCTION_FILE
    _serve.save(evaluator, file, ["."])
    sources = _own_modules() | ({} if folder is None else list_folder(folder)) | {file.name: Source.of_file(file)}

    return Bundle(sources, _command_for_any_worker(python, f"-m ludoforge._serve {file.name}"))


def _command_for_any_worker(python: str | None, arguments: str) -> str:
    """With no `python`, workers that share this file system use the very same environment."""
    on_unix = f"exec {python or 'python3'} {arguments}"
    on_windows = f"{python or 'python'} {arguments}"

    if python is None and os.name == "nt":
        on_windows = f'if exist "{sys.executable}" ("{sys.executable}" {arguments}) else ({on_windows})'
    elif python is None:
        ours = shlex.quote(sys.executable)
        on_unix = f'exec "$(test -x {ours} && echo {ours} || echo python3)" {arguments}'
    return f"{on_unix} # windows: {on_windows}"


def _own_modules() -> dict[str, Source]:
    """The source of what was imported from the script's folder or the current one, which workers would lack."""
    script = getattr(sys.modules["__main__"], "__file__", None)
    folders = [Path.cwd(), *([Path(script).parent] if script else [])]

    sources = {}
    for name, module in list(sys.modules.items()):
        # A lazy module would be loaded by `getattr`.
        file = getattr(module, "__dict__", {}).get("__file__")
        if not isinstance(file, str) or name.partition(".")[0] == "ludoforge":
            continue
        path = name.replace(".", "/") + ("/__init__.py" if Path(file).name == "__init__.py" else ".py")
        if Path(file).is_file() and any((folder / path).resolve() == Path(file).resolve() for folder in folders):
            sources[path] = Source.of_file(Path(file))
    return sources


@contextlib.contextmanager
def _cancelled_on_interrupt(client: Client, job: Job, out: AnyPath | None) -> Iterator[None]:
    """Ctrl-C frees the workers, and leaves the best so far in `out`."""
    try:
        yield
    except KeyboardInterrupt:
        with contextlib.suppress(ClusterError):
            client.cancel(job)
        if out is not None:
            client.export(job, out)
        raise


def _follow(client: Client, job: Job, cluster: LocalCluster | None, progress: Progress | None) -> Job:
    """Returns the job once it has succeeded."""
    check = cluster.check if cluster else lambda: None
    sound_at = 0.0
    try:
        for latest in client._watch(job, check):
            check()
            if progress:
                progress.show(latest)

            # Nobody could mend this cluster's one worker, so there is nothing to wait for.
            if not latest.note.startswith("waiting for a sound worker"):
                sound_at = latest.seconds
            elif cluster and latest.seconds > sound_at + _BROKEN_SECONDS:
                raise JobFailed(dataclasses.replace(latest, state="failed"))
    finally:
        if progress:
            progress.close()

    if latest.state != "succeeded":
        raise JobFailed(latest)
    return latest
