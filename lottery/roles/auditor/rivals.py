"""Ceremonies that could have stood in for each other."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from math import inf

from lottery.errors import counted
from lottery.protocol.transcript.records import ID_LENGTH
from lottery.roles.auditor.findings import Finding
from lottery.roles.auditor.survey import Audited, Survey, finding

Group = Sequence[Audited]


def rivals(survey: Survey) -> Iterator[Finding]:
    """Each group is reported once, under the first kind that fits it."""
    reported: dict[str, list[set[str]]] = defaultdict(list)
    for search in (_reopened_events, _repeated_inputs, _same_populations, _open_together, _same_table):
        for found in search(survey):
            ids = set(found.ceremonies)
            if not any(ids <= earlier for earlier in reported[found.ceremonies[0]]):
                for id_ in ids:
                    reported[id_].append(ids)
                yield found


def _reopened_events(survey: Survey) -> Iterator[Finding]:
    for group in _grouped(survey.ceremonies, lambda one: [one.opening.event_name] if one.opening.event_name else []):
        *earlier, last = group
        if standing := [one for one in earlier if not survey.is_cleared(one, last)]:
            first = standing[0]
            fate = "too few witnesses saw its cancel in time" if first.state == "cancelled" else f"it is {first.state}"
            detail = f"The event {last.opening.event_name} was opened first as {first.id}, and {fate}."
            yield finding("reopened-event", [*standing, last], detail)


def _repeated_inputs(survey: Survey) -> Iterator[Finding]:
    for group in _grouped(_without_event(survey), lambda one: [one.opening.inputs]):
        if len(standing := _standing(survey, group)) > 1:
            detail = f"The same inputs ({group[0].opening.inputs[:ID_LENGTH]}) were opened {len(standing)} times."
            yield finding("repeated-inputs", standing, detail)


def _same_populations(survey: Survey) -> Iterator[Finding]:
    for group in _grouped(_without_event(survey), lambda one: one.likeness.tables):
        standing = _standing(survey, group)
        if len({one.opening.inputs for one in standing}) > 1:
            first, *others = (one.likeness.traits for one in standing)
            changed = [trait for trait in first if any(other.get(trait) != first[trait] for other in others)]
            detail = f"The same populations were opened with a different {' and '.join(changed) or 'term'}."
            yield finding("same-populations", standing, detail)


def _open_together(survey: Survey) -> Iterator[Finding]:
    resemblances: dict[str, Callable[[Audited], Iterable[Hashable]]] = {
        "title": _titles,
        "names": lambda one: [one.likeness.names],
        "populations": lambda one: one.likeness.tables,
    }
    for what, keys in resemblances.items():
        for group in _grouped(survey.ceremonies, keys):
            for run in _overlapping(group):
                for together in _overlapping(_standing(survey, run)):
                    detail = f"{len(together):,} ceremonies with the same {what} were open at the same time."
                    yield finding("open-together", together, detail)


def _same_table(survey: Survey) -> Iterator[Finding]:
    for group in _grouped(survey.ceremonies, lambda one: one.likeness.tables):
        if len(events := {one.opening.event_name for one in group}) > 1:
            yield finding("same-table", group, f"The same table was opened for {counted(len(events), 'occasion')}.")


def _titles(one: Audited) -> Iterable[Hashable]:
    """Unrelated draws share the default title, so it counts only with a name in common."""
    if one.opening.title == one.likeness.default_title:
        return [(one.opening.title, name) for name in one.likeness.some_names]
    return [one.opening.title.casefold()]


def _without_event(survey: Survey) -> Group:
    return [one for one in survey.ceremonies if not one.opening.event_name]


def _standing(survey: Survey, group: Group) -> Group:
    """Leave out those that were cancelled, before witnesses, ahead of every seed that could have swayed that."""
    kept = [one for one in group if one.state != "cancelled"]
    soonest = min(kept, key=lambda one: one.opening.draw_at, default=None)
    return [one for one in group if not survey.is_cleared(one, soonest)]


def _grouped(ceremonies: Group, keys: Callable[[Audited], Iterable[Hashable]]) -> Iterator[Group]:
    """The largest come first, so that one that lies within another is not reported again."""
    groups = defaultdict(list)
    for one in ceremonies:
        for key in keys(one):
            groups[key].append(one)
    distinct = dict.fromkeys(tuple(group) for group in groups.values() if len(group) > 1)
    return iter(sorted(distinct, key=len, reverse=True))


def _overlapping(group: Group) -> Iterator[Group]:
    """Go by places in the log, since the dates are the organiser's word."""
    runs: list[list[Audited]] = []
    end = -inf
    for one in group:
        if one.opening_index > end:
            runs.append([])
        runs[-1].append(one)
        end = max(end, inf if one.closing_index is None else one.closing_index)
    return (run for run in runs if len(run) > 1)
