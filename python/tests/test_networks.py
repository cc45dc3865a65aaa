"""These run against pandapower if it is installed, and else against the few names below."""

import gc
import importlib
import importlib.util
import json
import subprocess
import sys
import types
from pathlib import Path

import pandas
import pytest

import zogrid

REAL = importlib.util.find_spec("pandapower") is not None


class pandapowerNet(dict):
    __getattr__ = dict.__getitem__


def to_json(net):
    def table(frame):
        text = frame.to_json(orient="split")
        return {"_module": "pandas.core.frame", "_class": "DataFrame", "_object": text, "orient": "split"}

    tables = {name: table(value) if isinstance(value, pandas.DataFrame) else value for name, value in net.items()}
    return json.dumps({"_module": "pandapower.auxiliary", "_class": "pandapowerNet", "_object": tables})


def create(kind):
    def add(net, **row):
        net[kind] = pandas.DataFrame([*net.get(kind, pandas.DataFrame()).to_dict("records"), {"in_service": True, **row}])
    return add


@pytest.fixture
def pandapower(monkeypatch):
    if not REAL:
        monkeypatch.setitem(sys.modules, "pandapower", types.SimpleNamespace(
            to_json=to_json, create_bus=create("bus"), create_load=create("load"), create_ext_grid=create("ext_grid"),
            create_line_from_parameters=create("line"),
            create_empty_network=lambda name: pandapowerNet(name=name, version="3.0.0", sn_mva=1, f_hz=50),
            runpp=lambda net, **_: net.update(converged=True, res_bus=pandas.DataFrame({"vm_pu": [1.0, 0.9]}))))
    return importlib.import_module("pandapower")


def feeder(pandapower, load_mw=0.9):
    """Draws 0.9 MW through 0.1 p.u. of resistance, so that V·(1 − V) = 0.09, and V = 0.9."""
    net = pandapower.create_empty_network(name="my/feeder")
    for _ in range(2):
        pandapower.create_bus(net, vn_kv=10)
    pandapower.create_ext_grid(net, bus=0, vm_pu=1)
    pandapower.create_line_from_parameters(
        net, from_bus=0, to_bus=1, length_km=1, r_ohm_per_km=10, x_ohm_per_km=1e-6, c_nf_per_km=0, max_i_ka=1)
    pandapower.create_load(net, bus=1, p_mw=load_mw, q_mvar=0)
    return net


def test_a_network_is_solved_as_it_is_at_the_call(pandapower):
    net = feeder(pandapower)
    solved = zogrid.pf(case=net)
    net.load.loc[0, "p_mw"] = 0.475
    assert [solved.records()[1]["vm_pu"], zogrid.pf(case=net).records()[1]["vm_pu"]] == pytest.approx([0.9, 0.95])
    gc.collect()
    assert solved.figure().png and not list(Path().iterdir())


def test_the_same_network_gives_the_same_problem_and_its_results_stand_alone(pandapower, program):
    first = zogrid.run(case=feeder(pandapower), alg="zosqp", out="results")
    net = feeder(pandapower)
    pandapower.runpp(net, numba=False, init="flat")
    assert zogrid.run(case=net, alg="zosqp", out="results")["runs"] == first["runs"], "read, and not made again"
    with zogrid.open(case=net, out="results", label="mine") as p:
        p.recommend(p.start)
    assert len(zogrid.report("results")["problems"]) == len(list(Path("results/inputs").iterdir())) == 1
    command = json.loads(Path("results/experiment.json").read_text())["command"]
    assert json.loads(subprocess.check_output([program, *command, "-json"]))["runs"][0]["x"] == first["runs"][0]["x"]


def test_networks_of_one_name_stay_apart(pandapower):
    results = zogrid.compare(case=[feeder(pandapower), feeder(pandapower, 0.8), 33], alg="zosqp", budget=300)
    assert len({record["case"] for record in results.records()}) == len(results.summary()) == 3


def test_another_mapping_is_refused():
    with pytest.raises(zogrid.Error, match="case is a dict"):
        zogrid.pf(case={"bus": []})
