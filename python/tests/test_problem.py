import numpy as np
import pytest
from scipy.optimize import minimize

import zogrid


def cost(x):
    """The objective of two-user, which must shed 10 kW."""
    return 0.1 * x[0] ** 2 + 2 * x[0] + 0.2 * x[1] ** 2 + 1.6 * x[1]


def test_points_and_batches_are_counted():
    with zogrid.open(scenario="two-user", budget=1e4) as p:
        f, g = p([5, 2])
        assert (type(f), f, list(g)) == (float, pytest.approx(16.5), [3])
        batch = np.random.default_rng(1).uniform(0, 10, (2, 9000)).T  # not contiguous, and more than a pipe holds
        f, g = p(batch)
        np.testing.assert_allclose(f, cost(batch.T))
        np.testing.assert_allclose(g, 10 - batch.sum(axis=1, keepdims=True), atol=1e-13)
        assert p.remaining == 999
        p.recommend([6, 4], [3.2])
        with pytest.raises(zogrid.Error, match="still open"):
            p.results
    run = p.results["runs"][0]
    assert (run["queries"], run["solved_at"], run["y"], run["grey_box"]) == (9001, 9001, [3.2], False)
    with pytest.raises(zogrid.Error, match="closed"):
        p([5, 2])


@pytest.mark.parametrize("x, words", [
    ([1, 2, 3], "x has 3 values, and the problem has 2 variables"), ([5, 11], r"x\[1\] = 11 is outside"),
    ([np.nan, 0], "NaN"), ([], "x has 0 values"), (1.0, "shape"), ([[1], [2]], "x has 1 values|shape"),
    (np.zeros((1, 1, 2)), "shape"), ("x", "numbers"), ([[1, 2], [1]], "numbers"), (np.zeros((0, 2)), "no points|shape"),
])
def test_a_bad_point_can_be_corrected(x, words):
    with zogrid.open(scenario="two-user") as p:
        for call in p, p.recommend:
            with pytest.raises(zogrid.InvalidPoint, match=words):
                call(x)
        assert p([0, 0])[0] == 0
    assert p.results["runs"][0]["queries"] == 1 == p.budget - p.remaining


def test_the_budget_ends_a_block():
    with zogrid.open(scenario="two-user", budget=3) as p:
        with pytest.raises(zogrid.BudgetSpent, match="3 is left"):
            p(np.zeros((4, 2)))
        while True:
            p(p.start)
    assert (p.results["runs"][0]["stop"], p.results["runs"][0]["queries"]) == ("budget", 3)


@pytest.mark.parametrize("options, words", [
    ({"case": "missing.m"}, "missing.m"), ({"budgt": 5}, "-budgt"), ({"scenario": "two-user", "runs": 2}, "2 runs"),
    ({"alg": "zobceg"}, "leave out alg"), ({"budget": -1}, "budget"),
    ({"scenario": "two-user", "out": __file__}, "cannot be stored"),
])
def test_bad_options(options, words):
    with pytest.raises(zogrid.Error, match=words):
        zogrid.open(**options)


def test_the_start_and_noise_are_those_of_a_built_in():
    options = {"scenario": "two-user", "seed": 5, "noise": 0.5, "budget": 4000}
    with zogrid.open(**options, param={"rate": 2}) as p:
        errors = p(np.tile(p.start, (4000, 1)))[0] - cost(p.start)
    assert p.params == {"rate": 2}
    assert errors.std() == pytest.approx(0.5, rel=0.05)
    assert p.results["runs"][0]["start"] == zogrid.run(**options)["runs"][0]["start"]


def test_the_structure_explains_the_values():
    with zogrid.open(case=33) as p:
        f, g, w = p.measure(p.start)
        known = p.structure()
        assert p(p.start)[1].shape == (1,) and p.measure([p.start] * 3)[2].shape == (3, 34)
    penalties = sum(t.weight * (w[t.measurement] - np.clip(w[t.measurement], t.low, t.high)) ** 2 for t in known.penalties)
    assert f == pytest.approx(known.quadratic @ p.start**2 + known.linear @ p.start + penalties)
    assert g[0] == w[0] - known.limits[0].bound
    assert p.results["runs"][0]["grey_box"]


def test_failed_points_and_a_crash(simulator):
    with zogrid.open(blackbox=simulator) as p:
        with pytest.raises(zogrid.PointFailed, match="1 of 2 points failed; point 1: .*ZeroDivisionError") as caught:
            p([[0.5], [0]])
        np.testing.assert_equal(caught.value.objectives, [2, np.nan])
        with pytest.raises(zogrid.Error, match="no known structure"):
            p.structure()
        assert p([1])[0] == 1
        with pytest.raises(zogrid.Error, match="exit status 3"):
            p([2])
    assert (p.results["runs"][0]["stop"], p.results["runs"][0]["queries"]) == ("failed", 4)


def test_scipy_pays_once_for_each_point():
    with zogrid.open(case=33) as p:
        result = minimize(**p.for_scipy(), method="SLSQP")
    run = p.results["runs"][0]
    assert run["stays_solved_at"] is not None
    assert result.nfev - result.nit <= run["queries"] <= result.nfev


def test_live_queries_move_the_clock():
    with zogrid.open(case=33, scenario="solar", profile="cloudy", budget=20, interval="10m") as p:
        assert p.interval_seconds == 600 and not p.start.any()
        f, g = p(np.tile(p.start, (20, 1)))
    assert len(np.unique(g[:, 0])) == 20
    assert p.results.records()[0]["live_mean_violation"] == pytest.approx(g.max(axis=1, initial=0).mean())


def test_the_same_code_runs_under_exec(script):
    command = script("""
import os, zogrid
with zogrid.attach() as p:
    os.write(1, b"chatter")
    while True:
        if p([6, 4])[0] < p.params["below"]:
            p.recommend([6, 4])
""")
    for below, solved_at in (99, 1), (0, None):
        run = zogrid.run(scenario="two-user", alg=f"exec:{command}", budget=3, param={"below": below})["runs"][0]
        assert (run["stop"], run["solved_at"]) == ("budget", solved_at)


@pytest.mark.parametrize("narrow", [np.float32, np.float16])
def test_a_narrow_copy_of_a_bound_is_that_bound(narrow):
    with zogrid.open(case=33, scenario="solar") as p:
        corners = np.array([p.lower, p.upper])
        assert (corners.astype(narrow)[1] > p.upper).any() and (corners.astype(narrow)[0] < p.lower).any()
        np.testing.assert_allclose(p(corners.astype(narrow))[0], p(corners)[0], rtol=2e-3)
        lower, upper = corners.astype(narrow)
        p(lower + narrow(1) * (upper - lower))
        p.recommend(upper)
        p.recommend(p.start)
        with pytest.raises(zogrid.InvalidPoint, match="outside"):
            p(upper * narrow(1.01))


def test_a_complex_step_is_refused():
    with zogrid.open(scenario="two-user") as p, pytest.raises(zogrid.InvalidPoint, match="complex"):
        p(np.array([1 + 1e-20j, 1]))
