"""Worker processes for slow jobs. One that crashes or overruns is replaced, and all end with the server.

`concurrent.futures` cannot stop a single job, and one crash breaks its whole pool.
"""

import asyncio
import gc
import multiprocessing
import os
import queue
import signal
import threading
import traceback
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from multiprocessing.connection import Connection
from typing import Any, ParamSpec, TypeVar

from selector.errors import SelectorError
from selector.web.limits import Limits
from selector.web.problems import HttpError

P = ParamSpec("P")
T = TypeVar("T")

_SPAWN = multiprocessing.get_context("spawn")  # A fork would inherit DuckDB's threads, and the port.
_BUSY = (503, "busy", "The server has too much work waiting. Try again shortly.")


class WorkerError(RuntimeError):
    """A job failed by a fault of the program's own."""


class Workers:
    """Up to `count` processes, started when first needed, that take jobs in the order they came."""

    def __init__(self, count: int, seconds: float, limits: Limits) -> None:
        self._seconds, self._limits, self._room = seconds, limits, count + limits.queue
        self._threads = ThreadPoolExecutor(count)
        self._all = [_Worker() for _ in range(count)]
        self._idle: queue.LifoQueue[_Worker] = queue.LifoQueue()  # The last one used is the warmest.
        for worker in self._all:
            self._idle.put(worker)
        self._jobs = 0

    async def __call__(self, function: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> T:
        """Call a module-level function in a worker. Its arguments and its result must pickle."""
        if self._jobs >= self._room:
            raise HttpError(*_BUSY)
        self._jobs += 1
        try:
            job = self._threads.submit(self._run, partial(function, *args, **kwargs))
            answer = asyncio.wrap_future(job)
            await asyncio.wait([answer], timeout=self._limits.wait_s)
            if job.cancel():  # It has not started.
                raise HttpError(*_BUSY)
            result: T = await answer
            return result
        finally:
            self._jobs -= 1

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        for worker in self._all:
            worker.close()

    def _run(self, job: Callable[[], Any]) -> Any:
        worker = self._idle.get()
        try:
            return worker.run(job, self._seconds)
        finally:
            self._idle.put(worker)


class _Worker:
    def __init__(self) -> None:
        self._running: tuple[multiprocessing.process.BaseProcess, Connection] | None = None
        self._closed = False

    def run(self, job: Callable[[], Any], seconds: float) -> Any:
        try:
            pipe = self._pipe()
            pipe.send(job)
            if not pipe.poll(seconds):
                self._stop()
                said = f"The work was stopped at its limit of {seconds:g} s. Ask for less in one request."
                raise HttpError(422, "too_much_work", said)
            failed, result = pipe.recv()
        except (EOFError, OSError):
            self._stop()
            raise HttpError(503, "worker_lost", "The process doing this work ended. Try again.") from None
        if failed:
            raise result
        return result

    def close(self) -> None:
        self._closed = True
        if running := self._running:
            running[0].kill()

    def _pipe(self) -> Connection:
        if self._closed:
            raise EOFError
        if not self._running or not self._running[0].is_alive():
            self._stop()
            ours, theirs = _SPAWN.Pipe()
            process = _SPAWN.Process(target=_serve, args=(theirs,), daemon=True)
            process.start()
            theirs.close()
            self._running = process, ours
            ours.recv()  # Starting does not count against the job's time.
        return self._running[1]

    def _stop(self) -> None:
        if self._running:
            (process, pipe), self._running = self._running, None
            process.kill()
            process.join()
            pipe.close()


def _serve(pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C reaches the whole group; the server ends us.
    gc.set_threshold(100_000)  # The work is mostly allocation, and leaves little cyclic garbage.
    threading.Thread(target=_end_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        pipe.send("ready")
        while True:
            pipe.poll(None)
            try:
                pipe.send((False, pipe.recv()()))
            except SelectorError as error:
                pipe.send((True, error))
            except Exception:
                pipe.send((True, WorkerError(traceback.format_exc())))


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
