"""What each method of SciPy and NLopt must be given. Neither is imported until it is asked for."""

from __future__ import annotations

import contextlib
from typing import TYPE_CHECKING, Any, Callable, Mapping

import numpy as np

from ._errors import Array, BudgetSpent, Error

if TYPE_CHECKING:
    from ._adapter import Adapter

_SCIPY_METHODS = "SLSQP trust-constr COBYLA Nelder-Mead Powell L-BFGS-B TNC BFGS CG".split()


def run_scipy(adapter: Adapter, method: str, options: Mapping[str, object]) -> None:
    from scipy.optimize import minimize

    if method.lower() not in map(str.lower, _SCIPY_METHODS):
        raise Error(f"the adapter runs SciPy's {', '.join(_SCIPY_METHODS)}, and not {method!r}")
    arguments = _scipy_arguments(adapter, method.lower())
    arguments["options"].update(options)
    if adapter.problem.remaining > 0:
        with contextlib.suppress(BudgetSpent):
            minimize(**{"x0": adapter.x0, **arguments}, method=method)


def _scipy_arguments(adapter: Adapter, method: str) -> dict[str, Any]:
    """SciPy's constraints are feasible at or above 0. Its own limits on effort are raised to the budget."""
    budget, constrained = adapter.problem.remaining, adapter.problem.constraint_count > 0
    if method in ("slsqp", "trust-constr"):
        slack = {"type": "ineq", "fun": lambda x: -adapter.constraints(x), "jac": lambda x: -adapter.jacobian(x)}
        return {
            "fun": adapter.objective, "jac": adapter.gradient, "bounds": adapter.bounds, "callback": adapter.recommend,
            "constraints": [slack] * constrained,
            "options": {"maxiter": budget, **({"ftol": 1e-10} if method == "slsqp" else {})},
        }
    if method == "cobyla":
        return _cobyla_arguments(adapter)
    if method in ("nelder-mead", "powell"):
        return {"fun": adapter.penalized, "bounds": adapter.bounds, "options": {"maxiter": budget, "maxfev": budget + 1}}
    return {"fun": adapter.penalized, "jac": adapter.penalized_gradient,
            "options": {"maxfun" if method == "tnc" else "maxiter": budget},
            "bounds": adapter.bounds if method in ("l-bfgs-b", "tnc") else None}


def _cobyla_arguments(adapter: Adapter) -> dict[str, Any]:
    """COBYLA steps outside any bounds, where clipping puts kinks in its model. So it moves angles, whose sines span the box."""
    middle, half = (adapter.upper + adapter.lower) / 2, (adapter.upper - adapter.lower) / 2
    count = adapter.problem.constraint_count

    def at(angles: Array, function: Callable[[Array], float | Array], spent: float | Array) -> float | Array:
        try:
            return function(middle + half * np.sin(angles))
        except BudgetSpent:  # its Fortran would print a complaint; on flat values it soon stops
            return spent

    slack = {"type": "ineq", "fun": lambda angles: -at(angles, adapter.constraints, np.zeros(count))}
    return {
        "fun": lambda angles: at(angles, adapter.objective, 0.0), "constraints": [slack] * bool(count),
        "x0": np.arcsin(np.clip((adapter.x0 - middle) / np.where(half > 0, half, 1), -1, 1)),
        "options": {"maxiter": adapter.problem.remaining, "rhobeg": 0.5, "tol": 1e-5},
    }


def run_nlopt(adapter: Adapter, algorithm: str, settings: Mapping[str, float]) -> None:
    import nlopt

    if not str(algorithm).startswith(("LN_", "LD_", "GN_", "GD_")) or not hasattr(nlopt, algorithm):
        raise Error(f"NLopt has no algorithm {algorithm!r}: give a name such as 'LN_COBYLA'")
    solver = nlopt.opt(getattr(nlopt, algorithm), len(adapter.x0))
    if unknown := [name for name in settings if not hasattr(solver, f"set_{name}")]:
        raise Error(f"NLopt has no setting {unknown[0]!r}: name one of its setters, as in xtol_rel=1e-6")
    if "AUGLAG" in algorithm or "MLSL" in algorithm:  # NLopt 2.7 crashes Python when it picks their inner solver itself
        inner = nlopt.opt(nlopt.LD_MMA if algorithm[1] == "D" else nlopt.LN_BOBYQA, len(adapter.x0))
        inner.set_xtol_rel(1e-6)
        solver.set_local_optimizer(inner)
    raised: list[BaseException] = []

    def guarded(function: Callable[..., float]) -> Callable[..., float]:
        """NLopt's bindings lose an exception that passes through them."""
        def call(*arguments: Array) -> float:
            try:
                return 0.0 if raised else function(*arguments)
            except BaseException as fault:
                raised.append(fault)
                solver.force_stop()
                return 0.0
        return call

    def constraints(values: Array, x: Array, slopes: Array) -> float:
        values[:] = adapter.constraints(x)
        if slopes.size:
            slopes[:] = adapter.jacobian(x)
        return 0.0

    def objective(x: Array, slopes: Array) -> float:
        answer = value(x)
        if slopes.size:
            slopes[:] = gradient(x)
        return answer

    value, gradient = adapter.objective, adapter.gradient
    if adapter.problem.constraint_count:
        refusal: type[Exception] = getattr(nlopt, "invalid_argument", ValueError)  # by its version
        try:
            solver.add_inequality_mconstraint(guarded(constraints), np.full(adapter.problem.constraint_count, 1e-8))
        except (ValueError, refusal):  # the algorithm takes no constraints
            value, gradient = adapter.penalized, adapter.penalized_gradient
    solver.set_min_objective(guarded(objective))
    # Points that were asked before are free, so the budget alone might never stop it.
    most = 2 * adapter.problem.remaining + 1
    defaults = {"lower_bounds": adapter.lower, "upper_bounds": adapter.upper, "xtol_rel": 1e-10, "maxeval": most}
    for name, setting in {**defaults, **settings}.items():
        getattr(solver, f"set_{name}")(setting)
    nlopt.srand(adapter.problem.seed)
    try:
        solver.optimize(adapter.x0)
    except nlopt.RoundoffLimited:
        pass
    except Exception:
        if not raised:
            raise
    if raised and not isinstance(raised[0], BudgetSpent):
        raise raised[0]
