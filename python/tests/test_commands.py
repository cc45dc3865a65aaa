import datetime
from pathlib import Path

import numpy as np
import pandas
import pytest

import zogrid
from zogrid._options import flags
from zogrid._program import find_program

PNG = b"\x89PNG"


def test_keywords_become_flags():
    assert flags({
        "instance_seed": range(1, 3), "budget": 1e6, "noise": np.array([0, 1e-3]), "average": False, "case": Path("a b.m"),
        "param": {"a": 1, "b": 0.5}, "interval": datetime.timedelta(minutes=1), "step": None,
    }) == ["-instance-seed=1,2", "-budget=1000000", "-noise=0,0.001", "-average=false", "-case=a b.m",
           "-param=a=1", "-param=b=0.5", "-interval=60.000000s"]
    assert flags({
        "day_seed": range(1, 21), "from_": "10:00", "switch": ["11:00 open 6-7", "12:00 close 6-7"],
        "search": {"eta": (1e-3, 1.0)},
    }) == ["-day-seed=1-20", "-from=10:00", "-switch=11:00 open 6-7", "-switch=12:00 close 6-7", "-search=eta=0.001:1"]


def test_the_program_is_found_or_missed_clearly(program, monkeypatch):
    monkeypatch.setenv("ZOGRID_TESTBED", "nowhere")
    with pytest.raises(zogrid.Error, match="ZOGRID_TESTBED is 'nowhere'"):
        zogrid.pf()
    monkeypatch.delenv("ZOGRID_TESTBED")
    Path("testbed").symlink_to(program)
    monkeypatch.setenv("PATH", str(Path.cwd()))
    bundled = Path(zogrid.__file__).with_name("bin")
    assert Path(find_program()).parent == (bundled if bundled.exists() else Path.cwd())


def test_a_comparison_gives_records_and_figures():
    results = zogrid.compare(alg=["zoceg", "zosqp"], scenario="two-user", runs=3, budget=400)
    table = pandas.DataFrame(results.records())
    assert table.groupby("label").seed.apply(list).to_dict() == {"zoceg": [1, 2, 3], "zosqp": [1, 2, 3]}
    assert table[table.label == "zosqp"].objective.to_list() == pytest.approx([25.2] * 3)
    assert set(table.scenario) == {"two-user"} and len(pandas.DataFrame(results.summary())) == 2
    assert "zosqp" in repr(results)
    assert [figure._repr_png_()[:4] for name, figure in results.figures().items() if name.endswith("gap")] == [PNG]
    assert not list(Path().iterdir())


def test_labels_stay_text_in_a_notebook():
    with zogrid.open(scenario="two-user", label="<b>") as p:
        pass
    assert "<td>&lt;b&gt;</td>" in p.results._repr_html_()


def test_some_failed_runs_warn_and_all_raise():
    with pytest.warns(zogrid.TestbedWarning, match="1 of 2 runs failed"):
        assert len(zogrid.compare(alg=["zosqp", "exec:false"], scenario="two-user").records()) == 2
    with pytest.raises(zogrid.Error, match="exit status 1"):
        zogrid.run(alg="exec:false", scenario="two-user")


def test_power_flow():
    solved = zogrid.pf(case=33)
    assert solved["losses_mw"] == pytest.approx(0.20267713, abs=1e-8)  # Baran and Wu's feeder, by MATPOWER
    assert pandas.DataFrame(solved.records()).vm_pu.min() == pytest.approx(0.91309048, abs=1e-8)
    assert solved.figure().png.startswith(PNG)
    with pytest.raises(zogrid.Error, match="no solution|converge"):
        zogrid.pf(case=33, scale=10)


def test_the_suite_resumes_and_is_ranked():
    def attempt(most):
        for count, p in enumerate(zogrid.suite("exact", out="results", label="idle")):
            if count == most:
                break
            p.recommend(p.start)
        return count

    attempt(2)
    assert len(list(Path("results").iterdir())) == 2
    with pytest.warns(zogrid.TestbedWarning, match="2 runs were already stored"):
        attempt(None)
    ranked = zogrid.rank("results", track="exact")
    assert "idle" in repr(ranked)
    ranking = pandas.DataFrame(ranked.records()).set_index("label")
    assert ranking["rank"]["idle"] > ranking["rank"]["zosqp"]
    with pytest.raises(zogrid.Error, match="the suite fixes budget"):
        next(zogrid.suite(budget=5))
