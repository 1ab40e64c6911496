"""The picture of a draw: the fractions of seats end to end in ticket order, cut into cells one seat long.

The integers that hit [U + S, U + S + fraction) are, on the unshifted line, the teeth of a comb at m - U.
"""

from dataclasses import dataclass, field

from lottery.apportion.problem import Problem
from lottery.apportion.shares import Shares, decimal_text
from lottery.protocol.kinds.seats.draw import Result
from lottery.wording import percent

MOST_CELLS = 36
# Sizes are in thousandths of a cell. A cell is at least 15rem wide, which holds about 30 letters.
_SCALE = 1000
_THINNEST = 10
_TOOTH_CLEARANCE = 25
_NARROWEST_LABELLED = 110
_LETTERS = 30


@dataclass
class Stretch:
    """The part of a unit's fraction that lies in one cell. `hit` says that this cell's own tooth falls on it."""

    name: str
    start: int
    end: int
    hit: bool
    units: int = 1

    @property
    def width(self) -> int:
        return max(self.end - self.start, _THINNEST if self.hit else 0)

    @property
    def label(self) -> str:
        if self.units > 1 or self.width < _NARROWEST_LABELLED:
            return ""
        room = _LETTERS * self.width // _SCALE
        return self.name if len(self.name) <= room else self.name[: room - 1] + "…"


@dataclass
class Cell:
    stretches: list[Stretch] = field(default_factory=list)
    winner: str = ""
    chance: str = ""
    tooth: int = 0

    def add(self, stretch: Stretch) -> None:
        """Neighbours too thin to see are drawn as one, which bounds the page's size."""
        last = self.stretches[-1] if self.stretches else None
        if last and not (last.hit or stretch.hit) and max(last.width, stretch.width) < _THINNEST:
            last.end, last.units = stretch.end, last.units + 1
        else:
            self.stretches.append(stretch)


@dataclass(frozen=True)
class Comb:
    cells: list[Cell]
    shift: str


def comb_of(problem: Problem, expected: Shares, result: Result) -> Comb:
    whole = expected.denominator
    offset = int(result.offset.partition("/")[0])
    tooth = -offset % whole
    shares = dict(zip((unit.name for unit in problem.units), expected.numerators, strict=True))
    seats_drawn = sum(share % whole for share in expected.numerators) // whole
    cells = [Cell() for _ in range(min(seats_drawn, MOST_CELLS))]
    end = 0
    for award in result.allocation:
        fraction = shares[award.name] % whole
        start, end = end, end + fraction
        if start >= len(cells) * whole:
            break
        if not fraction:
            continue
        for number in range(start // whole, min(-(-end // whole), len(cells))):
            left, right = max(start - number * whole, 0), min(end - number * whole, whole)
            stretch = Stretch(award.name, left * _SCALE // whole, right * _SCALE // whole, left <= tooth < right)
            cell = cells[number]
            cell.add(stretch)
            if stretch.hit:
                stretch.start = min(stretch.start, _SCALE - _THINNEST)
                cell.winner, cell.chance = award.name, percent(fraction, whole)
                cell.tooth = _inside(stretch, (2 * tooth + 1) * _SCALE // (2 * whole))
    return Comb(cells, decimal_text(offset, whole))


def _inside(stretch: Stretch, middle_of_step: int) -> int:
    """A stretch holds its left end, and in a tie the tooth is exactly there. Drawn so, it would seem to hit both."""
    clearance = min(_TOOTH_CLEARANCE, stretch.width // 2)
    return min(max(middle_of_step, stretch.start + clearance), stretch.start + stretch.width - clearance)
