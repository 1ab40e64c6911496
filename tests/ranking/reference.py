"""Step 5 and the withdrawals, word for word from the protocol and with no care for speed; and small problems."""

from hypothesis import strategies as st

from lottery.ranking.problem import Cap, Entrant, Ranking, Reserve

COLUMNS = "p", "q"
VALUES = "x", "y", "z"


def value(problem, entrant, column):
    return entrant.values[problem.columns.index(column)]


def breaks_a_cap(problem, holders):
    for cap in problem.caps:
        values = [value(problem, entrant, cap.column) for entrant in holders]
        if any(values.count(one) > cap.most for one in ([cap.value] if cap.value else set(values) - {None})):
            return True
    return False


def step_5(problem, order, kept=None):
    """Return each placed entrant's stage."""
    placed = dict(kept or {})
    for stage, reserve in enumerate([*problem.reserves, None]):
        for entrant in order:
            if len(placed) == problem.places or (reserve and list(placed.values()).count(stage) == reserve.places):
                break
            admitted = not (reserve and reserve.column) or value(problem, entrant, reserve.column) == reserve.value
            if admitted and entrant not in placed and not breaks_a_cap(problem, [*placed, entrant]):
                placed[entrant] = stage
    return placed


@st.composite
def rankings(draw, most=12, tickets=3):
    cells = st.tuples(*[st.sampled_from([None, *VALUES])] * len(COLUMNS))
    rows = draw(st.lists(st.tuples(st.integers(1, 3), st.integers(1, tickets), cells), min_size=1, max_size=most))
    groups = st.tuples(st.sampled_from(COLUMNS), st.sampled_from(VALUES))
    kept = draw(st.lists(st.tuples(groups | st.just((None, None)), st.integers(1, 2)), max_size=3))
    capped = st.tuples(st.sampled_from(COLUMNS), st.sampled_from([None, None, *VALUES]))
    caps = draw(st.dictionaries(capped, st.integers(1, 2), max_size=3))
    return Ranking(
        "ranking",
        max(1, sum(places for _, places in kept) + draw(st.integers(0, 3))),
        "plain",
        COLUMNS,
        tuple(Reserve(*group, places) for group, places in kept),
        tuple(Cap(*group, most) for group, most in caps.items()),
        tuple(Entrant(f"E{number:02}", *row) for number, row in enumerate(rows)),
    )
