"""Declare a command: groups of shared options, and errors without tracebacks."""

import functools
import inspect
import sys
from collections.abc import Callable
from typing import Any

import typer

from lottery.cli.console.terminal import show_error
from lottery.errors import CheckFailed, LotteryError
from lottery.system.streams import discard_output, is_closed_pipe

CHECK_FAILED = 1
REFUSED = 2
PIPE_CLOSED = 141


def new_app(group: str | None = None, about: str | None = None) -> typer.Typer:
    """Return an app whose commands stand at the top level, or under `group`."""
    return typer.Typer(
        name=group,
        help=about,
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )


def command(function: Callable[..., None]) -> Callable[..., None]:
    """Prepare a function for Typer. A parameter whose type is a Struct stands for that class's fields."""

    @functools.wraps(function)
    def guarded(**values: Any) -> None:
        try:
            _call(function, values)
            sys.stdout.flush()
        except LotteryError as error:
            show_error(error)
            raise typer.Exit(CHECK_FAILED if isinstance(error, CheckFailed) else REFUSED) from None
        except MemoryError:
            show_error(LotteryError("this machine ran out of memory."))
            raise typer.Exit(REFUSED) from None
        except OSError as error:
            discard_output()
            if is_closed_pipe(error):
                raise typer.Exit(PIPE_CLOSED) from None
            show_error(LotteryError(f"the system refused a read or a write: {error.strerror or error}."))
            raise typer.Exit(REFUSED) from None

    parameters = _flat_parameters(function)
    guarded.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    guarded.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return guarded


@functools.cache
def _parameters(target: Callable[..., Any]) -> tuple[inspect.Parameter, ...]:
    return tuple(inspect.signature(target).parameters.values())


def _flat_parameters(target: Callable[..., Any]) -> list[inspect.Parameter]:
    flat = []
    for parameter in _parameters(target):
        if _is_group(parameter):
            flat += _flat_parameters(parameter.annotation)
        else:
            flat.append(parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY))
    return flat


def _call(target: Callable[..., Any], values: dict[str, Any]) -> Any:
    arguments = {
        parameter.name: _call(parameter.annotation, values) if _is_group(parameter) else values[parameter.name]
        for parameter in _parameters(target)
    }
    return target(**arguments)


def _is_group(parameter: inspect.Parameter) -> bool:
    # Structs, since a dataclass takes a millisecond to define, which every run would pay.
    return hasattr(parameter.annotation, "__struct_fields__")
