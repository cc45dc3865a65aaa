"""An outside model for zogrid's methods: three generators that must cover 1 MW and their losses.

    testbed -alg zosqp -blackbox "python3 examples/python/simulator.py"
"""

from __future__ import annotations

import zogrid


def simulate(output_mw: list[float]) -> tuple[float, list[float]]:
    cost = sum(price * mw**2 for price, mw in zip((1, 2, 4), output_mw))
    delivered_mw = sum(mw - 0.05 * mw**2 for mw in output_mw)
    return cost, [1 - delivered_mw]


if __name__ == "__main__":
    # With optimum=..., the testbed would report the gap too.
    zogrid.run_simulator(simulate, lower=[0, 0, 0], upper=[1, 1, 1], constraint_count=1)
