"""Sweeps, and the statistics of `compare` against SciPy's and NumPy's."""

import json

import numpy as np
import pytest
from scipy import stats

from harness import PROGRAM, probe, run


def write_job(folder, population, values):
    """An output folder with a run for each value."""
    folder.mkdir()
    (folder / "job.toml").write_text(f"kind = 'probe'\n{population = }\n")
    best = [{"run": run, "fitness": value} for run, value in enumerate(values)]
    (folder / "results.json").write_text(json.dumps({"format": 1, "kind": "probe", "best": best}))
    rows = "".join(f"{run},1,10,{value},0\n" for run, value in enumerate(values))
    (folder / "history.csv").write_text("run,generation,evaluations,best,mean\n" + rows)


@pytest.mark.parametrize(
    ("sizes", "decimals", "method"),
    [
        ((5, 9), 9, "exact"),
        ((25, 25), 9, "exact"),
        ((6, 7), 0, stats.PermutationMethod(n_resamples=np.inf)),
        ((40, 30), 0, "asymptotic"),
    ],
)
def test_medians_bands_and_p_values_agree(tmp_path, sizes, decimals, method):
    rng = np.random.default_rng(1)
    for number, size in enumerate(sizes):
        write_job(tmp_path / f"job{number}", number + 1, rng.normal(0.7 * number, 1, size).round(decimals).tolist())
    comparison = json.loads(run(PROGRAM, "compare", "job0", "job1", "--json", cwd=tmp_path))

    for group in comparison["groups"]:
        quartiles = np.quantile(group["values"], [0.25, 0.5, 0.75])
        assert [group["low"], group["median"], group["high"]] == pytest.approx(quartiles)
    theirs = stats.mannwhitneyu(*(group["values"] for group in comparison["groups"]), method=method)
    assert comparison["tests"][0]["p"] == pytest.approx(theirs.pvalue)
    assert comparison["tests"][0]["win_chance"] == pytest.approx(theirs.statistic / np.prod(sizes))


def test_a_sweep_reads_its_job_from_a_pipe(cluster):
    cluster.coordinator()
    flags = "--sweep=seed=1,2", "--access=data/access/operator.toml"
    ids = run(PROGRAM, "submit", "/dev/stdin", *flags, input=probe(1, 1, 0), cwd=cluster.folder)
    assert len(set(ids.split())) == 2
