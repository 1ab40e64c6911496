"""Turn the crash that a wrong type causes into a refusal that names the argument.

Types are looked at only after a failure, so whatever works by duck typing goes on working, at no cost.
"""

import functools
import inspect
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import is_dataclass
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, ParamSpec, TypeVar, Union, get_args, get_origin, get_type_hints

from lottery.errors import LotteryError

P = ParamSpec("P")
R = TypeVar("R")


class WrongType(LotteryError, TypeError):
    pass


def naming_wrong_types(function: Callable[P, R]) -> Callable[P, R]:
    @functools.wraps(function)
    def guarded(*arguments: P.args, **keywords: P.kwargs) -> R:
        try:
            return function(*arguments, **keywords)
        except (AttributeError, TypeError, ValueError, LookupError) as error:
            try:
                given = inspect.signature(function).bind(*arguments, **keywords).arguments
            except TypeError:
                raise error from None
            hints = get_type_hints(function)
            for name, value in given.items():
                if fault := _fault(name, value, hints.get(name, Any)):
                    raise WrongType(fault) from error
            raise

    return guarded


def _fault(name: str, value: object, hint: Any) -> str | None:
    choices = list(_choices(hint))
    fitting = [choice for choice in choices if _is_a(value, choice)]
    if not fitting:
        wanted = " or ".join(dict.fromkeys(map(_name_of, choices)))
        return f"`{name}` must be {wanted}, not {_name_of(type(value))}."
    faults = [next(filter(None, _inner_faults(name, value, choice)), None) for choice in fitting]
    return faults[0] if all(faults) else None


def _choices(hint: Any) -> Iterator[Any]:
    if get_origin(hint) in (Union, UnionType):
        for choice in get_args(hint):
            yield from _choices(choice)
    elif get_origin(hint) is Annotated:
        yield from _choices(get_args(hint)[0])
    elif get_origin(hint) is Literal:
        yield from map(type, get_args(hint))
    else:
        yield hint


def _is_a(value: object, hint: Any) -> bool:
    kind = get_origin(hint) or hint
    if kind is Any or not isinstance(kind, type):
        return True
    # A string is a sequence of strings, but never the one that was meant.
    return isinstance(value, kind) and not (isinstance(value, str | bytes) and get_args(hint))


def _inner_faults(name: str, value: Any, hint: Any) -> Iterator[str | None]:
    if is_dataclass(value) or hasattr(value, "__struct_fields__"):
        for field, field_hint in get_type_hints(type(value)).items():
            if hasattr(value, field):
                yield _fault(f"{name}.{field}", getattr(value, field), field_hint)
    elif (inner := get_args(hint)) and isinstance(value, Mapping):
        for key, item in value.items():
            yield _fault(f"a key of {name}", key, inner[0]) or _fault(f"{name}[...]", item, inner[-1])
    elif inner and isinstance(value, Collection) and inner[1:] in ((), (...,)):
        for place, item in enumerate(value):
            yield _fault(f"{name}[{place}]", item, inner[0])


def _name_of(hint: Any) -> str:
    kind = get_origin(hint) or hint
    return "None" if kind is NoneType else str(getattr(kind, "__name__", kind))
