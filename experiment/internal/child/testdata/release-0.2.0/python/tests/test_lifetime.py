import os
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import zogrid

MINE = {"scenario": "two-user", "out": "results", "label": "mine"}


def stored():
    return sorted((run["label"], run["seed"], run["stop"]) for run in zogrid.report("results", into="report")["runs"])


def children(pid):
    return [int(word) for word in subprocess.run(["pgrep", "-P", str(pid)], capture_output=True).stdout.split()]


def alive(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True).stdout
    return bool(state) and b"Z" not in state


def solve(**options):
    with zogrid.open(**{**MINE, **options}) as p:
        p.recommend([6, 4])


def test_runs_share_a_folder_with_built_ins():
    solve()
    solve(seed=7)
    zogrid.run(scenario="two-user", alg="zosqp", out="results")
    solve(label="../<other>")
    assert [run[:2] for run in stored()] == [("../<other>", 1), ("mine", 1), ("mine", 7), ("zosqp", 1)]


def test_a_stored_run_is_replaced_only_if_failed_or_on_request():
    with pytest.raises(ZeroDivisionError), zogrid.open(**MINE) as p:
        1 / 0
    assert "ZeroDivisionError" in p.results["runs"][0]["error"]
    solve()
    with pytest.raises(zogrid.AlreadyStored, match="replace"):
        solve()
    with pytest.warns(zogrid.TestbedWarning, match="no point was recommended"):
        zogrid.open(**MINE, replace=True).close()
    assert [run["solved_at"] for run in zogrid.report("results")["runs"]] == [None]


def test_a_forgotten_problem_is_stored_and_a_repeated_cell_starts_again():
    first = zogrid.open(**MINE)
    second = zogrid.open(**MINE)
    with pytest.raises(zogrid.Error, match="opened again"):
        first([0, 0])
    second.recommend([6, 4])
    del second
    assert not children(os.getpid())
    assert stored() == [("mine", 1, "finished")]


@pytest.mark.parametrize("ending, stop", [("", "finished"), ("1 / 0", "failed")])
def test_a_script_that_never_closes(ending, stop):
    subprocess.run([sys.executable, "-c", f"import zogrid; p = zogrid.open(**{MINE}); p.recommend([6, 4]); {ending}"])
    assert stored() == [("mine", 1, stop)]


def test_an_interrupt_stores_nothing(script):
    with pytest.raises(KeyboardInterrupt), zogrid.open(**MINE):
        raise KeyboardInterrupt
    # This simulator presses Ctrl-C in the middle of a query.
    p = zogrid.open(out="results", blackbox=script(f"""
import json, os, signal, sys, time
input()
print('{{"type":"problem","lower":[0],"upper":[1],"constraint_count":0}}', flush=True)
for line in sys.stdin:
    if json.loads(line)["points"] == [[1]]:
        os.kill({os.getpid()}, signal.SIGINT)
        time.sleep(600)
    print('{{"type":"values","objectives":[0]}}', flush=True)
"""))
    with pytest.raises(KeyboardInterrupt):
        p([1])
    with pytest.raises(zogrid.Error, match="interrupted"):
        p([0])
    assert not children(os.getpid()) and not list(Path("results").iterdir())


@pytest.mark.parametrize("cell", [
    f"p = zogrid.open(**{MINE}); p([1, 1]); open('ready', 'w'); time.sleep(600)",
    "zogrid.compare(scenario='two-user', alg='exec:sh -c \"touch ready; sleep 600\"', timeout='1h', out='elsewhere')",
])
def test_nothing_outlives_a_killed_kernel(cell, eventually):
    with subprocess.Popen([sys.executable, "-c", f"import time, zogrid; {cell}"]) as kernel:
        eventually(Path("ready").exists)
        [testbed] = children(kernel.pid)
        family = [testbed, *children(testbed)]
        kernel.send_signal(signal.SIGKILL)
        eventually(lambda: not any(map(alive, family)))
    assert not list(Path().glob("results/*"))


def test_a_forked_worker_leaves_the_run_alone():
    cell = f"""
import os, zogrid
with zogrid.open(**{MINE}) as p:
    if os.fork():
        os.wait()
        p.recommend([6, 4])
"""
    subprocess.run([sys.executable, "-c", cell], check=True)
    assert zogrid.report("results")["runs"][0]["solved_at"] == 0


def test_a_batch_too_large_for_a_message_fails_the_run():
    with zogrid.open(scenario="two-user") as p, pytest.raises(zogrid.Error, match="too large"):
        p(np.zeros((2_000_000, 2)))


def test_a_run_is_the_same_however_its_options_are_spelt():
    first = zogrid.open(**MINE)
    first.recommend([1, 1])
    with zogrid.open(seed=1, **dict(reversed(MINE.items()))) as second:
        second.recommend([6, 4])
    with pytest.raises(zogrid.Error, match="opened again"):
        first([0, 0])
    assert stored() == [("mine", 1, "finished")]


def test_a_problem_that_was_never_used_does_not_take_the_place_of_a_run():
    zogrid.open(**MINE)
    with zogrid.open(**MINE) as problem:
        problem.recommend([6, 4])
    assert stored() == [("mine", 1, "finished")]


def test_a_spent_budget_ends_only_its_own_block():
    with zogrid.open(scenario="two-user", budget=1) as small:
        with pytest.raises(zogrid.BudgetSpent), zogrid.open(scenario="two-user"):
            small([[1, 1], [2, 2]])
