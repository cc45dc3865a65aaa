import dataclasses
import functools
import json
import shutil
import subprocess
import sys
import threading
from pathlib import Path

import pytest

import zogrid

TWO = {"scenario": "two-user", "budget": 40}


def shed(p, first=5.0, copies: int = 1):
    """Meets the target of two-user exactly. The optimum has first=6."""
    p([[first, 10 - first]] * copies)
    return [first, 10 - first]


def answers(results):
    return {run["label"]: run["x"] for run in results["runs"]}


def python(text):
    """Run a script that has no guard around its top level, and return its last line."""
    Path("study.py").write_text(text)
    ended = subprocess.run([sys.executable, "study.py"], capture_output=True, text=True)
    return (ended.stdout or ended.stderr).splitlines()[-1]


def test_functions_and_built_ins_are_compared_under_their_labels():
    label = 'a, "b" \\ é'
    results = zogrid.compare(alg=[
        shed, zogrid.Method(shed, label, first=6, copies=3), zogrid.Method("zoceg", "slow", step=0.01), "zosqp"], **TWO)
    runs = {run["label"]: run for run in results["runs"]}
    assert list(runs) == ["shed", label, "slow", "zosqp"]
    assert (runs["shed"]["x"], runs[label]["solved_at"], runs["slow"]["settings"]["step"]) == ([5, 5], 3, "0.01")
    assert not list(Path().iterdir())
    assert answers(zogrid.compare(alg={"one": functools.partial(shed, first=7), "two": lambda p: [6, 4]}, **TWO)) == {
        "one": [7, 3], "two": [6, 4]}
    assert answers(zogrid.run(alg=shed, label="mine", param={"first": 7}, **TWO)) == {"mine": [7, 3]}


def test_a_function_is_tuned_and_its_file_runs_without_this_process(program):
    Path("saved").mkdir()
    tuned = zogrid.tune(shed, search={"first": (1, 9)}, label="mine", trials=13, runs=1, save="saved/tuned.toml", **TWO)
    assert tuned.method.settings["first"] == pytest.approx(6, abs=0.5) and "first" in repr(tuned)
    found = answers(zogrid.run(alg=tuned, **TWO))
    assert found["mine"][0] == tuned.method.settings["first"]
    shutil.move("saved", "moved")
    assert answers(json.loads(subprocess.check_output([program, "compare", "moved/tuned.toml", "-json"]))) == found


def test_a_count_is_searched_in_whole_numbers():
    tuned = zogrid.tune(zogrid.Method(shed, first=6, copies=7), search={"copies": (1, 9)}, trials=5, runs=1, **TWO)
    assert tuned.method.settings["copies"] in range(1, 7)


def test_a_parameter_may_have_the_name_of_a_built_in_setting():
    def mine(p, step=2.0):
        return shed(p, step)

    assert zogrid.tune(mine, search={"step": (1, 9)}, trials=4, runs=1, **TWO).method.settings["step"] > 4
    assert answers(zogrid.run(alg=mine, step=6, **TWO)) == {"mine": [6, 4]}


def test_a_tuned_function_keeps_the_settings_that_it_was_tuned_with():
    def mine(p, first=5.0, step=0.0):
        return shed(p, first + step)

    tuned = zogrid.tune(mine, search={"first": (1, 7)}, step=2, trials=7, runs=1, **TWO)
    assert answers(zogrid.run(alg=tuned, **TWO))["mine"][0] == tuned.method.settings["first"] + 2


def test_numbers_that_no_finite_float_holds_arrive_whole():
    def mine(p, key=0, cap=1.0):
        return [key - 2**63, min(cap, 4)]

    assert answers(zogrid.run(alg=zogrid.Method(mine, key=2**63 + 6, cap=float("inf")), **TWO)) == {"mine": [6, 4]}


def test_steps_have_the_labels_as_they_were_given():
    labels = ["+momentum", "'quoted", "NA"]
    results = zogrid.compare(alg=dict.fromkeys(labels, "zosqp"), export=True, **TWO)
    assert list(results.steps()["method"].unique()) == labels


def test_a_built_in_is_tuned():
    tuned = zogrid.tune("zoceg", label="tuned", scenario="two-user", budget=400, trials=5, runs=1)
    [run] = zogrid.run(alg=tuned, **TWO)["runs"]
    assert (run["label"], run["settings"]["step"]) == ("tuned", tuned["tuned"][0]["settings"]["step"])


def test_a_function_is_ranked_on_the_suite():
    ranking = zogrid.bench(lambda p: p.start, label="idle", track="exact", out="results")
    ranks = {record["label"]: record["rank"] for record in ranking.records()}
    assert ranks["idle"] > ranks["zosqp"] and Path("results/ranking/report.html").exists()


def test_faults_are_named():
    with pytest.raises(zogrid.Error, match="shed has no parameter 'frist': it has first, copies"):
        zogrid.tune(shed, search={"frist": (1, 9)})
    with pytest.raises(zogrid.Error, match="shed has no parameter 'frist'"):
        zogrid.run(alg=shed, param={"frist": 6}, **TWO)
    with pytest.warns(zogrid.TestbedWarning, match="nothing was searched"):
        zogrid.tune(shed, runs=1, **TWO)
    with pytest.raises(zogrid.Error, match="(?s)ZeroDivisionError.*test_methods.py"):
        zogrid.run(alg=lambda p: 1 / 0, **TWO)
    with pytest.raises(zogrid.Error, match="before any point was recommended"):
        zogrid.run(alg=lambda p: min([[6, 4]] * 99, key=lambda x: p(x)[0]), **TWO)
    with pytest.raises(zogrid.Error, match="must return its answer x"):
        zogrid.run(alg=lambda p: ([6, 4], 25.2), **TWO)
    lock = threading.Lock()
    with pytest.raises(zogrid.Error, match="cannot be sent.*lock.*inside the function"):
        zogrid.run(alg=lambda p: lock, **TWO)
    with pytest.raises(zogrid.Error, match="5 is no method"):
        zogrid.compare(alg=[shed, 5])


def test_a_script_or_a_notebook_needs_no_guard_and_no_module():
    Path("weights.txt").write_text("4")
    Path("helper.py").write_text("def twice(x):\n    return 2 * x\n")
    assert python(f"""
import abc, dataclasses, enum, functools, typing, xml.dom.minidom
import numpy as np, helper, zogrid
open("starts", "a").write("x")

class Pair(typing.NamedTuple):
    a: float
    b: float = 0

class Mode(enum.Enum):
    UP = 1
    def sign(self):
        return self.value

class Base(abc.ABC):
    __slots__ = ("unused",)
    @abc.abstractmethod
    def answer(self): ...
    @staticmethod
    def three():
        return fibonacci(4)

@dataclasses.dataclass
class Solver(Base):
    pair: Pair
    seen: list = dataclasses.field(default_factory=list)
    @property
    def answer(self):
        return [helper.twice(super().three()) + self.pair.b, self.pair.a * Mode.UP.sign()]

@functools.lru_cache(maxsize=None)
def fibonacci(n):
    return n if n < 2 else fibonacci(n - 1) + fibonacci(n - 2)

CALLS, SCALE = 0, np.ones(2)
def count():
    global CALLS
    CALLS += 1

def make(solver):
    def mine(p):
        print("chatter", xml.dom.minidom.parseString("<a/>"), count())
        pair = Pair(float(open("weights.txt").read()))
        return CALLS * SCALE * dataclasses.replace(solver, pair=pair).answer
    return mine

results = zogrid.compare(alg=[make(Solver(Pair(0))), "zosqp"], out="results", **{TWO})
print(results["runs"][0]["x"], open("starts").read())
""") == "[6, 4] x"


def test_a_folder_resumes_with_the_same_function_and_refuses_an_edited_one():
    study = f"""
import helper, zogrid
WORDS = {{"a", "b", "c"}}
def mine(p):
    open("runs", "a").write("x")
    return [helper.FIRST + len(WORDS) * ("a" in {{"a", "b"}}), 4]
zogrid.compare(alg=[mine], out="results", **{TWO})
print(open("runs").read())
"""
    Path("helper.py").write_text("FIRST = 3")
    assert python(study) == python("# moved down\n" + study) == "x"
    assert "was edited" in python(study.replace(", 4]", ", 5]"))
    Path("helper.py").write_text("FIRST = 3.5")
    assert "was edited" in python(study)


def test_global_generators_follow_the_seed():
    @dataclasses.dataclass
    class Draw:
        def __call__(self, p):
            import numpy
            return 5 + numpy.random.rand(2)

    first, again = ([run["x"] for run in zogrid.run(alg=Draw(), runs=2, **TWO)["runs"]] for _ in range(2))
    assert first == again and first[0] != first[1]
