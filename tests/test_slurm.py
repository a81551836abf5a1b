"""deploy/slurm/cluster.sh on a real one-node Slurm, in a network namespace of its own. Needs root."""

import json
import os
import socket
from pathlib import Path

import pytest

from harness import DEPLOY, PROGRAM, eventually, local_results, probe, run
from real_jobs import EVALUATOR, assert_exports, run_every_kind

CONFIG = """
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MaxArraySize={array_size}
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1,max_array_tasks={array_tasks}
SlurmdParameters=config_overrides
NodeName={host} NodeAddr=127.0.0.1 CPUs=16
PartitionName=all Nodes=ALL Default=YES State=UP
"""


def start_slurm(cluster, array_size, array_tasks=1000):
    """Returns a function that runs a command beside the Slurm daemons."""
    folder, host = cluster.folder, socket.gethostname().split(".")[0]
    (folder / "slurm.conf").write_text(
        CONFIG.format(folder=folder, host=host, array_size=array_size, array_tasks=array_tasks)
    )
    (folder / "munge.key").write_bytes(os.urandom(128))
    # Every process that Slurm starts dies with the first one of this namespace.
    holder = cluster.spawn("unshare", "--net", "--pid", "--mount-proc", "--kill-child", "sleep", "900")
    children = Path(f"/proc/{holder.pid}/task/{holder.pid}/children")
    first = eventually(lambda: children.read_text().strip())
    eventually(lambda: Path(f"/proc/{first}/comm").read_text() == "sleep\n")
    enter = ["nsenter", "--target", first, "--net", "--pid", "--mount", f"--wd={folder}"]
    settings = {"SLURM_CONF": str(folder / "slurm.conf")}

    def inside(*command, env=None):
        return run(*enter, *command, env=settings | (env or {}))

    inside("ip", "link", "set", "lo", "up")
    # Without a second address, getaddrinfo takes the machine to have no IPv4.
    inside("ip", "address", "add", "127.0.0.2/8", "dev", "lo")
    files = [
        f"--{name}={folder}/munge.{name.split('-')[0]}" for name in ("socket", "key-file", "pid-file", "seed-file")
    ]
    cluster.spawn(*enter, "munged", "--foreground", "--force", *files)
    eventually((folder / "munge.socket").exists)
    for daemon in "slurmctld", "slurmd":
        cluster.spawn(*enter, daemon, "-D", env=settings)
    eventually(lambda: inside("sinfo", "--noheader", "--format=%T") == "idle")
    return inside


def test_one_script_starts_a_cluster_that_runs_every_kind_and_whose_workers_drain_and_go(cluster, tmp_path):
    slurm = start_slurm(cluster, array_size=3)
    data = tmp_path / "shared folder"

    def start(workers, *options, **variables):
        env = {"LUDOFORGE": str(PROGRAM), "LUDOFORGE_ADVERTISE": "127.0.0.1", "LUDOFORGE_DRAIN": "10"} | variables
        return slurm(DEPLOY / "slurm/cluster.sh", data, workers, "--cpus-per-task=1", *options, env=env).split()

    def client(*arguments):
        return json.loads(slurm(PROGRAM, *arguments, "--json", "--access", data / "access/operator.toml"))

    def states(array):
        return slurm("squeue", "--noheader", "--states=all", f"--jobs={array}", "--format=%T").split()

    coordinator, brief = start("2", "--time=1")
    eventually((data / "access/operator.toml").exists)
    (tmp_path / "job.toml").write_text(probe(8, 10, 50))
    job = client("submit", "job.toml")["id"]
    eventually(lambda: [worker["threads"] for worker in client("workers")] == [1, 1])
    client("watch", job)
    client("export", job, "--out", "out")
    assert (tmp_path / "out/results.json").read_bytes() == local_results(tmp_path)

    # An array may have two workers here.
    same_coordinator, *arrays = start("3", "--time=60", LUDOFORGE_EVALUATOR=EVALUATOR)
    assert same_coordinator == coordinator
    eventually(lambda: [states(array) for array in arrays] == [["RUNNING", "RUNNING"], ["RUNNING"]])
    jobs = run_every_kind(client, tmp_path)
    slurm("scancel", "--batch", "--signal=TERM", *arrays)

    # From another job, as on another node. That would not share the memory behind a -shm file.
    slurm("srun", PROGRAM, "backup", "--data", data, "--out", "restored")
    assert not list(data.glob("*-shm"))

    _, idle = start("1", "--time=60", LUDOFORGE_EXIT_WHEN_IDLE="2")
    eventually(lambda: states(idle) == ["COMPLETED"])

    # A worker that ran into its time limit would be TIMEOUT.
    eventually(lambda: not {"RUNNING", "COMPLETING"} & set(states(brief)), seconds=180)
    assert states(brief) == ["COMPLETED", "COMPLETED"]
    assert "draining" in (data / f"logs/worker-{brief}-1.log").read_text()
    assert "lost a worker" not in (data / f"logs/coordinator-{coordinator}.log").read_text()

    slurm("scancel", "--batch", "--signal=TERM", coordinator)
    eventually(lambda: states(coordinator) == ["COMPLETED"])

    data = tmp_path / "restored"
    start("1", "--time=60")
    eventually((data / "access/operator.toml").exists)
    for kind, job in jobs.items():
        assert_exports(client, tmp_path, kind, job, f"from-backup-{kind}")


@pytest.mark.parametrize(("array_size", "array_tasks", "sizes"), [(0, 1000, [1, 1, 1]), (1001, 2, [2, 1])])
def test_workers_are_split_by_any_limit_on_arrays(cluster, tmp_path, array_size, array_tasks, sizes):
    slurm = start_slurm(cluster, array_size, array_tasks)
    # Held, so that none of them starts.
    env = {"LUDOFORGE": str(PROGRAM), "COORDINATOR_OPTIONS": "--hold"}
    _, *arrays = slurm(DEPLOY / "slurm/cluster.sh", tmp_path / "data", "3", env=env).split()
    assert [len(slurm("squeue", "--noheader", "--array", f"--jobs={array}").splitlines()) for array in arrays] == sizes

    with pytest.raises(AssertionError, match="Slurm refused 3 of the 3 workers"):
        slurm(DEPLOY / "slurm/cluster.sh", tmp_path / "data", "3", "--partition=absent", env=env)
