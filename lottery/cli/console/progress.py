"""Progress on standard error, shown only at a terminal and only once the work has proved slow."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from lottery.system.streams import is_terminal

_QUIET_SECONDS = 1.0
_REFRESH_SECONDS = 0.1


class Count:
    def __init__(self, total: int | None) -> None:
        self.done, self.total = 0, total

    def __call__(self, done: int, total: int | None = None) -> None:
        self.done, self.total = done, total or self.total


@contextmanager
def progress(doing: str, total: int | None = None, *, countdown: bool = False) -> Iterator[Count]:
    """Yield `report(done, total=None)`. With no total the bar only pulses. Print nothing inside the block.

    With `countdown`, the steps are seconds, and those that are left are shown.
    """
    count, finished = Count(total), threading.Event()
    if not is_terminal(sys.stderr):
        yield count
        return
    painter = threading.Thread(target=_paint, args=(doing, count, finished, countdown), daemon=True)
    painter.start()
    try:
        yield count
    finally:
        finished.set()
        painter.join()


def _paint(doing: str, count: Count, finished: threading.Event, countdown: bool) -> None:
    if finished.wait(_QUIET_SECONDS):
        return
    # The plain words come first: importing rich beside a busy main thread can take seconds.
    sys.stderr.write(f"{doing}\r")
    sys.stderr.flush()

    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    clock = [TextColumn("{task.remaining:.0f} s left")] if countdown else [TaskProgressColumn(), TimeElapsedColumn()]
    columns = TextColumn("{task.description}", markup=False), BarColumn(), *clock
    bar = Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False, redirect_stderr=False)
    task = bar.add_task(doing, total=count.total)
    with bar:
        while not finished.wait(_REFRESH_SECONDS):
            bar.update(task, completed=count.done, total=count.total)
