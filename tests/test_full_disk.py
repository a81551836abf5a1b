"""A data folder on a small file system of its own, which really fills."""

import errno
import shutil
import subprocess

import pytest

from harness import PROGRAM, eventually, local_results, probe, run

DISK_BYTES = 24 << 20


@pytest.fixture
def disk(cluster):
    folder = cluster.folder / "data"
    folder.mkdir()
    run("mount", "-t", "tmpfs", "-o", f"size={DISK_BYTES}", "tmpfs", folder)
    yield folder
    cluster.close()
    run("umount", folder)


def fill(disk):
    with (disk / "filler").open("ab", buffering=0) as file, pytest.raises(OSError) as full:
        while True:
            file.write(bytes(4096))
    assert full.value.errno == errno.ENOSPC


def job_of(megabytes):
    return probe(megabytes, 2, 0) + "probe.payload_bytes = 1000000\n"


def saved(cluster, job):
    """An export makes a job save."""
    cluster.client("export", job, "--out", f"early-{job}")
    return job


@pytest.mark.parametrize("restart", ["never", "kill", "terminate"])
def test_delete_frees_a_disk_with_no_byte_left(cluster, disk, restart):
    coordinator = cluster.coordinator()
    unwanted = saved(cluster, cluster.submit(job_of(8)))
    # A save in mid-run writes it twice, and a task besides. That must fit in what the other frees.
    wanted = saved(cluster, cluster.submit(job_of(2)))
    fill(disk)
    if restart != "never":
        getattr(coordinator, restart)()
        coordinator.wait()
        (disk / "access/player.toml").unlink()
        fill(disk)
        cluster.coordinator()

    cluster.client("cancel", unwanted)
    cluster.client("delete", unwanted)
    # All of its 8 MB, less the step of 256 KiB that the store claims ahead.
    assert shutil.disk_usage(disk).free > 7_700_000

    cluster.worker()
    assert cluster.client("watch", wanted)["state"] == "succeeded"
    cluster.client("export", wanted, "--out", "out")
    assert (cluster.folder / "out/results.json").read_bytes() == local_results(cluster.folder)


def test_a_job_waits_for_room_and_a_submission_is_refused_meanwhile(cluster, disk):
    coordinator = cluster.coordinator()
    # A save takes twice its size until the log is folded, so there is room for one of these.
    first = saved(cluster, cluster.submit(job_of(9)))
    second = cluster.submit(job_of(9))
    eventually(lambda: "waiting for room" in cluster.client("jobs")[1]["note"])

    cluster.client("cancel", first)
    cluster.client("delete", first)
    eventually(lambda: "no workers" in cluster.client("jobs")[0]["note"])
    cluster.client("cancel", second)
    cluster.client("delete", second)

    fill(disk)
    command = [PROGRAM, "submit", "job.toml", "--access=data/access/operator.toml"]
    refused = subprocess.run(command, cwd=cluster.folder, capture_output=True, text=True, check=False)
    assert refused.returncode == 1
    assert "disk has room" in refused.stderr
    assert coordinator.poll() is None
