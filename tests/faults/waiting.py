"""Waiting for what may never come, so that a miss is a figure in the table and not a crash."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor


def within(seconds, look, every=0.1):
    """What `look` found, or None."""
    deadline = time.monotonic() + seconds
    while not (found := look()):
        if time.monotonic() > deadline:
            return None
        time.sleep(every)
    return found


def since(began, moment):
    return None if moment is None else moment - began


def slowest(times):
    return None if None in times else max(times)


def side_by_side(trial, cases):
    """The results of `trial(case, ready)`. Starting is heavy, so `ready()` waits for the rest."""
    barrier = threading.Barrier(len(cases))

    def one(case):
        try:
            return trial(case, barrier.wait)
        except Exception:
            barrier.abort()
            raise

    with ThreadPoolExecutor(len(cases)) as threads:
        futures = [threads.submit(one, case) for case in cases]
    # The first to fail breaks the barrier for the others, and it is the one to tell of.
    for future in futures:
        if not isinstance(future.exception(), threading.BrokenBarrierError):
            future.result()
    return [future.result() for future in futures]
