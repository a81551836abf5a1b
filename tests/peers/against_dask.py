"""Trivial evaluations through Dask distributed and through Ludoforge, on loopback, in one run.

pip install distributed==2026.11.0
python tests/peers/against_dask.py target/release/ludoforge
"""

import json
import statistics
import subprocess
import sys
import time
from importlib import import_module

POPULATION = 1000

# By name, so that checking this file's types needs no peer installed.
distributed = import_module("distributed")

# Dask finds its own address by aiming a socket at a public one. Its worker processes run this too.
distributed.utils.get_ip.__defaults__ = ("127.0.0.1", 80)
distributed.utils.get_ipv6.__defaults__ = ("::1", 80)


def evaluate(genome: int) -> float:
    return genome * 0.5


def dask_figures() -> tuple[float, float]:
    """Evaluations a second in its best generation, and the median milliseconds of a lone round trip."""
    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None, "worker_dashboard_address": None}
    with distributed.LocalCluster(host="127.0.0.1", **options) as cluster, distributed.Client(cluster) as client:

        def seconds(first: int, count: int) -> float:
            began = time.perf_counter()
            scores = client.gather(client.map(evaluate, range(first, first + count)))
            assert scores[-1] == evaluate(first + count - 1)
            return time.perf_counter() - began

        generations = [seconds(number * POPULATION, POPULATION) for number in range(5)]
        trips = [seconds(-number, 1) for number in range(1, 50)]
    return POPULATION / min(generations), 1000 * statistics.median(trips)


def main() -> None:
    bench = subprocess.run([sys.argv[1], "bench", "overhead", "--json"], stdout=subprocess.PIPE, check=True)
    *_, rate, trip = (figure["value"] for figure in json.loads(bench.stdout)["benchmarks"]["overhead"])
    dask_rate, dask_trip = dask_figures()
    print(f"Ludoforge: {rate:,.0f} evaluations a second, and {trip:.2f} ms a lone round trip")
    print(f"Dask {distributed.__version__}: {dask_rate:,.0f} a second, and {dask_trip:.2f} ms")
    print(f"{rate / dask_rate:.0f} times the throughput (target: 100)")


if __name__ == "__main__":
    main()
