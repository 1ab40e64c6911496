"""The files that a command was asked to write."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from lottery.cli.console.progress import progress
from lottery.cli.console.terminal import warn
from lottery.errors import LotteryError, escaped
from lottery.system.files import STANDARD_STREAM, check_writable, real_path
from lottery.system.replacing import check_replaceable, save_output
from lottery.system.streams import may_be_recoded


def check_outputs(
    *outputs: str | None, inputs: Iterable[str | None] = (), as_json: bool = False, log_export: bool = False
) -> bool:
    """Refuse outputs that would fail or destroy something. Return whether standard output is spoken for."""
    named = [output for output in outputs if output is not None]
    to_standard_output = named.count(STANDARD_STREAM) + as_json
    if to_standard_output > 1:
        raise LotteryError("two outputs were sent to standard output.", "give one of them a file name.")
    taken = [real_path(name) for name in inputs if name and name != STANDARD_STREAM]
    for output in named:
        if output == STANDARD_STREAM:
            continue
        check_writable(output)
        path = real_path(output)
        if path in taken or (path.exists() and any(other.exists() and path.samefile(other) for other in taken)):
            raise LotteryError(f"{escaped(output)} is already one of this command's files.", "choose another name.")
        check_replaceable(output, by_export=log_export)
        taken.append(path)
    return bool(to_standard_output)


def save(path: str, content: bytes, *, private: bool = False) -> None:
    """Write an output that the user named."""
    save_output(path, content, warn, private=private)
    if path == STANDARD_STREAM and may_be_recoded() and not (content.startswith(b"{") or content.isascii()):
        warn("this output is UTF-8, which PowerShell may garble in a pipe or after >. Give the command a file name.")


@contextmanager
def saving_after_commit(
    files: Iterable[tuple[str | None, Callable[[], bytes]]], export: str, private: str | None = None
) -> Iterator[bool]:
    """Write the files, and yield whether all were saved. A failure is raised after the block has reported the step."""
    failures = []
    for path, content in files:
        try:
            if path is not None:
                with progress("Preparing the output"):
                    data = content()
                save(path, data, private=path == private)
        except LotteryError as error:
            failures.append(str(error))
    yield not failures
    if failures:
        raise LotteryError("\n".join(failures), f"the step is safely in the log. For its file: `{export} --out FILE`")
