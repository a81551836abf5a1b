"""Times the main job over a slow link that loses packets, against loopback.

    sudo python3 tests/peers/over_a_bad_link.py target/release/ludoforge [ROUNDS]

It needs root on Linux, and iproute2. The coordinator and two workers run in two network namespaces
of its own. It carries their packets itself, between two TUN devices, since not every kernel has netem.
"""

import fcntl
import json
import os
import random
import select
import statistics
import struct
import subprocess
import sys
import tempfile
import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

DELAY_SECONDS = 0.05
LOSS = 0.01
JOB = Path(__file__).resolve().parents[2] / "examples/arcade.toml"
ADDRESSES = ("10.77.0.1", "10.77.0.2")
# From linux/if_tun.h.
TUNSETIFF = 0x400454CA
IFF_TUN_WITH_NO_HEADER = 0x0001 | 0x1000


def ip(*arguments: str) -> None:
    subprocess.run(["ip", *arguments], check=True)


@contextmanager
def host(name: str, address: str) -> Iterator[int]:
    """A namespace whose only way out is a TUN device. Yields our end of that."""
    device = os.open("/dev/net/tun", os.O_RDWR)
    ip("netns", "add", name)
    try:
        fcntl.ioctl(device, TUNSETIFF, struct.pack("16sH22x", name.encode(), IFF_TUN_WITH_NO_HEADER))
        ip("link", "set", name, "netns", name)
        ip("-n", name, "address", "add", f"{address}/30", "dev", name)
        for link in ("lo", name):
            ip("-n", name, "link", "set", link, "up")
        yield device
    finally:
        ip("netns", "delete", name)


def carry(ends: list[int]) -> None:
    """Passes each packet to the other end after the delay, unless it is lost."""
    rng = random.Random(1)
    in_flight: deque[tuple[float, int, bytes]] = deque()
    while True:
        wait = max(0.0, in_flight[0][0] - time.monotonic()) if in_flight else None
        for end in select.select(ends, [], [], wait)[0]:
            packet = os.read(end, 65536)
            if rng.random() >= LOSS:
                in_flight.append((time.monotonic() + DELAY_SECONDS, sum(ends) - end, packet))
        while in_flight and in_flight[0][0] <= time.monotonic():
            os.write(*in_flight.popleft()[1:])


def run_job(program: str, coordinators_host: str, workers_host: str) -> tuple[float, float, bytes]:
    """The job's seconds, the share of them that the workers evaluated for, and its results."""
    with tempfile.TemporaryDirectory() as folder, ExitStack() as processes:

        def command(where: str, *arguments: str) -> list[str]:
            return ["ip", "netns", "exec", where, program, *arguments]

        def start(where: str, *arguments: str) -> None:
            process = subprocess.Popen(command(where, *arguments), cwd=folder, env=os.environ | {"RUST_LOG": "warn"})
            processes.callback(process.wait)
            processes.callback(process.kill)

        def client(*arguments: str) -> bytes:
            flags = ("--access=data/access/operator.toml", "--json")
            return subprocess.check_output(command(coordinators_host, *arguments, *flags), cwd=folder)

        start(coordinators_host, "coordinator", "--data=data", f"--listen={ADDRESSES[0]}:0", "--web=off")
        for _ in range(2):
            start(workers_host, "worker", "--access=data/access/worker.toml", "--threads=1")
        while len(json.loads(client("workers"))) < 2:
            time.sleep(0.2)

        job = json.loads(client("submit", str(JOB)))["id"]
        seconds = json.loads(client("watch", job))["seconds"]
        client("export", job, "--out=out")
        evaluating = json.loads(client("trace", job))["split"]["evaluating"]
        return seconds, evaluating, (Path(folder) / "out/results.json").read_bytes()


def main() -> None:
    program = str(Path(sys.argv[1]).resolve())
    near, far = (f"ludo{os.getpid()}{end}" for end in "ab")
    ratios = []
    with host(near, ADDRESSES[0]) as one, host(far, ADDRESSES[1]) as other:
        threading.Thread(target=carry, args=([one, other],), daemon=True).start()
        for _ in range(int(sys.argv[2]) if len(sys.argv) > 2 else 3):
            runs = {"loopback": run_job(program, near, near), "bad link": run_job(program, near, far)}
            for name, (seconds, evaluating, _) in runs.items():
                print(f"{name}: {seconds:.1f} s, evaluating for {evaluating:.1%}", flush=True)
            if runs["loopback"][2] != runs["bad link"][2]:
                sys.exit("the results differ")
            ratios.append(runs["bad link"][0] / runs["loopback"][0])
    print(f"the bad link takes {statistics.median(ratios):.3f} times as long; the target is 1.1")


if __name__ == "__main__":
    main()
