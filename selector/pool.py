"""Worker processes that outlive each other's crashes, and never outlive their parent.

`multiprocessing` would run the caller's script again in each worker, unless it has a `__main__` guard, and
one crash would break its whole pool. These are plain child processes that take pickles on standard input.
"""

import gc
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from functools import partial
from typing import IO, Any, Self, TypeVar

T = TypeVar("T")
R = TypeVar("R")
Arrivals = Callable[[bool], list[tuple[int, T]]]
"""The items that have come since the last call, with their indices. Told to wait, it gives none only at the end."""
Work = Callable[[Arrivals[T]], Iterable[tuple[int, R]]]

_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class Pool:
    """Up to `count` workers, each started when first needed."""

    def __init__(self, count: int) -> None:
        self._threads = ThreadPoolExecutor(count)
        self._workers = [_Worker() for _ in range(count)]

    def map(self, work: Callable[[T], R], items: Sequence[T], lost: Callable[[T], R]) -> list[R]:
        """A result for each item, in order. A worker takes one at a time."""
        results = dict(self.stream(partial(one_by_one, work), items, lost))
        return [results[index] for index in range(len(items))]

    def stream(
        self,
        work: Work[T, R],
        items: Sequence[T],
        lost: Callable[[T], R],
        share: Callable[[T], float] = lambda _: 1,
    ) -> Iterator[tuple[int, R]]:
        """Each item's index and result, as they come. `work` must pickle.

        A worker is given items until their shares add up to 1, and more as it ends some. When it dies, those
        that it held are tried one by one, and one that kills a worker again is `lost`.
        """
        unsent = deque(enumerate(items))
        results: queue.SimpleQueue[tuple[int, R] | BaseException] = queue.SimpleQueue()

        def attend(worker: _Worker) -> None:
            try:
                while unsent:
                    for index in worker.run(work, unsent, share, results.put):
                        if worker.run(work, deque([(index, items[index])]), share, results.put):
                            results.put((index, lost(items[index])))
            except BaseException as error:
                results.put(error)

        attending = [self._threads.submit(attend, worker) for worker in self._workers[: len(items)]]
        for _ in items:
            if isinstance(result := results.get(), BaseException):
                raise result
            yield result
        wait(attending)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        for worker in self._workers:
            worker.dismiss()
        self._threads.shutdown()
        for worker in self._workers:
            worker.stop()


def one_by_one(work: Callable[[T], R], arrivals: Arrivals[T]) -> Iterator[tuple[int, R]]:
    while some := arrivals(True):
        for index, item in some:
            yield index, work(item)


class _Worker:
    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._dismissed = False
        self._lock = threading.Lock()

    def run(
        self,
        work: Work[T, R],
        unsent: deque[tuple[int, T]],
        share: Callable[[T], float],
        deliver: Callable[[tuple[int, R]], None],
    ) -> list[int]:
        """Until none is left; or until the process dies, and then the indices of those that it held."""
        held: dict[int, float] = {}

        def more() -> list[tuple[int, T]]:
            some = []
            with suppress(IndexError):  # Other workers take from it too.
                while sum(held.values()) < 1:
                    some.append(unsent.popleft())
                    held[some[-1][0]] = share(some[-1][1])
            return some

        process = self._process or self._start()
        assert process.stdin and process.stdout
        try:
            some = more()
            _send(work, process.stdin)
            while held:
                if some:
                    _send(some, process.stdin)
                index, result = pickle.load(process.stdout)
                del held[index]
                deliver((index, result))
                some = more()
            _send([], process.stdin)
        except (EOFError, OSError, pickle.UnpicklingError):
            self.stop()
        return list(held)

    def dismiss(self) -> None:
        """From any thread: the job in hand ends, and no other starts."""
        with self._lock:
            self._dismissed = True
            if process := self._process:
                process.kill()

    def stop(self) -> None:
        process, self._process = self._process, None
        if process:
            with suppress(OSError), process:
                process.kill()

    def _start(self) -> "subprocess.Popen[bytes]":
        paths = os.pathsep.join(path or os.curdir for path in sys.path)
        with self._lock:
            if self._dismissed:
                raise RuntimeError("The pool is closed.")
            self._process = process = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | _ONE_THREAD | {"PYTHONPATH": paths},
                start_new_session=True,  # Ctrl+C is for the parent, which ends its workers.
            )
        assert process.stdout
        if not process.stdout.readline():
            raise RuntimeError(f"A worker process could not be started with {sys.executable}.")
        return process


def _send(message: object, pipe: IO[bytes]) -> None:
    pipe.write(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))
    pipe.flush()


def _serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(100_000)  # The work is mostly allocation, and leaves little cyclic garbage.
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # What a library prints must not pass for an answer.
    # A work, lists of items for it, and an empty list.
    messages: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def arrivals(wait: bool) -> list[tuple[int, Any]]:
        some: list[tuple[int, Any]] = messages.get() if wait or not messages.empty() else []
        return some

    def listen(orders: IO[bytes]) -> None:
        try:
            while True:
                messages.put(pickle.load(orders))
        except EOFError:
            os._exit(0)  # The parent has gone.
        except BaseException:
            sys.excepthook(*sys.exc_info())
            os._exit(1)

    threading.Thread(target=listen, args=(os.fdopen(os.dup(0), "rb"),), daemon=True).start()
    answers.write(b"ready\n")
    answers.flush()
    with suppress(BrokenPipeError):
        while True:
            for answer in messages.get()(arrivals):
                _send(answer, answers)


if __name__ == "__main__":
    _serve()
