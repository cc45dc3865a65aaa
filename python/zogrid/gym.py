# mypy: allow-subclassing-any
"""A live problem as a Gymnasium environment. Importing this module needs Gymnasium, and registers zogrid/Live-v0."""

from __future__ import annotations

import weakref
from typing import Any

import gymnasium
import numpy as np

from ._errors import Array, Error, InvalidPoint, PointFailed
from ._inputs import Inputs
from ._opening import open
from ._problem import Problem


class LiveEnv(gymnasium.Env[Array, Array]):
    """An action is x, an observation is the measurements, and the reward is minus the priced cost.

    The options are those of zogrid.open. An episode is one run, which is scored, and
    stored if there is an `out`, when it reaches its end.

    Observation and reward come from the readings that reach the agent, which may be late, noisy or of
    some meters only. info["reading_step"] says when they were taken. The true score is in info["run"] at the end.
    """

    metadata: dict[str, Any] = {"render_modes": []}

    def __init__(self, render_mode: None = None, **options: object) -> None:
        if render_mode is not None:
            raise Error("the environment does not render: store its episodes with out, and see zogrid.report")
        self._inputs = Inputs.beside(options.get("out"))  # a network is taken as it is now
        self._options = self._inputs.with_networks({"scenario": "solar", "profile": "cloudy", **options})
        self._problem: Problem | None = None
        self._discard: weakref.finalize | None = None
        self._price = 0.0
        sample = open(**dict(self._options, out=None, export=None))
        try:
            sample.stream()
            if not sample.interval_seconds or sample.budget < 2:
                raise Error("the environment needs a live problem of two steps or more: give a profile")
            self.action_space = gymnasium.spaces.Box(sample.lower, sample.upper, dtype=np.float64)
            self.observation_space = gymnasium.spaces.Box(-np.inf, np.inf, (sample.structure().measurement_count,), np.float64)
            self.names, self.delay_steps = sample.names, sample.delay_steps
        finally:
            sample.discard()

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[Array, dict[str, Any]]:
        """Begin a run, and spend its first step on measuring the start. The options change this episode only."""
        super().reset(seed=seed)
        self.close()
        if seed is None:
            seed = int(self.np_random.integers(2**32))
        problem = self._problem = open(**dict(self._options, seed=seed) | (options or {}))
        self._discard = weakref.finalize(self, problem.discard)  # or a forgotten episode would be stored
        problem.stream()
        structure = problem.structure()
        if structure.price is None or (problem.lower.shape, (structure.measurement_count,)) != (
                self.action_space.shape, self.observation_space.shape):
            self.close()
            raise Error("the options of reset must keep the problem live, and its numbers of variables and measurements")
        self._price = structure.price
        return _apply(problem, problem.start)

    def step(self, action: Array) -> tuple[Array, float, bool, bool, dict[str, Any]]:
        """Apply the action, clipped to the box, for one interval."""
        problem = self._problem
        if not problem:
            raise gymnasium.error.ResetNeeded("no episode is running: call reset")
        if np.shape(action) != problem.lower.shape:
            raise InvalidPoint(f"the action has the shape {np.shape(action)}, and the problem has {len(problem.lower)} variables")
        try:
            observation, info = _apply(problem, problem.clip(action))
        except PointFailed:
            self.close()  # no reward would be true of a grid that has collapsed
            raise
        if problem.remaining == 0:
            self._problem = None
            problem.close()
            info["run"] = problem.results.records()[0]
        return observation, -(info["objective"] + self._price * info["violation"]), False, problem.remaining == 0, info

    def close(self) -> None:
        """Drop an episode that has not reached its end."""
        if self._discard:
            self._discard()
        self._problem = self._discard = None


def _apply(problem: Problem, x: Array) -> tuple[Array, dict[str, Any]]:
    objective, constraints, measurements = problem.measure(x)
    step = problem.budget - problem.remaining - 1
    return measurements, {"objective": objective, "violation": float(constraints.max(initial=0.0)),
                          "step": step, "reading_step": max(0, step - problem.delay_steps)}


gymnasium.register("zogrid/Live-v0", entry_point="zogrid.gym:LiveEnv")
