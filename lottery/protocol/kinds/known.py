"""The kinds that exist, and the way from a problem or its JSON to its own."""

from functools import cache, partial
from typing import Any, TypeAlias, TypeVar, Union, cast, get_args

import msgspec

from lottery.apportion.problem import Problem
from lottery.errors import LotteryError
from lottery.protocol.kinds.kind import Kind
from lottery.protocol.kinds.ranking.draw import RankingResult
from lottery.protocol.kinds.ranking.kind import Places
from lottery.protocol.kinds.seats.draw import Result
from lottery.protocol.kinds.seats.kind import Seats
from lottery.protocol.values.encoding import decode_chosen
from lottery.ranking.problem import Ranking

T = TypeVar("T")

AnyKind: TypeAlias = Kind[Any, Any]
AnyProblem: TypeAlias = Problem | Ranking
AnyResult: TypeAlias = Result | RankingResult
KINDS: tuple[type[AnyKind], ...] = (Seats, Places)


def kind_of(problem: AnyProblem) -> AnyKind:
    for kind in KINDS:
        if isinstance(problem, kind.problem_type):
            return kind(problem)
    raise LotteryError(f"a {type(problem).__name__} is not a problem.", "`make_problem` or `make_ranking` builds one.")


class _Tagged(msgspec.Struct):
    kind: str | None = None


class _Holder(msgspec.Struct):
    problem: _Tagged | None = None


def decode_problem(data: bytes) -> AnyProblem:
    problem: AnyProblem = decode_chosen(data, _Tagged, lambda glance: _tagged(glance).problem_type)
    return problem


def decode_holder(data: bytes, shape: type[T]) -> T:
    """Decode an object whose `problem`, and `result` if it has one, are of any one kind."""
    return decode_chosen(data, _Holder, partial(_shape_for, shape))


def _tagged(glance: _Tagged | None) -> type[AnyKind]:
    """An unknown tag falls to the first kind, whose shape refuses it."""
    return next((kind for kind in KINDS if glance and kind.tag == glance.kind), KINDS[0])


def _shape_for(shape: type[T], glance: _Holder | None) -> type[T]:
    narrowed: type[T] = _narrowed(cast("Any", shape), _tagged(glance.problem if glance else None))
    return narrowed


@cache
def _narrowed(shape: Any, kind: type[AnyKind]) -> Any:
    """The decoder cannot tell the members of a union apart without a tag, and a problem of seats has none."""
    own = {"problem": kind.problem_type, "result": kind.result_type}
    others = {getattr(other, f"{name}_type") for other in KINDS for name in own}
    fields = [
        (field.name, Union[own[field.name], *(t for t in get_args(field.type) if t not in others)], field.default)
        for field in msgspec.structs.fields(shape)
        if field.name in own
    ]
    return msgspec.defstruct(shape.__name__, fields, bases=(shape,), frozen=True)
