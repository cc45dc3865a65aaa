"""These run against Gymnasium if it is installed, and else against the few names below."""

import importlib
import importlib.util
import sys
import types

import numpy as np
import pytest

import zogrid

REAL = importlib.util.find_spec("gymnasium") is not None
DAY = {"case": 33, "budget": 12, "interval": "10m", "noise": 1e-4}


class Env:
    def __class_getitem__(cls, _):
        return cls

    def reset(self, *, seed=None):
        if seed is not None:
            self.np_random = np.random.default_rng(seed)


def box(low, high, shape=None, dtype=None):
    return types.SimpleNamespace(low=low, high=high, shape=shape or low.shape)


@pytest.fixture
def live_env(monkeypatch):
    if not REAL:
        names = types.SimpleNamespace
        monkeypatch.setitem(sys.modules, "gymnasium", names(
            Env=Env, spaces=names(Box=box), error=names(ResetNeeded=RuntimeError), register=lambda *_, **__: None))
    return importlib.import_module("zogrid.gym").LiveEnv


def episode(env, seed):
    """Ask each of the 8 sites for twice its reactive power, which raises the voltages."""
    steps = [env.reset(seed=seed)]
    while len(steps) < DAY["budget"]:
        steps.append(env.step(2 * env.action_space.high * (np.arange(16) >= 8)))
    return steps


def test_rewards_add_up_to_the_testbeds_score(live_env):
    env = live_env(**{**DAY, "noise": 0}, out="results", label="agent")
    (observation, first), *steps = episode(env, 3)
    assert observation.shape == env.observation_space.shape == (34,)
    assert [(terminated, truncated) for _, _, terminated, truncated, _ in steps] == [(False, False)] * 10 + [(False, True)]
    results = zogrid.report("results")
    [run], price = results.records(), results["live"]["price"]
    assert (run["label"], run["seed"], run["grey_box"]) == ("agent", 3, True)
    assert steps[-1][4]["run"]["live_regret"] == run["live_regret"] and run["live_mean_violation"] > 0
    total = first["objective"] + price * first["violation"] - sum(step[1] for step in steps)
    assert total / 12 == pytest.approx(run["live_mean_objective"] + price * run["live_mean_violation"])
    with pytest.raises(Exception, match="call reset"):
        env.step(env.action_space.low)


def test_a_seed_repeats_an_episode(live_env):
    env = live_env(**DAY)
    rewards = [[step[1] for step in episode(env, seed)[1:]] for seed in (1, 1, 2)]
    assert rewards[0] == rewards[1] != rewards[2]
    if REAL:
        registered = sys.modules["gymnasium"].make("zogrid/Live-v0", **DAY)
        importlib.import_module("gymnasium.utils.env_checker").check_env(registered.unwrapped)


def test_a_static_problem_is_refused(live_env):
    with pytest.raises(zogrid.Error, match="needs a live problem"):
        live_env(scenario="two-user", profile=None)


def test_under_a_delay_an_action_takes_one_step_and_its_reward_comes_late(live_env):
    prompt, late = (episode(live_env(**{**DAY, "noise": 0}, delay=delay), 1) for delay in ("0s", "20m"))
    assert [step[-1]["reading_step"] for step in late] == [0, 0, *range(10)] and late[-1][3]
    np.testing.assert_allclose([step[0] for step in late[2:]], [step[0] for step in prompt[:-2]])
    np.testing.assert_allclose([step[1] for step in late[3:]], [step[1] for step in prompt[1:-2]])
    assert late[-1][4]["run"]["live_regret"] == pytest.approx(prompt[-1][4]["run"]["live_regret"])


def test_the_reward_tells_nothing_of_meters_that_the_agent_lacks(live_env):
    env = live_env(**{**DAY, "noise": 0}, meters=[2])
    *steps, last = episode(env, 1)
    assert len(env.names.measurements) == len(last[0]) < 4
    assert not any(step[-1]["violation"] for step in steps) and last[4]["run"]["live_mean_violation"] > 0
