"""The files that a command was asked to write."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from lottery.cli.console.progress import progress
from lottery.errors import LotteryError, escaped
from lottery.system.files import STANDARD_STREAM, check_writable, write_file

# A key, a secret or a log cannot be made again, so a slip in a file name must not replace one.
_PRECIOUS = {
    rb"\ASQLite format 3": "a database",
    rb"(?m)^-----BEGIN [A-Z ]*PRIVATE KEY-----": "a private key",
    rb"\A[0-9a-f]{64}\s*\Z": "what may be a secret",
}


def check_outputs(*outputs: str | None, inputs: Iterable[str | None] = (), as_json: bool = False) -> bool:
    """Refuse outputs that would fail or destroy something. Return whether standard output is spoken for."""
    named = [output for output in outputs if output is not None]
    to_standard_output = named.count(STANDARD_STREAM) + as_json
    if to_standard_output > 1:
        raise LotteryError("two outputs were sent to standard output.", "give one of them a file name.")
    taken = [Path(name).resolve() for name in inputs if name and name != STANDARD_STREAM]
    for output in named:
        if output == STANDARD_STREAM:
            continue
        check_writable(output)
        path = Path(output).resolve()
        if path in taken or (path.exists() and any(other.exists() and path.samefile(other) for other in taken)):
            raise LotteryError(f"{escaped(output)} is already one of this command's files.", "choose another name.")
        _check_not_precious(path)
        taken.append(path)
    return bool(to_standard_output)


def _check_not_precious(path: Path) -> None:
    if path.is_file():
        with path.open("rb") as stream:
            start = stream.read(1024)
        for mark, what in _PRECIOUS.items():
            if re.search(mark, start):
                raise LotteryError(f"{escaped(str(path))} holds {what}, and is kept.", "choose another name.")


@contextmanager
def saving_after_commit(files: Iterable[tuple[str | None, Callable[[], bytes]]], export: str) -> Iterator[bool]:
    """Write the files, and yield whether all were saved. A failure is raised after the block has reported the step."""
    failures = []
    for path, content in files:
        try:
            if path is not None:
                with progress("Preparing the output"):
                    data = content()
                write_file(path, data)
        except LotteryError as error:
            failures.append(str(error))
    yield not failures
    if failures:
        raise LotteryError("\n".join(failures), f"the step is safely in the log. For its file: {export} --out FILE")
