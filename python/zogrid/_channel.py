"""The optimiser's side of the protocol: lines of JSON, and binary frames."""

from __future__ import annotations

import contextlib
import io
import json
import os
import struct
import threading
import weakref
from typing import Any, Dict

import numpy as np

from ._errors import Array, BudgetSpent, Error, InvalidPoint
from ._points import DOUBLE
from ._program import Program

PROTOCOL = 1
QUERY, VALUES, RECOMMEND = 1, 2, 3
HEADER = struct.Struct("<III")
HEADER_BYTES = HEADER.size

Message = Dict[str, Any]


def line(**message: object) -> bytes:
    return json.dumps(message).encode() + b"\n"


class Channel:
    """A conversation with the testbed: with a program that this process started, or else with its parent."""

    def __init__(self, incoming: io.FileIO, outgoing: io.FileIO, program: Program | None = None) -> None:
        self._read_into, self._write, self._outgoing, self._program = incoming.readinto, outgoing.write, outgoing, program
        self.attached = program is None
        self.lock = threading.RLock()
        """Whoever asks holds it, until the answer has been copied."""
        self.why_closed = ""
        self.used = False
        """Whether a query or a recommendation has been answered."""
        self.result: Message | None = None
        self._reserve(1 << 13)
        _channels.add(self)

    def _reserve(self, count: int) -> None:
        storage: Array = np.zeros(2 + count, DOUBLE)
        self.numbers = storage[2:]
        """Begins with the numbers of the latest frame, until the next request."""
        self._answer = storage.data.cast("B")[2 * DOUBLE.itemsize - HEADER_BYTES:]

    def ask(self, request: bytes) -> Message | None:
        """Send a request, and return the message that answers it, or None if a frame does.

        The usual case is one write, one read and little else, since it is most of the cost of a query.
        """
        if self.why_closed:
            raise Error(self.why_closed)
        try:
            try:
                sent = self._write(request)
                while sent < len(request):
                    sent += self._write(memoryview(request)[sent:])
            except OSError:
                pass  # the testbed has ended, and reading will say why
            size = self._read_into(self._answer) or 0
            kind, rows, columns = HEADER.unpack_from(self._answer)
            if kind == VALUES and size == HEADER_BYTES + 8 * rows * columns:
                self.used = True
                return None
            message = self._read_rest(size)
            self.used = self.used or request[:1] in (bytes([QUERY]), bytes([RECOMMEND]))
        except BaseException as fault:
            why_closed = self.why_closed
            self.abandon("the run was interrupted, and is not stored")  # an answer may be half read
            if why_closed and isinstance(fault, (ValueError, OSError)):  # another thread has closed the streams
                raise Error(why_closed) from None
            raise
        if message and message["type"] == "rejected":
            raise InvalidPoint(message["message"])
        if message and message["type"] == "refused":
            spent = BudgetSpent(f"the query does not fit the budget, of which {message['remaining']} is left")
            spent.channel_id = id(self)
            raise spent
        return message

    def request(self, request: bytes) -> Message:
        """Ask what is never answered by a frame."""
        with self.lock:
            answer = self.ask(request)
        assert answer
        return answer

    def _read_rest(self, size: int) -> Message | None:
        if size == 0 or self._answer[0] != VALUES:
            text = bytearray(self._answer[:size])
            while size and not text.endswith(b"\n"):
                size = self._read_into(self._answer) or 0
                text += self._answer[:size]
            return self._parse(bytes(text))
        size = self._fill(size, HEADER_BYTES)
        _, rows, columns = HEADER.unpack_from(self._answer)
        if rows * columns > len(self.numbers):
            begun = self._answer[:size]
            self._reserve(rows * columns)
            self._answer[:size] = begun
        self._fill(size, HEADER_BYTES + 8 * rows * columns)
        return None

    def _fill(self, size: int, wanted: int) -> int:
        while size < wanted:
            if not (more := self._read_into(self._answer[size:])):
                self._parse(b"")  # which raises the reason for the end
            size += more or 0
        return size

    def _parse(self, text: bytes) -> Message:
        message: Message = {"type": "end"}
        if text.endswith(b"\n"):
            try:
                message = json.loads(text)
            except ValueError:
                raise Error(f"the program does not speak zogrid's protocol: it printed {text[:200]!r}") from None
        if message["type"] not in ("result", "end"):
            return message
        if self.why_closed:  # by another thread, during this request
            raise Error(self.why_closed)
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
        if isinstance(fault, (KeyboardInterrupt, GeneratorExit)) and not self.why_closed:
            self.abandon("the run was interrupted, and is not stored")
        with self.lock:
            if not self.why_closed:
                self._finish(fault)

    def _finish(self, fault: BaseException | None) -> None:
        if isinstance(fault, BudgetSpent) or isinstance(fault, SystemExit) and not fault.code:
            fault = None
        last = line(type="error", message=f"{type(fault).__name__}: {fault}") if fault else line(type="done")
        if self.attached:
            with io.BufferedWriter(self._outgoing) as whole:
                whole.write(last)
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
        channel._program, channel.lock = None, threading.RLock()  # the thread that held it was not copied


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown)
