import copy
import os
import pickle
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import zogrid
from test_problem import cost


@pytest.fixture(autouse=True)
def frequent_switches():
    before = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    yield
    sys.setswitchinterval(before)


def test_threads_get_their_own_answers():
    points = np.random.default_rng(1).uniform(0, 10, (400, 2))
    with zogrid.open(scenario="two-user") as p, ThreadPoolExecutor(8) as pool:
        def ask(i):
            p.recommend([6, 4])
            return p(points[i])[0] if i % 2 else p([points[i]] * 3)[0][2]
        np.testing.assert_allclose(list(pool.map(ask, range(400))), cost(points.T))
    assert p.results["runs"][0]["queries"] == 800 == p.budget - p.remaining


def test_measurements_belong_to_their_point_while_other_threads_ask():
    with zogrid.open(case=33) as p, ThreadPoolExecutor(8) as pool:
        def ask(share):
            p(p.start)
            _, g, w = p.measure(share * p.upper)
            return g[0] - (w[0] - p.structure().limits[0].bound)
        assert not any(pool.map(ask, np.linspace(0, 1, 200)))


def test_threads_spend_one_budget_to_the_last_query():
    with zogrid.open(scenario="two-user", budget=101) as p, ThreadPoolExecutor(4) as pool:
        list(pool.map(p, np.ones((200, 2))))
    assert (p.results["runs"][0]["queries"], p.results["runs"][0]["stop"]) == (101, "budget")


@pytest.mark.parametrize("end, words", [("close", "closed"), ("discard", "discarded")])
def test_a_thread_may_end_the_run_under_the_others(end, words):
    p, asking = zogrid.open(scenario="two-user", budget=1e9), threading.Event()

    def ask():
        while p(np.ones((500, 2))):
            asking.set()

    with ThreadPoolExecutor(3) as pool:
        workers = [pool.submit(ask) for _ in range(3)]
        assert asking.wait(60)
        getattr(p, end)()
        for worker in workers:
            with pytest.raises(zogrid.Error, match=words):
                worker.result(60)


def test_a_problem_is_not_pickled_and_a_copy_is_the_same_run():
    with zogrid.open(scenario="two-user") as p:
        for thing in p, p.measure, p.for_scipy()["fun"], p.for_solver().penalized:
            with pytest.raises(TypeError, match="open one in each worker"):
                pickle.dumps(thing)
        assert copy.deepcopy({"p": p})["p"] is copy.copy(p) is p


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_fork_during_another_threads_query_is_told_what_to_do():
    cell = """
import os, signal, threading, zogrid
p, results = zogrid.open(scenario="two-user", budget=1e9), zogrid.run(scenario="two-user", budget=500)
def ask():
    while True:
        p([1, 1])
threading.Thread(target=ask, daemon=True).start()
for _ in range(3):
    if not os.fork():
        signal.alarm(60)
        try:
            p([1, 1])
        except zogrid.Error as error:
            raise SystemExit(error)
    os.wait()
assert p([0, 0])[0] == 0 and results.figures()
"""
    ended = subprocess.run([sys.executable, "-c", cell], capture_output=True, text=True)
    assert (ended.returncode, ended.stderr.count("open one in each worker")) == (0, 3), ended.stderr
