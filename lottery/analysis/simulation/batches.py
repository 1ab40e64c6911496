"""Spread a simulation over threads. Each block of draws has its own generator, so any thread may take any block."""

import os
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from lottery.analysis.simulation.samplers import Sampler, batch_rows
from lottery.analysis.simulation.tally import Tally

_BATCHES_IN_BLOCK = 16
# Past this many, threads mostly wait for the interpreter's lock.
_MOST_WORKERS = 4


def default_workers() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _MOST_WORKERS)


@dataclass(frozen=True)
class Job:
    """If `coupled`, the `second` sampler gets the same random numbers as the `first`."""

    first: Sampler
    second: Sampler | None
    coupled: bool
    draws: int
    rng_seed: int
    new_tally: Callable[[], Tally]


def run_job(job: Job, workers: int, report: Callable[[int], None]) -> Tally:
    rows = batch_rows(len(job.first.bases))
    blocks = range(0, job.draws, rows * _BATCHES_IN_BLOCK)
    unclaimed, lock, stopped = iter(blocks), threading.Lock(), threading.Event()
    done = 0

    def claim(finished: int) -> int | None:
        nonlocal done
        with lock:
            done += finished
            report(done)
            return None if stopped.is_set() else next(unclaimed, None)

    def work() -> Tally:
        tally, first, second = job.new_tally(), job.first.start(), job.second.start() if job.second else None
        size = 0
        while (start := claim(size)) is not None:
            size = min(blocks.step, job.draws - start)
            ours, theirs = _generator(job, start, 0), _generator(job, start, 0 if job.coupled else 1)
            for left in range(size, 0, -rows):
                if stopped.is_set():
                    break
                tally.add(first(ours)[:left], second(theirs)[:left] if second else None)
        return tally

    with ThreadPoolExecutor(workers) as pool:
        try:
            total, *others = [future.result() for future in [pool.submit(work) for _ in blocks[:workers]]]
        finally:
            # After Ctrl-C the pool waits for its threads, so they must be told.
            stopped.set()
    for other in others:
        total.merge(other)
    return total


def _generator(job: Job, block: int, stream: int) -> np.random.Generator:
    return np.random.Generator(np.random.SFC64(np.random.SeedSequence(job.rng_seed, spawn_key=(block, stream))))
