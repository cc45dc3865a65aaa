"""What a query from Python costs, beside a bare round trip of its bytes through a pipe.

    go build ./cmd/testbed && ZOGRID_TESTBED=./testbed python3 python/benchmark.py [ROUNDS]

The measurements alternate. On a busy machine only the medians mean anything. It needs `cat`.
"""

from __future__ import annotations

import os
import statistics
import subprocess
import sys
import time
from typing import Callable

import numpy as np

import zogrid

CALLS = 100  # in each round


def timed(action: Callable[[int], object], calls: int, microseconds: list[float]) -> None:
    for call in range(calls):
        began = time.perf_counter()
        action(call)
        microseconds.append((time.perf_counter() - began) * 1e6)


def main(rounds: int) -> None:
    single, batched = (zogrid.open(case=141, budget=10**9) for _ in range(2))
    # A point and a forward difference on each of its 168 coordinates.
    points = single.clip(single.start + 1e-6 * np.eye(len(single.start) + 1, len(single.start)))
    rows, payload = list(points), bytes(12 + points[0].nbytes)
    trips: list[float] = []
    queries: list[float] = []
    batches: list[float] = []
    with single, batched, subprocess.Popen(["cat"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as echo:
        assert echo.stdin and echo.stdout
        there, back = echo.stdin.fileno(), echo.stdout.fileno()
        for _ in range(rounds):
            timed(lambda _: os.write(there, payload) and os.read(back, len(payload)), CALLS, trips)
            timed(lambda call: single(rows[call]), CALLS, queries)
            timed(lambda _: batched(points), 3, batches)
    run = batched.results.records()[0]
    in_go = run["timings_black_box_seconds"] / run["queries"] * 1e6
    print(f"the black box in Go, in the mean: {in_go:.2f} µs a point of a batch")
    averages: dict[str, Callable[[list[float]], float]] = {"median": statistics.median, "mean": statistics.fmean}
    for name, average in averages.items():
        trip, query, point = average(trips), average(queries), average(batches) / len(points)
        print(f"{name:6}  bare round trip {trip:.1f} µs; a query {query:.1f} µs, or {query / trip:.2f} trips;"
              f" a point of a batch {point:.2f} µs, or {point - in_go:.2f} more than in Go")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 300)
