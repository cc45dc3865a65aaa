"""What a query from Python costs, beside a bare round trip of its bytes through a pipe.

    go build ./cmd/testbed && ZOGRID_TESTBED=./testbed python3 python/benchmark.py [ROUNDS]

The measurements alternate, and figures are medians over the rounds. It needs `cat`.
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

CALLS = 50  # per round, which is short so that most rounds escape other programs


def microseconds(action: Callable[[int], object], calls: int) -> float:
    began = time.perf_counter()
    for call in range(calls):
        action(call)
    return (time.perf_counter() - began) / calls * 1e6


def main(rounds: int) -> None:
    single, batched = (zogrid.open(case=141, budget=10**9) for _ in range(2))
    # A point and a forward difference on each of its 168 coordinates.
    points = single.clip(single.start + 1e-6 * np.eye(len(single.start) + 1, len(single.start)))
    rows, payload = list(points), bytes(12 + points[0].nbytes)
    with single, batched, subprocess.Popen(["cat"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as echo:
        assert echo.stdin and echo.stdout
        there, back = echo.stdin.fileno(), echo.stdout.fileno()
        times = [(
            microseconds(lambda _: os.write(there, payload) and os.read(back, len(payload)), CALLS),
            microseconds(lambda call: single(rows[call % len(rows)]), CALLS),
            microseconds(lambda _: batched(points), 1) / len(points),
        ) for _ in range(rounds)]
    pipe, query, batch = map(statistics.median, zip(*times))
    run = batched.results.records()[0]
    in_go = run["timings_black_box_seconds"] / run["queries"] * 1e6
    print(f"bare round trip   {pipe:6.2f} µs")
    print(f"one query         {query:6.2f} µs, {statistics.median(query / pipe for pipe, query, _ in times):.2f} round trips")
    print(f"point of a batch  {batch:6.2f} µs, {batch - in_go:.2f} µs more than the black box's mean of {in_go:.2f} µs in Go")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 1000)
