import numpy as np
import pytest
import scipy.optimize

import zogrid

LIVE = {"case": 33, "scenario": "solar", "profile": "cloudy", "budget": 20, "interval": "10m"}
OPTIMUM = [6, 4]  # of two-user


def spent(p):
    return p.budget - p.remaining


def functions(p, kind):
    if kind == "for_scipy":
        arguments = p.for_scipy()
        return arguments["fun"], lambda x: -arguments["constraints"][0]["fun"](x)
    adapter = p.for_solver()
    return adapter.objective, adapter.constraints


@pytest.mark.parametrize("kind", ["for_scipy", "for_solver"])
@pytest.mark.parametrize("options, queries", [({"case": 33}, 1), ({"case": 33, "noise": 0.1}, 3), (LIVE, 3)])
def test_asking_again_is_a_new_query_unless_the_answer_is_certain(kind, options, queries):
    with zogrid.open(**options) as p:
        objective, constraints = functions(p, kind)
        seen = {(objective(p.start), constraints(p.start)[0]) for _ in range(3)}
        assert len(seen) == spent(p) == queries


@pytest.mark.parametrize("kind", ["for_scipy", "for_solver"])
def test_a_live_reading_is_never_an_old_one(kind):
    with zogrid.open(**LIVE) as p:
        now = p(np.tile(p.start, (3, 1)))[1][2]
    with zogrid.open(**LIVE) as p:
        objective, constraints = functions(p, kind)
        objective(p.start)
        p(p.start)
        np.testing.assert_allclose(constraints(p.start), now)


@pytest.mark.parametrize("unit_box", [False, True])
@pytest.mark.parametrize("method, distance", [("SLSQP", 1e-4), ("trust-constr", 1e-2), ("COBYLA", 1e-3), ("Nelder-Mead", 1e-2)])
@pytest.mark.filterwarnings("ignore:delta_grad == 0")
def test_scipys_methods_find_the_optimum(method, distance, unit_box):
    with zogrid.open(scenario="two-user") as p:
        answer = p.for_solver(unit_box=unit_box, weight=5).scipy(method)
    assert answer.tolist() == p.results["runs"][0]["x"] == pytest.approx(OPTIMUM, abs=distance)


@pytest.mark.parametrize("method", "SLSQP trust-constr COBYLA Nelder-Mead Powell L-BFGS-B TNC BFGS CG".split())
@pytest.mark.filterwarnings("ignore:delta_grad == 0")
def test_a_spent_budget_ends_scipy_quietly(method, capfd):
    with zogrid.open(case=33, budget=150, noise=1e-12) as p:
        p.for_solver(radius=1e-5).scipy(method)
    run = p.results["runs"][0]
    assert run["queries"] > 150 - 65 and run["x"] != p.start.tolist() and not run.get("error")
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("algorithm", ["LN_COBYLA", "LD_SLSQP", "LD_MMA", "GN_DIRECT", "LN_AUGLAG", "LD_AUGLAG", "GN_MLSL"])
def test_nlopts_algorithms_find_the_optimum(algorithm):
    pytest.importorskip("nlopt")
    with zogrid.open(scenario="two-user", budget=2000) as p:
        p.for_solver(weight=5).nlopt(algorithm)
    assert p.results["runs"][0]["x"] == pytest.approx(OPTIMUM, abs=0.01)


@pytest.mark.parametrize("algorithm", ["LN_COBYLA", "LN_BOBYQA", "LD_SLSQP", "LD_LBFGS", "GN_ISRES", "LN_AUGLAG", "GD_MLSL"])
def test_a_spent_budget_ends_nlopt(algorithm):
    pytest.importorskip("nlopt")
    with zogrid.open(case=33, budget=100) as p:
        p.for_solver(unit_box=True).nlopt(algorithm)
    assert p.results["runs"][0]["stop"] == "budget"


def test_solvers_that_know_one_function():
    with zogrid.open(scenario="two-user", budget=900) as p:
        a = p.for_solver(weight=5)
        scipy.optimize.differential_evolution(a.penalized, a.bounds, seed=p.seed, tol=0)
    assert p.results["runs"][0]["stop"] == "budget" and p.results["runs"][0]["gap"] < 1e-2

    cmaes = pytest.importorskip("cmaes")
    with zogrid.open(scenario="two-user", budget=500) as p:
        a = p.for_solver(unit_box=True, weight=5)
        search = cmaes.CMA(a.x0, 0.3, seed=p.seed)  # which knows nothing of the box
        while True:
            search.tell([(x, a.penalized(x)) for x in (search.ask() for _ in range(search.population_size))])
    assert p.results["runs"][0]["solved_at"]


def test_a_point_outside_is_clipped_and_led_back():
    with zogrid.open(scenario="two-user") as p:
        a = p.for_solver(weight=8)
        assert a.objective([-5, 10]) == a.objective([0, 10]) == pytest.approx(36)
        assert a.penalized([-5, 10]) == pytest.approx(36 + 8 * 0.5**2)
        assert a.penalized([0, 5]) == pytest.approx(13 + 8 * 5)
        assert spent(p) == 2 and a.recommended.tolist() == [0, 10]


def test_differences_stay_in_the_box_and_share_a_batch():
    with zogrid.open(scenario="two-user") as p:
        a = p.for_solver(unit_box=True)
        np.testing.assert_allclose(a.gradient([1, 0]), [10 * 4, 10 * 1.6], rtol=1e-5)
        np.testing.assert_allclose(a.jacobian([1, 0]), [[-10, -10]], rtol=1e-5)
        assert spent(p) == 3


def test_a_failed_point_is_worse_than_any_and_never_recommended(simulator):
    with zogrid.open(blackbox=simulator) as p:
        a = p.for_solver()
        with pytest.raises(zogrid.PointFailed):
            a.objective([0])
        assert a.objective([0.25]) == 4 < a.objective([0]) < np.inf
    assert p.results["runs"][0]["x"] == [0.25]


def test_the_solvers_own_choice_stands():
    with zogrid.open(scenario="two-user") as p:
        a = p.for_solver(unit_box=True)
        a.recommend([0.5, 0.5])
        a.objective([0.6, 0.4])
    assert p.results["runs"][0]["x"] == [5, 5]


def test_a_second_solver_improves_on_the_first():
    with zogrid.open(scenario="two-user") as p:
        a = p.for_solver()
        assert a.scipy("SLSQP", maxiter=1) != pytest.approx(OPTIMUM, abs=0.1)
        assert a.scipy("COBYLA") == pytest.approx(OPTIMUM, abs=1e-3)


def test_recommend_serves_as_a_callback_that_gets_keywords():
    with zogrid.open(scenario="two-user", budget=900) as p:
        a = p.for_solver(weight=5)
        scipy.optimize.differential_evolution(a.penalized, a.bounds, seed=p.seed, tol=0, callback=a.recommend)
    assert p.results["runs"][0]["gap"] < 1e-2


def test_a_spent_budget_ends_a_solver_that_expects_no_exception():
    with zogrid.open(scenario="two-user", budget=30) as p:
        a = p.for_solver()
        scipy.optimize.direct(a.penalized, a.bounds)
    assert (p.results["runs"][0]["stop"], p.results["runs"][0]["queries"]) == ("budget", 30)


def test_an_unknown_setting_of_nlopt_is_named():
    pytest.importorskip("nlopt")
    with zogrid.open(scenario="two-user") as p, pytest.raises(zogrid.Error, match="no setting 'xtol'"):
        p.for_solver().nlopt("LN_COBYLA", xtol=1)
