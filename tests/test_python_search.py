"""Batch evaluators, bundles, `map` and `optimize`, from Python."""

import base64
import io
import json
import os
import random
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import ludoforge
import numpy as np
import pytest
from ludoforge._bundle import Bundle, list_folder
from PIL import Image

from harness import CLEAN, PROGRAM, eventually, probe, run

PYTHON = sys.executable
F32_TENTH = float(np.float32(0.1))
# Does whatever the job's `params` say, so that one pair of evaluators serves every test.
EVALUATORS = """
import os, sys, ludoforge, numpy as np
from PIL import Image

@ludoforge.evaluator(batch=sys.argv[1] == "batch")
def score(genome, seed, params, show):
    return eval(params["code"], globals() | locals())

score.serve()
"""


@pytest.fixture
def client(cluster):
    """Of a cluster whose one worker accepts bundles, and offers `plain` and `batch`."""
    (cluster.folder / "mine.py").write_text(EVALUATORS)
    cluster.coordinator()
    offers = [f"--evaluator={name}={PYTHON} mine.py {name}" for name in ("plain", "batch")]
    flags = ["--access=data/access/worker.toml", "--threads=1", "--accept-bundles", "--bundle-cache=cache"]
    cluster.spawn(PROGRAM, "worker", *flags, *offers)
    with ludoforge.Client(cluster.folder / "data/access/operator.toml") as client:
        yield client


@pytest.fixture
def program(monkeypatch):
    monkeypatch.setenv("LUDOFORGE_PROGRAM", str(PROGRAM))


def total(genome):
    return sum(genome)


def ask(client, evaluator, code, genomes, **options):
    return client.map(evaluator, genomes, params={"code": code}, **options)


def test_map_answers_in_order_from_evaluators_that_stay_running_until_the_client_closes(client):
    genomes = np.arange(600.0).reshape(300, 2)
    code = "{'fitness': genome[0], 'seed': seed, 'pid': os.getpid()}"
    answers = ask(client, "plain", code, genomes, seeds=np.arange(300) + 5)
    pid = answers[0]["pid"]
    assert answers == [{"fitness": 2.0 * at, "seed": at + 5, "pid": pid} for at in range(300)]

    with ThreadPoolExecutor(4) as threads:
        singles = list(threads.map(lambda at: ask(client, "plain", code, [[at]])[0], range(8)))
    assert [(one["fitness"], one["pid"]) for one in singles] == [(at, pid) for at in range(8)]
    assert {one["seed"] for one in singles} == set(range(8))

    large = ["x" * 1_500_000] * 3
    assert ask(client, "plain", "len(genome)", large, seeds=1) == [{"fitness": 1_500_000}] * 3
    assert ask(client, "plain", code, []) == client.jobs() == []

    client.close()
    eventually(lambda: not Path(f"/proc/{pid}").exists())


def test_map_says_what_is_wrong(client):
    with pytest.warns(UserWarning, match="(?s)1 of 3 evaluations failed: .*ZeroDivisionError"):
        answers = ask(client, "plain", "1 / genome", [2, 0, 5e-324])
    assert (answers[0], list(answers[1]), answers[2]) == ({"fitness": 0.5}, ["error"], {"fitness": np.inf})

    with pytest.raises(ludoforge.ClusterError, match="no worker offers the evaluator `plian`"):
        client.map("plian", [1], worker_timeout=0)
    with pytest.raises(ludoforge.ClusterError, match="INVALID_ARGUMENT.*evaluation_timeout"):
        client.map("plain", [1], evaluation_timeout=-1)
    with pytest.raises(ValueError, match="2 genomes and 1 seeds"):
        client.map("plain", [1, 2], seeds=[1])
    with pytest.raises(ValueError, match=r"genomes\[1\].*NaN"):
        client.map("plain", [[1], [np.nan]])
    with pytest.raises(TypeError, match=r"genomes\[0\].*a object cannot"):
        client.map("plain", [object()])


def test_tuples_arrays_and_pictures_are_answers(client):
    for code, expected in {
        "(1.5,)": {"fitness": 1.5},
        "np.array([1, 2, 3])": {"objectives": [1, 2, 3]},
        "1, np.array([2, 3])": {"fitness": 1, "descriptors": [2, 3]},
        "{'fitness': 1, 'descriptors': (2, 3), 'show': show}": {"fitness": 1, "descriptors": [2, 3], "show": False},
        "{'picture': b'<svg/>', 'notes': {1: np.int8(2)}}": {"picture": "<svg/>", "notes": {"1": 2}},
    }.items():
        assert ask(client, "plain", code, [0]) == [expected]

    picture = "Image.new('L', (3, 2)) if show else None"
    for evaluator, code in ("plain", picture), ("batch", f"[{picture} for _ in genome]"):
        for answer in ask(client, evaluator, f"{{'picture': {code}}}", [0] * 4, show=True):
            assert Image.open(io.BytesIO(base64.b64decode(answer["picture"]))).size == (3, 2)

    assert ask(client, "plain", "{'fitness': 1, 'picture': 5}", [0], show=True)[0]["fitness"] == 1


def test_a_batch_evaluator_gets_arrays_and_may_answer_in_many_shapes(client):
    rows = [[1.0, 2.0], [3.0, 4.0], [5.0, 6.0], [7.0, 8.0]]
    for code, expected in {
        "genome[:, 0] + seed": lambda a, b: {"fitness": a + 10},
        "[{'violation': a} if a > 4 else b for a, b in genome]": lambda a, b: (
            {"violation": a} if a > 4 else {"fitness": b}
        ),
        "np.where(genome[:, 0] > 4, np.inf, 0.1).astype('f4')": lambda a, b: {
            "fitness": np.inf if a > 4 else F32_TENTH
        },
        "np.full(len(genome), 0.1, 'f4')": lambda a, b: {"fitness": F32_TENTH},
        "genome": lambda a, b: {"objectives": [a, b]},
        "genome[:, 1], genome[:, 0]": lambda a, b: {"objectives": [b, a]},
        "genome[:, 0], genome": lambda a, b: {"fitness": a, "descriptors": [a, b]},
        "{'fitness': -genome[:, 0], 'notes': {'b': genome[:, 1]}}": lambda a, b: {"fitness": -a, "notes": {"b": b}},
        "[len(genome)] * len(genome)": lambda a, b: {"fitness": 4},
    }.items():
        assert ask(client, "batch", code, rows, seeds=10) == [expected(*row) for row in rows], code

    named = [{"aim": aim, "grid": [[at, 1, 2]] * 2} for at, aim in enumerate(["near", 2, "weak"])]
    code = "{'aim': genome['aim'], 'sum': genome['grid'].sum(axis=(1, 2))}"
    assert ask(client, "batch", code, named) == [
        {"aim": "near", "sum": 6},
        {"aim": 2, "sum": 8},
        {"aim": "weak", "sum": 10},
    ]

    with pytest.warns(UserWarning, match="4 of 4 .* a row for each genome"):
        ask(client, "batch", "genome.sum()", rows)


def test_a_batch_evaluator_gives_a_plain_ones_results_and_a_bad_genome_fails_alone(program):
    def plain(genome, seed):
        return 1 / (seed % 23) - abs(genome[0]) - abs(genome[3])

    def batch(genomes, seed):
        assert genomes.shape == (len(seed), 5)
        np.abs(genomes, out=genomes)
        genomes += 0 if (seed % 23).all() else 1
        return np.array([1 / int(one % 23) for one in seed]) - genomes[:, 0] - genomes[:, 3]

    job = {"length": 5, "population": 30, "generations": 4, "threads": 1, "progress": False}
    singly, together = ludoforge.optimize(plain, **job), ludoforge.optimize(batch, batch=True, **job)
    assert together.files["results.json"] == singly.files["results.json"]

    failures = json.loads(together.files["failures.json"])
    assert 0 < len(failures) < 12
    assert all("ZeroDivisionError" in one["reason"] and ", line " in one["reason"] for one in failures)


def test_optimize_takes_a_closure_from_a_script_with_a_module_of_its_own(client, cluster, tmp_path_factory):
    folder = tmp_path_factory.mktemp("game")
    (folder / "rules.py").write_text("def distance(genome, goal): return sum((gene - goal) ** 2 for gene in genome)")
    (folder / "main.py").write_text("""
import json, sys, ludoforge, rules

def towards(goal):
    return lambda genome, params: -rules.distance(genome, goal * params["scale"])

job = dict(length=2, bounds=(-5, 5), population=10, evaluations=400, params={"scale": 2}, seed=3)
here = ludoforge.optimize(towards(1.5), out="out", threads=2, **job)
there = ludoforge.optimize(towards(1.5), access=sys.argv[1], progress=False, **job)
assert here.entries == there.entries and there.job.bundle and here.history[-1]["evaluations"] <= 400
print(json.dumps([here.best.genome, here.best.fitness]))
""")
    access = cluster.folder / "data/access/operator.toml"
    # The local cluster must not take up settings that are meant for a real one.
    env = {"LUDOFORGE_PROGRAM": str(PROGRAM), "LUDOFORGE_TLS_CERT": "none", "LUDOFORGE_EVALUATOR_CHILDREN": "none"}
    printed = run(
        PYTHON, folder / "main.py", access, cwd=tmp_path_factory.mktemp("elsewhere"), env=env, stderr=subprocess.STDOUT
    )

    *progress, best = printed.splitlines()
    assert json.loads(best) == [pytest.approx([3, 3], abs=0.1), pytest.approx(0, abs=0.01)]
    assert progress[-1].startswith("100%, ")

    offered = ludoforge.optimize("plain", access=access, params={"code": "7"}, genome="cppn", generations=1)
    assert offered.best.fitness == 7 and ludoforge.Cppn(offered.best.genome).outputs == ["out0"]


def test_optimize_spends_the_budget_that_it_is_given(program):
    result = ludoforge.optimize(lambda genome: genome[0], population=2, evaluations=800, threads=1, progress=False)
    assert result.evaluations > 700


def test_optimize_reports_a_checked_design_in_the_users_own_units(program):
    def error(design):
        return abs(design["health"] - 310) / 100 + abs(np.log10(design["cooldown"])) + (design["armour"] != "flat")

    def noisy_error(genome, seed):
        return error(genome) + random.Random(f"{seed} {genome}").gauss(0, 0.1)

    parameters = {
        "health": {"range": [50, 400], "integer": True},
        "cooldown": {"range": [0.01, 10], "log": True},
        "armour": {"choices": ["percent", "flat", "none"]},
    }
    result = ludoforge.optimize(noisy_error, parameters=parameters, evaluations=1500, noisy=True, goal="minimise")

    best = result.best
    assert result.evaluations <= 1500 and isinstance(best.genome["health"], int)
    assert error(best.genome) < 0.05
    assert best.checked.low < error(best.genome) < best.checked.high and best.fitness == best.checked.mean


def test_optimize_says_what_is_wrong(program, tmp_path, monkeypatch):
    with pytest.raises(ValueError, match="did you mean `length`"):
        ludoforge.optimize(total, lenght=3)
    with pytest.raises(ludoforge.JobFailed, match="KeyError: 'sprite'"):
        ludoforge.optimize(lambda genome: {}["sprite"], population=10, threads=1)
    with pytest.raises(TypeError, match=r"`custom.params.maps\[0\]` is a PosixPath"):
        ludoforge.optimize(total, params={"maps": [tmp_path]})

    lock = threading.Lock()
    with pytest.raises(TypeError, match="cannot be sent to workers"):
        ludoforge.optimize(lambda genome: lock.locked())
    with pytest.raises(FileExistsError):
        ludoforge.optimize(total, out=tmp_path.parent)
    monkeypatch.setenv("LUDOFORGE_PROGRAM", str(tmp_path / "none"))
    with pytest.raises(FileNotFoundError, match="LUDOFORGE_PROGRAM"):
        ludoforge.optimize(total)


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_a_local_cluster_ends_with_its_script(tmp_path, ending):
    script = """
import os, pathlib, signal, ludoforge
signal.signal(signal.SIGINT, signal.default_int_handler)

def fitness(genome):
    pathlib.Path(f"group-{os.getpgid(os.getppid())}").touch()
    return genome[0]

ludoforge.optimize(fitness, generations=10**6, threads=1, out="out")
"""
    env = CLEAN | {"LUDOFORGE_PROGRAM": str(PROGRAM), "TMPDIR": str(tmp_path)}
    with subprocess.Popen([PYTHON, "-c", script], cwd=tmp_path, env=env, stderr=subprocess.PIPE) as process:
        assert b"evaluations" in process.stderr.readline()
        group = eventually(lambda: next(tmp_path.glob("group-*"), None)).name.removeprefix("group-")
        assert len(members_of(group)) == 3
        process.send_signal(ending)

    eventually(lambda: not members_of(group))
    assert (tmp_path / "out/results.json").exists() == (ending == signal.SIGINT)


def members_of(group):
    """The live processes of a group. An orphan stays a zombie where nothing reaps it."""
    listed = (line.split() for line in run("ps", "-eo", "pgid=,stat=").splitlines())
    return [state for found, state in listed if found == group and not state.startswith("Z")]


def test_a_client_sends_the_programs_bundle_and_extends_a_job(client, cluster):
    game = cluster.folder / "game"
    (game / "données").mkdir(parents=True)
    (game / "données/assets").write_bytes(os.urandom(2_500_000))
    (game / "mine.py").write_text(EVALUATORS)
    (game / "mine.py").chmod(0o755)
    (game / "données/link").symlink_to(game / "mine.py")
    (game / "operator.toml").write_bytes((cluster.folder / "data/access/operator.toml").read_bytes())
    code = {"bundle": game, "command": f"{PYTHON} données/link plain"}

    (cluster.folder / "job.toml").write_text(
        "kind = 'custom'\ngenerations = 1\ncustom.params.code = 'len(os.listdir())'"
    )
    job = client.wait(client.submit(cluster.folder / "job.toml", **code))
    assert job.best_fitness == 2
    assert cluster.client("submit", "job.toml", "--bundle=game", f"--command={job.command}")["bundle"] == job.bundle
    assert ask(client, "any", "os.path.getsize('données/assets')", [0], **code) == [{"fitness": 2_500_000}]
    assert client.workers()[0]["bundle_bytes"] // 2_500_000 == 1

    assert client.wait(client.extend(job, generations=3)).generations == 3
    with pytest.raises(ludoforge.ClusterError, match="runs no evaluator"):
        client.submit(probe(1, 1, 0), **code)
    with pytest.raises(TypeError, match="together"):
        client.submit(probe(1, 1, 0), bundle=game)

    (game / "film").touch()
    os.truncate(game / "film", 500_000_000)
    with pytest.raises(ValueError, match="the limit is 500 MB.*film"):
        client.submit(cluster.folder / "job.toml", **code)
    (game / "outside").symlink_to(cluster.folder / "job.toml")
    with pytest.raises(ValueError, match="outside: .* leaves the bundle's folder"):
        client.submit(cluster.folder / "job.toml", **code)


def test_the_package_and_the_program_ignore_what_git_does(cluster):
    cluster.coordinator()
    (cluster.folder / "job.toml").write_text("kind = 'custom'")
    game = cluster.folder / "repository/game"
    for folder in ".", "a", "b.c", "a/a", "a/b.c", "b.c/a":
        (game / folder).mkdir(parents=True, exist_ok=True)
        for name in "b", "ab", "a.c", "#", "!", "- ", "]":
            (game / folder / name).touch()
    run("git", "init", "--quiet", game.parent)
    names = [
        "a",
        "b",
        "game",
        "*",
        "**",
        "*.c",
        "a*",
        "?",
        "[a-b]",
        "[!a]",
        "[]-]*",
        "[",
        "#",
        r"\#",
        r"\!",
        "b  ",
        r"-\ ",
    ]

    choose = random.Random(1).choice
    for _ in range(20):
        for folder in game.parent, game, game / "a":
            paths = ["/".join(choose(names) for _ in range(choose([1, 1, 2, 3]))) for _ in range(4)]
            lines = [choose(["", "", "!"]) + choose(["", "", "/"]) + path + choose(["", "", "/"]) for path in paths]
            # A bundle's own folder is never ignored, and it must not be empty.
            (folder / ".gitignore").write_text("\n".join([*lines, "!/game", "!.gitignore"]))

        by_git = run("git", "ls-files", "-z", "--others", "--exclude-per-directory=.gitignore", cwd=game)
        assert sorted(list_folder(game)) == sorted(by_git.split("\0")[:-1])
        submitted = cluster.client("submit", "job.toml", f"--bundle={game}", "--command=true")
        assert submitted["bundle"] == Bundle.of_folder(game, "true").name
