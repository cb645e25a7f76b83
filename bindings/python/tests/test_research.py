import pickle
from concurrent.futures import ThreadPoolExecutor

import colgen
import gymnasium
import numpy as np
import pytest
from colgen.envs import FastEnv, PaperEnv
from gymnasium.utils.env_checker import check_env


def play(env, seed, pick):
    features, info = env.reset(seed=seed)
    steps = []
    while not steps or not any(steps[-1][2:4]):
        features, reward, terminated, truncated, info = env.step(pick(info, len(steps)))
        steps.append((features.tolist(), reward, terminated, truncated, info["master"]))
    return steps


@pytest.mark.parametrize("name", ["colgen/Paper-v0", "colgen/Fast-v0"])
def test_an_environment_passes_gymnasiums_checks_on_any_instance(name, any_kind):
    check_env(gymnasium.make(name, instances=any_kind).unwrapped)


@pytest.mark.parametrize("kind", [PaperEnv, FastEnv])
def test_an_episode_repeats_from_its_seed_also_in_a_pickled_copy(kind, small, any_kind):
    env = kind([small, any_kind])
    envs = [env, env, pickle.loads(pickle.dumps(env))]
    first, *others = (play(it, 5, lambda _, number: 3 * number % env.action_space.n) for it in envs)
    assert others == [first, first]


def test_the_papers_episode_ends_at_the_lp_value_of_a_run(small):
    *steps, last = play(PaperEnv(small), 1, lambda *_: 1)
    assert {step[1] for step in steps} <= {-1, 0, 1} and last[1] > 1 and last[2]
    assert last[4] == pytest.approx(colgen.solve(small, method="paper").report["root_bound"])


def test_the_fast_engines_rule_earns_about_minus_one(small):
    steps = play(FastEnv(small), 1, lambda info, _: info["rule"])
    assert sum(step[1] for step in steps) == pytest.approx(-1, abs=0.3) and steps[-1][2]
    assert steps[-1][4] == pytest.approx(colgen.solve(small, method="root").report["root_bound"])


def test_an_environment_refuses_what_it_cannot_do(small):
    env = PaperEnv(small)
    with pytest.raises(gymnasium.error.ResetNeeded):
        env.step(0)
    play(env, 1, lambda *_: 1)
    with pytest.raises(colgen.InputError, match="reset"):
        env.step(0)
    with pytest.raises(ValueError, match="no action 5"):
        env.step(5)
    with pytest.raises(colgen.InputError, match="has no plan"):
        PaperEnv(colgen.read(small.to_json().encode(), capacity=1)).reset()


@pytest.mark.parametrize("method", ["paper", "root", "full"])
def test_no_pruning_and_no_pricer_changes_the_bound(any_kind, method):
    random = np.random.default_rng(1)
    own = [
        {"pruning": lambda network: np.zeros(len(network.tails), dtype=bool)},
        {"pruning": lambda network: random.random(len(network.tails)) < 0.4},
        {"pricer": lambda network: random.integers(1, len(network.duals), (20, 3))},
    ]
    expected = colgen.solve(any_kind, method=method, policy="exact").report
    for function in own:
        report = colgen.solve(any_kind, method=method, **function).report
        assert report["policy"] == "own"
        field = "cost" if method == "full" else "root_bound"
        assert report[field] == pytest.approx(expected[field])


def test_the_network_is_in_the_instances_units():
    instance = colgen.read(
        b"Name,x,y,Demand,Opens,Closes,Service\nDepot,0,0,,6:00,18:00,\nA,30,0,2,,,5\nB,30,40,3,,,7\n", capacity=9
    )
    seen = []
    colgen.solve(instance, method="paper", pricer=seen.append)
    network = seen[0]
    arc = np.flatnonzero((network.tails == 1) & (network.heads == 2))[0]
    assert network.costs == pytest.approx(instance.distances()[network.tails, network.heads])
    assert network.duals == pytest.approx([0, 60, 100])
    assert network.reduced_costs == pytest.approx(network.costs - network.duals[network.heads])
    assert network.resources[arc] == pytest.approx([45, 3, 0])


def test_the_columns_of_a_pricer_enter_the_master(small):
    best = colgen.solve(small)
    paths = [[small.ids.index(id) + 1 for id in route] for route in best.plan]
    values = []

    def pricer(network):
        values.append(network.duals[1:].sum())
        return [paths[0] + paths[0], *paths]

    colgen.solve(small, method="paper", columns=100, pricer=pricer)
    assert values[0] > best.cost >= values[1] - 1e-6


@pytest.mark.parametrize(
    ("own", "message"),
    [
        ({"pruning": lambda network: [True]}, "booleans"),
        ({"pruning": lambda network: np.flatnonzero(network.costs >= 0)}, "booleans"),
        ({"pricer": lambda network: [[0, 1, 0]]}, "without node 0"),
    ],
)
def test_a_function_that_answers_wrongly_ends_the_run_with_the_cause(small, own, message):
    with pytest.raises(ValueError, match=message):
        colgen.solve(small, method="paper", **own)


def test_a_race_has_a_row_for_each_run(small):
    entrants = {"mine": lambda network: network.reduced_costs < 0, "be2": "be2"}
    table = colgen.race({"small": small}, entrants, seeds=[1, 2], method="paper")
    assert table[["policy", "seed"]].values.tolist() == [["mine", 1], ["mine", 2], ["be2", 1], ["be2", 2]]
    assert table.root_bound.tolist() == pytest.approx([table.root_bound[0]] * 4)


def test_an_environment_refuses_another_thread(small):
    env = gymnasium.make("colgen/Paper-v0", instances=small, render_mode=None)
    env.reset(seed=1)
    with ThreadPoolExecutor(1) as pool, pytest.raises(RuntimeError, match="belongs to the thread"):
        pool.submit(env.step, 0).result()


def test_a_pruning_goes_without_locks_which_would_renumber_its_nodes(small):
    with pytest.raises(colgen.InputError, match="without locks"):
        colgen.solve(small, start=colgen.solve(small), lock=[1], pruning=lambda network: network.reduced_costs < 0)
