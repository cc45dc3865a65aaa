import numpy as np
import pytest

import zogrid

DAY = {"case": 33, "scenario": "solar", "profile": "cloudy", "budget": 12, "interval": "10m"}


def ramp(p):
    return np.outer(np.arange(12) / 12, p.upper)


def test_a_query_waits_for_its_readings():
    with zogrid.open(**DAY) as p:
        points = ramp(p)[[0, 1, 1, 1, 2]]
        prompt = p(points)[1]
    with zogrid.open(**DAY, delay="20m") as p:
        assert (p.delay_steps, p.remaining) == (2, 10)
        np.testing.assert_allclose(p(points[:2])[1], prompt[:2])
        np.testing.assert_allclose(p(points[4])[1], prompt[4], atol=1e-9)
        assert p.remaining == 3
        with pytest.raises(zogrid.BudgetSpent, match="3 is left"):
            p(points[:4])
        p(points[:3])
        assert p.remaining == 0


def test_a_stream_answers_with_earlier_readings():
    with zogrid.open(**DAY) as p:
        prompt = p(ramp(p))[1]
    with zogrid.open(**DAY, delay="20m") as p:
        p.stream()
        assert p.budget == p.remaining == 12
        late = [p(x)[1] for x in ramp(p)]
        with pytest.raises(zogrid.Error, match="earlier points"):
            p.for_solver()
    np.testing.assert_allclose(late, prompt[[0, 0, *range(10)]], atol=1e-9)


def test_names_follow_the_meters():
    with zogrid.open(**DAY, meters=[6, 18]) as p:
        assert len(p.names.variables) == len(p.lower) and not p.names.measurements
        _, g, w = p.measure(p.start)
        names = p.names
    assert len(names.constraints) == len(g) and len(names.measurements) == len(w)
    voltage = w[names.measurements.index("voltage at bus 18")]
    assert g[names.constraints.index("upper voltage at bus 18")] == pytest.approx(voltage - 1.05)


def test_lists_and_ranges_are_swept():
    results = zogrid.compare(alg="none", **DAY, day_seed=range(1, 4), delay=["0s", "10m"])
    assert len(results["runs"]) == 6 and len(results.summary()) == 2
    assert sorted((record["delay"], record["day_seed"]) for record in results.records()) == [
        (delay, day) for delay in (0, 600) for day in (1, 2, 3)]


def test_differences_are_paired_by_day():
    results = zogrid.compare(alg=["none", "droop"], **DAY, day_seed=range(1, 4))
    regrets = np.array([record["live_regret"] for record in results.records()]).reshape(3, 2)
    [difference] = results.differences()
    assert (difference["method"], difference["median"]) == ("droop", pytest.approx(np.median(regrets[:, 1] - regrets[:, 0])))


def test_steps_are_a_table():
    with zogrid.open(**DAY, export=True, label="NA") as p:
        objectives = p(ramp(p))[0]
        first = p.names.variables[0]
    steps = p.results.steps()
    np.testing.assert_allclose(steps["objective"], objectives)
    np.testing.assert_allclose(steps[first], ramp(p)[:, 0])
    assert set(steps["method"]) == {"NA"}
    assert zogrid.compare(alg=["none", "droop"], **DAY, export=True).steps().groupby("method").size().to_list() == [12, 12]
    with pytest.raises(zogrid.Error, match="export=True"):
        zogrid.run(alg="none", **DAY).steps()
