"""Submits, follows and fetches jobs, and talks to live ones."""

import contextlib
import csv
import dataclasses
import itertools
import json
import os
import time
import uuid
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, Self, TypeVar

from ._bundle import Bundle
from ._files import AnyPath, read_text
from ._map import calls_of, read_answer, requests_of
from ._rpc import ClusterError, Connection
from ._written import write_export

__all__ = ["Client", "ClusterError", "Job", "JobFailed", "LiveService"]

_INTERRUPTIONS = ("UNAVAILABLE", "CANCELLED")
_PATIENCE_SECONDS = 10
# A coordinator that restarts between a bundle and its job has to be sent the bundle again.
_MAX_UPLOADS = 3

_Result = TypeVar("_Result")


@dataclasses.dataclass(frozen=True)
class Job:
    """A job as it stood at one moment. The fields are those of `ludoforge jobs --json`."""

    id: str
    name: str
    kind: str
    state: str
    priority: int
    submitted_at: int
    seconds: float
    generations: int
    planned_generations: int
    evaluations: int
    failures: int
    best_fitness: float | None
    queued_tasks: int
    running_tasks: int
    note: str
    last_failure: str
    bundle: str | None = None
    command: str | None = None
    advised_setting: str | None = None

    @property
    def has_ended(self) -> bool:
        return self.state in ("succeeded", "failed", "cancelled")


def _job(fields: Mapping[str, Any]) -> Job:
    bundle = fields.get("bundle") or {}
    state = fields["state"].removeprefix("JOB_STATE_").lower()
    flat = {**fields, "state": state, "bundle": bundle.get("name"), "command": bundle.get("command")}
    flat["advised_setting"] = fields.get("advised_setting") or None
    return Job(**{field.name: flat[field.name] for field in dataclasses.fields(Job)})


def _pack(folder: AnyPath | None, command: str | None) -> Bundle | None:
    if folder is None and command is None:
        return None
    if folder is None or command is None:
        raise TypeError('give `bundle` and `command` together, as in bundle="mygame", command="python3 fitness.py"')
    return Bundle.of_folder(folder, command)


def _id(job: Job | str) -> str:
    return job if isinstance(job, str) else job.id


def warn_of_failures(job: Job) -> None:
    if job.failures and job.failures * 10 >= job.evaluations:
        counts = f"{job.failures:,} of {job.evaluations:,} evaluations"
        warnings.warn(f"job {job.id}: {counts} failed, so the results may be poor: {job.last_failure}", stacklevel=3)


def read_history(files: Mapping[str, bytes]) -> list[dict[str, Any]]:
    rows = csv.DictReader(files["history.csv"].decode().splitlines())
    return [{column: json.loads(value or "null") for column, value in row.items()} for row in rows]


class JobFailed(Exception):
    """A job that was waited for failed, or was cancelled."""

    def __init__(self, job: Job) -> None:
        super().__init__(f"job {job.id} {job.state}{': ' if job.note else ''}{job.note}")
        self.job = job


class Client:
    """A coordinator, by way of an access file. The default file is `LUDOFORGE_ACCESS`."""

    def __init__(self, access: AnyPath | None = None, *, address: str | None = None) -> None:
        file = access or os.environ.get("LUDOFORGE_ACCESS")
        if not file:
            raise ValueError("name an access file, or set LUDOFORGE_ACCESS")
        self._connect: Callable[[], Connection] = lambda: Connection(file, address)
        self._connection = self._connect()
        self._session = uuid.uuid4().hex
        self._has_mapped = False
        self._seeds = itertools.count()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        if self._has_mapped:
            self._has_mapped = False
            # A coordinator that cannot be told ends the session by itself.
            with contextlib.suppress(ClusterError):
                list(self._connection.call("Maps", "end_session", {"session": self._session}))
        self._connection.close()

    def submit(
        self,
        job: AnyPath,
        *,
        name: str = "",
        priority: int = 0,
        request_id: str | None = None,
        bundle: AnyPath | None = None,
        command: str | None = None,
    ) -> Job:
        """Submits a job: a file's path, or its text, which is known by its `=`.

        `bundle` is a folder to send with it, and `command` starts the evaluator in a worker's copy of that.
        """
        if not (isinstance(job, str) and "=" in job):
            name, job = name or Path(job).stem, read_text(job)
        fields = {"job": job, "name": name, "priority": priority, "request_id": request_id or uuid.uuid4().hex}
        return self._submit(fields, _pack(bundle, command))

    def jobs(self) -> list[Job]:
        """Every job, oldest first."""
        return [_job(fields) for fields in self._call("Jobs", "list", {})[0]["jobs"]]

    def workers(self) -> list[dict[str, Any]]:
        """The connected workers, as `ludoforge workers --json` lists them."""
        return list(self._call("Cluster", "list_workers", {})[0]["workers"])

    def get(self, job: Job | str) -> Job:
        """The job as it stands now."""
        return self._steer("get", job)

    def pause(self, job: Job | str) -> Job:
        return self._steer("pause", job)

    def resume(self, job: Job | str) -> Job:
        return self._steer("resume", job)

    def extend(self, job: Job | str, *, generations: int | None = None, evaluations: int | None = None) -> Job:
        """Carries a job on, as if it had had this budget from the start. Each number is the new total."""
        fields = {"id": _id(job), "generations": generations, "evaluations": evaluations}
        return _job(self._call("Jobs", "extend", fields)[0])

    def cancel(self, job: Job | str) -> Job:
        return self._steer("cancel", job)

    def delete(self, job: Job | str) -> None:
        self._call("Jobs", "delete", {"id": _id(job)})

    def watch(self, job: Job | str) -> Iterator[Job]:
        """The job a few times a second, until it ends. It rides through the coordinator's restarts."""
        return self._watch(job, lambda: None)

    def wait(self, job: Job | str) -> Job:
        """Returns the job once it has succeeded, or raises `JobFailed`."""
        for latest in self.watch(job):
            if latest.state == "succeeded":
                warn_of_failures(latest)
                return latest
        raise JobFailed(latest)

    def files(self, job: Job | str) -> dict[str, bytes]:
        """The job's output folder, by path. For an unfinished job it is the best so far."""
        chunks: dict[str, list[bytes]] = {}
        for part in self._call("Jobs", "export", {"id": _id(job)}):
            if chunk := part["chunk"]:
                chunks.setdefault(chunk["path"], []).append(chunk["data"])
        return {path: b"".join(pieces) for path, pieces in chunks.items()}

    def results(self, job: Job | str) -> dict[str, Any]:
        """The job's `results.json`."""
        return dict(json.loads(self.files(job)["results.json"]))

    def history(self, job: Job | str) -> list[dict[str, Any]]:
        """The rows of the job's `history.csv`, with numbers for values and `None` for gaps."""
        return read_history(self.files(job))

    def export(self, job: Job | str, folder: AnyPath) -> None:
        """Writes the job's output folder. It must be new, empty, or hold an export of the same job.

        If that would replace a file that was edited, or that is not this job's, it raises `FileExistsError`.
        """
        write_export(Path(folder), _id(job), self.files(job))

    def map(
        self,
        evaluator: str,
        genomes: Iterable[Any],
        *,
        seeds: int | Iterable[int] | None = None,
        params: Mapping[str, Any] | None = None,
        show: bool = False,
        bundle: AnyPath | None = None,
        command: str | None = None,
        priority: int = 0,
        evaluation_timeout: float = 600,
        worker_timeout: float = 30,
    ) -> list[dict[str, Any]]:
        """Has the workers' `evaluator` score each genome, and returns its answers in order.

        `seeds` has one for each genome, or is one for all. By default each is the next of 0, 1, 2 and so on. A genome
        that fails every try gets `{"error": reason}`, with a warning. After `worker_timeout` seconds with no worker
        that can take them, it raises `ClusterError`.

        The evaluators stay running from one call to the next, until the client is closed. Threads may share a client.
        """
        if isinstance(genomes, Mapping | str):
            raise TypeError("`genomes` is a list of genomes, or an array with a row for each; for one, write [genome]")
        listed = genomes.tolist() if hasattr(genomes, "tolist") else list(genomes)
        if seeds is None:
            seeds = [next(self._seeds) % 2**31 for _ in listed]
        requests = requests_of(listed, seeds, params, show)

        code = _pack(bundle, command)
        fields = {
            "session": self._session,
            "evaluator": evaluator,
            "priority": priority,
            "evaluation_timeout": evaluation_timeout,
            "worker_timeout": min(worker_timeout, 1e9),
        }
        answers: list[dict[str, Any]] = []
        for call in calls_of(requests):
            self._has_mapped = True
            response = self._call_with_bundle("Maps", "map", fields | {"requests": call}, code)
            answers += [read_answer(text) for text in response["answers"]]

        if errors := [answer["error"] for answer in answers if "error" in answer]:
            warnings.warn(f"{len(errors):,} of {len(answers):,} evaluations failed: {errors[0]}", stacklevel=2)
        return answers

    def live(self, service: str, job: Job | str) -> "LiveService":
        """A live job's service, such as `"Ships"`. A player's access file is enough for it."""
        is_one_case = service.islower() or service.isupper()
        return LiveService(self, service.capitalize() if is_one_case else service, _id(job))

    def _watch(self, job: Job | str, on_interruption: Callable[[], None]) -> Iterator[Job]:
        latest = self.get(job)
        yield latest
        while not latest.has_ended:
            try:
                for fields in self._connection.call("Jobs", "watch", {"id": latest.id}):
                    yield (latest := _job(fields))
            except ClusterError as error:
                on_interruption()
                self._reconnect(error)

    def _steer(self, method: str, job: Job | str) -> Job:
        return _job(self._call("Jobs", method, {"id": _id(job)})[0])

    def _submit(self, fields: Mapping[str, Any], bundle: Bundle | None) -> Job:
        return _job(self._call_with_bundle("Jobs", "submit", fields, bundle))

    def _call_with_bundle(
        self, service: str, method: str, fields: Mapping[str, Any], bundle: Bundle | None
    ) -> dict[str, Any]:
        """Sends the bundle only if the coordinator says that it lacks it."""
        if bundle is None:
            return self._call(service, method, fields)[0]

        fields = {**fields, "bundle": {"name": bundle.name, "command": bundle.command}}
        for _ in range(_MAX_UPLOADS):
            try:
                return self._call(service, method, fields)[0]
            except ClusterError as error:
                if error.code != "NOT_FOUND":
                    raise
            self._retry(lambda: self._connection.send("Bundles", "send", bundle.parts()))
        return self._call(service, method, fields)[0]

    def _call(self, service: str, method: str, fields: Mapping[str, Any]) -> list[dict[str, Any]]:
        def call() -> list[dict[str, Any]]:
            if method not in (methods := self._connection.methods(service)):
                raise AttributeError(f"{service} has no method {method!r}; choose from {list(methods)}")
            return list(self._connection.call(service, method, fields))

        return self._retry(call)

    def _retry(self, call: Callable[[], _Result]) -> _Result:
        """Every method is safe to repeat, so this does when the coordinator is briefly away."""
        deadline = None
        while True:
            try:
                return call()
            except ClusterError as error:
                deadline = deadline or time.monotonic() + _PATIENCE_SECONDS
                if time.monotonic() > deadline:
                    raise
                self._reconnect(error)

    def _reconnect(self, error: ClusterError) -> None:
        """Reads the access file again, since a restarted coordinator may have another port."""
        if error.code not in _INTERRUPTIONS:
            raise error
        time.sleep(0.25)
        # The old channel closes when its last user lets go of it, which may be another thread.
        self._connection = self._connect()


class LiveService:
    """The methods of a kind's `.proto` file in snake case. Each takes its fields by name, and returns a dict."""

    def __init__(self, client: Client, service: str, job: str) -> None:
        self._client, self._service, self._job = client, service, job

    def __getattr__(self, method: str) -> Callable[..., dict[str, Any]]:
        if method.startswith("_"):
            raise AttributeError(method)
        return lambda **fields: self._client._call(self._service, method, {"job": self._job, **fields})[0]
