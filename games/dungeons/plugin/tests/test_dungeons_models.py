"""The player models against scikit-learn's, and the statistics against SciPy's."""

import csv
import itertools
import json
from collections import defaultdict

import numpy as np
import pytest
import pytiled_parser
from scipy import special, stats
from sklearn.gaussian_process import GaussianProcessRegressor, kernels
from sklearn.naive_bayes import GaussianNB
from sklearn.tree import DecisionTreeClassifier

from harness import PROGRAM, run

WEIGHTS = np.array([0, 2, 1, 0.5, 0.5, 1, 2])
RANGES = np.array([3] * 6 + [1] * 12)


def study(folder, *settings):
    """Each player's rows of ratings.csv, and the analysis."""
    small = ["population=8", "generations=16", "dungeons.search.evaluations=100", *settings]
    job = folder.with_suffix(".toml")
    job.write_text("kind = 'dungeons'")
    run(PROGRAM, "run", job, "--out", folder, *[f"--set={one}" for one in small])
    players = defaultdict(list)
    for row in csv.DictReader((folder / "best/ratings.csv").read_text().splitlines()):
        players[row["player"]].append(row)
    return list(players.values()), json.loads((folder / "best/analysis.json").read_text())


def examples(rows):
    features = np.array([list(row.values())[-18:] for row in rows], dtype=float)
    return features, np.array([int(row["rating"]) for row in rows])


def has_both_classes(ratings):
    return len(set(ratings >= 4)) == 2


def bayes(features, ratings, min_deviation):
    """scikit-learn's fit, with Laplace's priors and Weka's floor."""
    liked, weights = ratings >= 4, WEIGHTS[ratings]
    priors = np.array([weights[~liked].sum() + 1, weights[liked].sum() + 1])
    model = GaussianNB(priors=priors / priors.sum(), var_smoothing=0).fit(features, liked, sample_weight=weights)
    gaps = [np.diff(np.unique(column)) for column in features.T]
    floors = np.maximum([(gap.mean() if gap.size else 0.01) / 6 for gap in gaps], min_deviation * RANGES)
    model.var_ = np.maximum(model.var_, floors**2)
    return model


@pytest.mark.parametrize("min_deviation", [0, 0.2])
def test_naive_bayes_predicts_as_scikit_learns_does(tmp_path, min_deviation):
    players, _ = study(tmp_path, "dungeons.model.classifier=bayes", f"dungeons.model.min_deviation={min_deviation}")
    uncertain, left_out = 0, 0
    for rows in players:
        features, ratings = examples(rows)
        for at in filter(lambda at, ratings=ratings: has_both_classes(ratings[:at]), range(len(rows))):
            theirs = bayes(features[:at], ratings[:at], min_deviation).predict_proba(features[[at]])[0, 1]
            assert float(rows[at]["predicted"]) == pytest.approx(theirs, rel=1e-6, abs=1e-200)
            uncertain += 1e-6 < theirs < 1 - 1e-6
        folds = [(np.delete(features, out, 0), np.delete(ratings, out)) for out in range(len(rows))]
        if all(has_both_classes(kept) for _, kept in folds):
            guesses = [bayes(*fold, min_deviation).predict(features[[out]])[0] for out, fold in enumerate(folds)]
            assert float(rows[-1]["leave_one_out"]) == pytest.approx(np.mean(guesses == (ratings >= 4)))
            left_out += 1
    assert uncertain >= 10 and left_out >= 3


def test_the_gaussian_process_predicts_as_scikit_learns_does(tmp_path):
    kernel = kernels.ConstantKernel(6) * kernels.RationalQuadratic(length_scale=10**0.5, alpha=1)
    for rows in study(tmp_path)[0]:
        features, ratings = examples(rows)
        for at in range(1, len(rows)):
            model = GaussianProcessRegressor(kernel, alpha=0.3, optimizer=None).fit(features[:at], ratings[:at] - 3.5)
            assert float(rows[at]["predicted"]) == pytest.approx(special.expit(2 * model.predict(features[[at]])[0]))


def forest(features, liked, weights, query):
    """Breiman's forest of scikit-learn's trees. Its own forest reads weights differently from version to version."""
    rng, votes = np.random.default_rng(0), []
    for seed in range(150):
        drawn = rng.integers(len(liked), size=len(liked))
        tree = DecisionTreeClassifier(max_features=4, random_state=seed)
        tree.fit(features[drawn], liked[drawn], sample_weight=weights[drawn])
        votes.append(tree.predict_proba(query)[0] @ tree.classes_)
    return np.mean(votes)


def test_the_forest_agrees_with_a_weighted_reference_and_not_with_an_unweighted_one(tmp_path):
    # Weights show most in a leaf that has both classes, and a map that is served again makes those.
    settings = ["model.classifier=forest", "model.trees=300", "simulation.noise=2", "study.conditions=['repeat']"]
    players, _ = study(tmp_path, *[f"dungeons.{one}" for one in settings])
    gaps = []
    for rows, at in itertools.product(players, (13, 15)):
        features, ratings = examples(rows)
        if has_both_classes(ratings[:at]):
            weightings = (WEIGHTS[ratings[:at]], np.ones(at))
            theirs = [forest(features[:at], ratings[:at] >= 4, weights, features[[at]]) for weights in weightings]
            gaps.append(np.abs(float(rows[at]["predicted"]) - np.array(theirs)))
    weighted, unweighted = np.mean(gaps, axis=0)
    # Sampling alone puts two such forests up to 0.03 apart.
    assert len(gaps) >= 12 and weighted < 0.04 and weighted < 0.7 * unweighted


def test_a_studys_findings_follow_from_its_plays(tmp_path):
    conditions = "dungeons.study.conditions=['personalised', 'repeat']"
    study(tmp_path, "dungeons.simulation.plays=true", conditions)
    rows = list(csv.DictReader((tmp_path / "best/plays.csv").read_text().splitlines()))
    findings = json.loads((tmp_path / "best/study.json").read_text())["all_maps"]

    def column(condition, name):
        return np.array([int(row[name]) for row in rows if row["condition"] == condition])

    for condition, ours in findings.items():
        players, ratings = column(condition, "player"), column(condition, "rating")
        means = [ratings[players == player].mean() for player in set(players)]
        assert ours["rating"] == pytest.approx({"mean": np.mean(means), "standard_error": stats.sem(means)})
        wins = stats.mannwhitneyu(column("personalised", "rating"), ratings).statistic
        assert ours["personalised_wins"] == pytest.approx(wins / len(ratings) / len(column("personalised", "rating")))
        for field, name in [("completion", "completed"), ("deaths", "deaths"), ("turns", "turns")]:
            assert ours[field] == pytest.approx(column(condition, name).mean())
    assert len(findings) == 2

    for best in json.loads((tmp_path / "results.json").read_text())["best"]:
        tiled, moves = (tmp_path / best["files"][role] for role in ("map", "moves"))
        assert json.loads(run(PROGRAM, "dungeons", "play", tiled, "--json", input=moves.read_text()))["escaped"]


@pytest.mark.parametrize("noise", [0.5, 4])
def test_the_statistics_are_scipys_and_the_maps_are_tileds(tmp_path, noise):
    players, analysis = study(tmp_path, f"dungeons.simulation.noise={noise}")
    rows = [row for rows in players for row in rows]
    comparisons = [(analysis["all_maps"], rows), (analysis["from_tenth_map"], [r for r in rows if int(r["map"]) >= 10])]
    for at, taste in enumerate(["difficulty", "rhythm", "enemy", "treasure"]):
        comparisons.append((analysis["by_taste"][taste], [row for rows in players[at::4] for row in rows[9:]]))
    for ours, chosen in comparisons:
        sets = [[int(row["rating"]) for row in chosen if row["personalised"] == flag] for flag in "10"]
        if not all(sets):
            assert ours["mann_whitney"] is None
            continue
        u, p = stats.mannwhitneyu(*sets, alternative="greater", method="asymptotic")
        effect = u / len(sets[0]) / len(sets[1])
        assert ours["mann_whitney"] == pytest.approx({"u": u, "p": p, "effect_size": effect}, rel=1e-9, abs=0)
        table = np.array([np.bincount(ratings, minlength=7) for ratings in sets])
        table = table[:, table.any(axis=0)]
        statistic, p, degrees, _ = stats.chi2_contingency(table, correction=False)
        phi = stats.contingency.association(table)
        theirs = {"statistic": statistic, "degrees_of_freedom": degrees, "p": p, "phi": phi}
        assert ours["chi_squared"] == pytest.approx(theirs, rel=1e-9, abs=0)
    assert np.sum(analysis["heat_maps"]) == len(rows)

    best = json.loads((tmp_path / "results.json").read_text())["best"][0]
    tiled = pytiled_parser.parse_map(tmp_path / best["files"]["map"])
    assert (tmp_path / "best" / tiled.tilesets[1].image).exists()
    assert [thing.class_ for thing in tiled.layers[1].tiled_objects[:2]] == ["start", "exit"]
