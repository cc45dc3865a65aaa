import json
import platform

import pytest
import scipy

import scipy_entrants
import zogrid
from conftest import ROOT


@pytest.mark.parametrize("solver, track, kind, name", [
    ("slsqp", "exact", {"scenario": "solar"}, "exact-solar-33-1"), ("cobyla", "live", {}, "live-solar-cloudy-33-1")])
def test_a_shipped_result_is_what_the_script_gives(solver, track, kind, name):
    shipped = json.loads((ROOT / f"cli/internal/suite/builtin/outside/zogrid-1_scipy-{solver}.json").read_text())
    if (shipped["outside"], "x86_64") != (f"SciPy {scipy.__version__}", platform.machine()):
        pytest.skip(f"the results are those of {shipped['outside']} on x86_64")
    suite = scipy_entrants.Suite("zogrid-1")
    with zogrid.open(**next(problem for problem in suite.tracks[track] if problem.items() >= kind.items())) as p:
        scipy_entrants.SOLVERS[solver](p, **next(suite.candidates(solver, track)))
    [outcome], run = [outcome for outcome in shipped["outcomes"] if outcome["problem"] == name], p.results["runs"][0]
    if track == "live":  # the last digits of a power flow differ between processors, and a live path follows them
        assert run["live"]["regret"] == pytest.approx(outcome["error"], rel=0.25)
    else:
        assert [level["at"] for level in run["reached"]] == outcome["reached"]
