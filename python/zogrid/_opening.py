"""The two ways to a problem: start the testbed, or be started by it."""

from __future__ import annotations

import io
import os
import sys
import weakref
from pathlib import Path

from ._channel import Channel
from ._inputs import Inputs
from ._options import flags
from ._problem import Problem
from ._program import Program

_storing: weakref.WeakValueDictionary[tuple[str, ...], Channel] = weakref.WeakValueDictionary()


def open(**options: object) -> Problem:
    """Start a run on the problem that the options of `testbed run` describe.

    With out, the run is stored in that folder under its label when it is closed.
    replace=True lets it take the place of a stored run of the same label, problem and seed.
    """
    inputs = Inputs.beside(options.get("out"))
    export = inputs.export(options.get("export"))
    given: dict[str, object] = {**inputs.with_networks(options), "export": export}
    arguments = ["serve", *flags(given)]
    key = (os.getcwd(), *sorted(flags({"seed": 1, **given, "replace": None, "export": None})))
    if earlier := _storing.get(key):  # a cell that is run again
        earlier.abandon("the same run was opened again")
    program = Program(arguments)
    channel = Channel(program.output, program.input, program)
    if options.get("out"):
        _storing[key] = channel
    try:
        problem = Problem(channel, options, inputs, export)
        program.pass_on_warnings()
    except BaseException:
        channel.abandon("the problem could not be opened")
        raise
    return problem


def attach() -> Problem:
    """Return the problem of the testbed that started this program, with -alg "exec:python3 mine.py".

    From here on, all that is printed goes to stderr, where it cannot disturb the protocol.
    """
    incoming, outgoing = io.FileIO(os.dup(0), "r"), io.FileIO(os.dup(1), "w")
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    with Path(os.devnull).open("rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    return Problem(Channel(incoming, outgoing), {})
