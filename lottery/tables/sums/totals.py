"""What is done about totals. One is left out unasked only if both its label and its figure say so."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import accumulate

from lottery.errors import counted, quoted
from lottery.protocol.values.limits import MAX_NAME_LENGTH
from lottery.tables.faults import Findings, TableError, listed
from lottery.tables.grid import Grid
from lottery.tables.layout import vocabulary as known
from lottery.tables.layout.selection import Selection
from lottery.tables.numerals import Numbers, added, read_numbers
from lottery.tables.options import TableOptions
from lottery.tables.sums.evidence import find_sums, scattered_sum, times_counted
from lottery.tables.sums.runs import Sum

# A spreadsheet adds fractions in floating point, so later digits are noise.
_TRUSTED_DIGITS = 13
_NEARLY = 80  # one part in so many
_WAYS_ON = "--drop-totals leaves out the totals that were found, and --keep-totals reads every row as a unit."


def find_totals(
    grid: Grid, chosen: Selection, numbers: Numbers, column: int | None, options: TableOptions, findings: Findings
) -> set[int]:
    """Return the positions, among the chosen rows, of the totals to leave out."""
    worded = _with_a_total_word(chosen.names)
    labelled = {position for position in worded if known.is_total_label(chosen.names[position])}
    search = _Search(grid, chosen, numbers.values, options, findings)
    if options.keep_totals:
        if labelled:
            findings.warnings.append(f"Kept as units, though labelled as totals: {search.cited(labelled)}.")
        return set()
    if numbers.faults or not chosen.names:
        return labelled  # With a figure unread no sum can be checked, and the table is refused anyway.
    totals: set[int] = set()
    if column is not None:
        excluded = read_numbers(grid.cells(chosen.excluded, column), numbers.mark or ".").values
        if totals := search.plain_totals(excluded):
            findings.notices.append(f"Left out as the total of the other rows: {search.cited(totals)}.")
            search.settle(set(), labelled - totals)
            return totals | labelled
        totals = search.by_arithmetic(excluded, worded)
        search.warn_of_likely_totals(worded - labelled - totals)
    search.settle(totals, labelled - totals)
    return totals | labelled


def _with_a_total_word(names: list[str]) -> set[int]:
    # Searching all the names at once spares most tables a look at each. One that is too long is refused anyway.
    everything = known.folded("\n".join(names if max(map(len, names), default=0) <= MAX_NAME_LENGTH else ()))
    if not (present := [word for word in known.TOTAL if word in everything]):
        return set()
    suspects = (i for i, name in enumerate(everything.split("\n")) if any(map(name.__contains__, present)))
    return {position for position in suspects if known.mentions(names[position], known.TOTAL)}


def _sounds_like_a_total(name: str) -> bool:
    """Say whether a name is like "Total votes", "Bavaria total" or "All states", or is blank."""
    found = known.words(name)
    is_all = found[:1] == ["all"] and known.TOTAL_COMPANIONS.issuperset(found)
    return not name or is_all or not known.TOTAL.isdisjoint(found[-1:]) or known.is_total_label(name)


def _whole_numbers(values: list[str]) -> list[int]:
    """Return the values on one scale."""
    if "." not in "".join(values):
        return list(map(int, values))
    parts = [value.partition(".") for value in values]
    widest = max(len(whole.lstrip("0")) for whole, _, _ in parts)
    places = max(0, min(max(len(decimals) for _, _, decimals in parts), _TRUSTED_DIGITS - widest))
    return [(int(whole + decimals[: places + 1].ljust(places + 1, "0")) + 5) // 10 for whole, _, decimals in parts]


@dataclass(frozen=True)
class _Search:
    grid: Grid
    chosen: Selection
    values: list[str]
    options: TableOptions
    findings: Findings

    def cited(self, positions: Iterable[int]) -> str:
        ordered = sorted(positions)
        places = (f"{self.grid.place(self.chosen.indices[i])} ({self._text(i)})" for i in ordered)
        return listed(places, len(ordered))

    def _text(self, position: int) -> str:
        return quoted(", ".join(filter(None, [self.chosen.names[position][:50], self.values[position]])))

    def plain_totals(self, excluded: list[str]) -> set[int]:
        """Return the first or last row, or both, if it is labelled as a total and is the sum of all the others."""
        names, values = self.chosen.names, self.values
        ends = {end for end in (0, len(names) - 1) if _sounds_like_a_total(names[end])}
        ends = {end for end in ends if len(names) > 2 or known.is_total_label(names[end])}
        for totals in (ends, *({end} for end in ends)):
            if len(figures := {values[end] for end in totals}) != 1 or len(totals) == len(names):
                continue
            others = [value for position, value in enumerate(values) if position not in totals]
            figure = Decimal(figures.pop())
            noise = figure.scaleb(-_TRUSTED_DIGITS) if figure != int(figure) and not self.grid.delimiter else 0
            if any(abs(figure - added(parts)) <= noise for parts in (others, others + excluded)):
                return totals
        return set()

    def by_arithmetic(self, excluded: list[str], worded: set[int]) -> set[int]:
        extra = {index: value for index, value in zip(self.chosen.excluded, excluded, strict=True) if value}
        figures = _whole_numbers([*self.values, *extra.values()])
        rows: Sequence[int] = range(len(self.values))
        if not all(figures):
            rows = [row for row in rows if figures[row]]
        totals: set[int] = set()
        if extra:
            # An excluded row still counts in its total, and an excluded total still shows which rows are regions.
            order = [*self.chosen.indices, *extra]
            everyone = sorted((row for row, figure in enumerate(figures) if figure), key=order.__getitem__)
            totals = self._counted_twice(everyone, figures, worded)[0]
            rows = [row for row in rows if row not in totals]
        more, doubtful = self._counted_twice(rows, figures, worded)
        rows = [row for row in rows if row not in more] if more else rows
        if doubtful := (doubtful | self._like_the_whole(rows, figures)) - totals:
            self.findings.warnings.append(
                f"Kept as a unit what equals the sum of the others, or of rows beside it, or nearly: "
                f"{self.cited(doubtful)}. That may be chance. Leave out a total with --exclude."
            )
        return totals | more

    def _counted_twice(self, rows: Sequence[int], figures: list[int], worded: set[int]) -> tuple[set[int], set[int]]:
        """Return the totals among these rows that are sure, and those that chance could explain."""
        values = [figures[row] for row in rows]
        sums = find_sums(values, {at for at, row in enumerate(rows) if row in worded} if worded else ())
        if not (sums.sure or sums.doubtful):
            return set(), set()
        kept = [0, *accumulate(row < len(self.values) for row in rows)]

        def totals_of(found: list[Sum]) -> Iterator[int]:
            for each in found:
                totals = [rows[at] for at in each.totals if rows[at] < len(self.values)]
                # A total whose parts are all excluded stands for them.
                if kept[each.span.stop] - kept[each.span.start] > len(totals):
                    yield from totals

        if sure := set(totals_of(sums.sure)):
            self._name_the_rest(rows, values, sums.sure)
        return sure, set(totals_of(sums.doubtful))

    def _name_the_rest(self, rows: Sequence[int], values: list[int], sums: list[Sum]) -> None:
        """Point out the few rows that no total covers. One that dwarfs most parts may be another kind of total."""
        totals = {at for each in sums for at in each.totals}
        parts = {at for each in sums for at in each.span} - totals
        rest = [at for at, row in enumerate(rows) if at not in parts and at not in totals and row < len(self.values)]
        if 0 < len(rest) < len(parts):
            dwarfs = max(values[at] for at in rest) > sorted(values[at] for at in parts)[9 * len(parts) // 10]
            told = self.findings.warnings if dwarfs else self.findings.notices
            told.append(f"Kept as units, though no total includes them: {self.cited(rows[at] for at in rest)}.")

    def _like_the_whole(self, rows: Sequence[int], figures: list[int]) -> set[int]:
        """Return the row, if any, that is about all the others together. Refuse totals that are in no order."""
        if len(rows) < 3:
            return set()
        whole = max(figures)
        top, cause = figures.index(whole), None
        if (times := times_counted(whole, [figures[row] for row in rows if row != top])) > 1:
            cause = f"the other rows add up to {times} times "
            cause += self.cited([top]) if top < len(self.values) else "an excluded row"
        elif found := scattered_sum([figures[row] for row in rows]):
            total, *parts = (next(row for row in rows if figures[row] == value) for value in found)
            cause = f"{self.cited([total])} is the sum of {self.cited(parts)}"
        if cause:
            raise TableError(
                f"{cause}, so the table seems to hold totals, in no order that would show them all.",
                "keep one level of rows with --where, --rows or --exclude. --keep-totals reads every row as a unit.",
            )
        top = max(rows, key=figures.__getitem__)
        others = sum(map(figures.__getitem__, rows)) - figures[top]
        return {top} if _NEARLY * abs(figures[top] - others) <= others else set()

    def warn_of_likely_totals(self, worded: set[int]) -> None:
        names = self.chosen.names
        if likely := [row for row in worded if known.ends_as_a_total(names[row])]:
            self.findings.warnings.append(f"Kept as a unit what may be a total, but is no sum: {self.cited(likely)}.")

    def settle(self, sums: set[int], labelled: set[int]) -> None:
        """Drop or refuse the rows that are sums, and those that are only labelled as such."""
        indices, findings = self.chosen.indices, self.findings
        if self.options.drop_totals:
            if sums:
                findings.notices.append(f"Left out {counted(len(sums), 'total')}: {self.cited(sums)}.")
            if labelled:
                findings.warnings.append(f"Left out as totals by their labels, not by a sum: {self.cited(labelled)}.")
            return
        if sums:
            message = f"{len(sums):,} rows are sums of other rows, so would count them twice: {self.cited(sums)}."
            if len(sums) == 1:
                message = f"{self.cited(sums)} is the sum of other rows, so could be their total or a unit."
            findings.fault(indices[min(sums)], message, _WAYS_ON)
        if not labelled:
            return
        others = added(value for row, value in enumerate(self.values) if row not in labelled and row not in sums)
        for row in labelled:
            is_inner = 0 < row < len(indices) - 1
            cause = "is neither first nor last" if is_inner else f"the other rows add up to {others:f}"
            message = f"{self.grid.cited(indices[row])} is labelled as a total, but {cause}."
            findings.fault(indices[row], message, f"look for a missing or mistyped row. {_WAYS_ON}")
