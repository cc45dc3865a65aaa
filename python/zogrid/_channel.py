"""The optimiser's side of the protocol: lines of JSON, and binary frames."""

from __future__ import annotations

import contextlib
import json
import os
import struct
import weakref
from typing import IO, Any, Dict

import numpy as np

from ._errors import Array, BudgetSpent, Error, InvalidPoint
from ._program import Program

PROTOCOL = 1
QUERY, VALUES, RECOMMEND = 1, 2, 3
HEADER = struct.Struct("<III")
DOUBLE = np.dtype("<f8")

Message = Dict[str, Any]


def line(**message: object) -> bytes:
    return json.dumps(message).encode() + b"\n"


class Channel:
    """A conversation with the testbed: with a program that this process started, or else with its parent."""

    def __init__(self, incoming: IO[bytes], outgoing: IO[bytes], program: Program | None = None) -> None:
        self._incoming, self._outgoing, self._program = incoming, outgoing, program
        self.attached = program is None
        self.why_closed = ""
        self.result: Message | None = None
        _channels.add(self)

    def ask(self, request: bytes) -> Array | Message:
        """Send a request, and return the answer: a frame's numbers in a row, or a message."""
        if self.why_closed:
            raise Error(self.why_closed)
        try:
            try:
                self._outgoing.write(request)
                self._outgoing.flush()
            except OSError:
                pass  # the testbed has ended, and reading will say why
            head = self._incoming.read(HEADER.size)
            if len(head) == HEADER.size and head[0] == VALUES:
                _, rows, columns = HEADER.unpack(head)
                numbers: Array = np.empty(rows * columns, DOUBLE)
                if self._incoming.readinto(numbers) == numbers.nbytes:  # type: ignore[attr-defined]
                    return numbers
            message = self._parse(head + self._incoming.readline())
        except BaseException:
            self.abandon("the run was interrupted, and is not stored")  # an answer may be half read
            raise
        if message["type"] == "rejected":
            raise InvalidPoint(message["message"])
        if message["type"] == "refused":
            raise BudgetSpent(f"the query does not fit the budget, of which {message['remaining']} is left")
        return message

    def request(self, request: bytes) -> Message:
        """Ask what is never answered by a frame."""
        answer = self.ask(request)
        assert isinstance(answer, dict)
        return answer

    def _parse(self, text: bytes) -> Message:
        message: Message = {"type": "end"}
        if text.endswith(b"\n"):
            try:
                message = json.loads(text)
            except ValueError:
                raise Error(f"the program does not speak zogrid's protocol: it printed {text[:200]!r}") from None
        if message["type"] not in ("result", "end"):
            return message
        self.why_closed = "the problem is closed"
        if message.pop("type") == "result":
            self.result = message
        error = self._program.wait() if self._program else None
        if error or not self.result:
            error = error or Error("the testbed closed the connection")
            self.why_closed = f"the run has ended: {error}"
            raise error
        return {"type": "result"}

    def finish(self, fault: BaseException | None = None) -> None:
        """End the run: well, as failed by the optimiser's exception, or unstored after an interrupt."""
        if self.why_closed:
            return
        if isinstance(fault, (KeyboardInterrupt, GeneratorExit)):
            self.abandon("the run was interrupted, and is not stored")
            return
        if isinstance(fault, BudgetSpent) or isinstance(fault, SystemExit) and not fault.code:
            fault = None
        last = line(type="error", message=f"{type(fault).__name__}: {fault}") if fault else line(type="done")
        if self.attached:
            self._outgoing.write(last)
            self.abandon("the problem is closed")
        elif fault:
            with contextlib.suppress(Error):  # it would hide the exception that caused it
                self.ask(last)
        else:
            self.ask(last)

    def abandon(self, why: str) -> None:
        self.why_closed = self.why_closed or why
        if self._program:
            self._program.stop()
        elif self.attached:
            with contextlib.suppress(OSError):
                self._outgoing.close()


_channels: weakref.WeakSet[Channel] = weakref.WeakSet()


def _disown() -> None:
    for channel in _channels:
        channel.why_closed = "the problem belongs to the process that opened it: open one in each worker"
        channel._program = None


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown)
