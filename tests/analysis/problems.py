"""Small problems for the tests of the analysis."""

from hypothesis import strategies as st

from lottery.apportion.problem import RULES, Unit
from lottery.protocol.kinds.seats.problem import make_problem
from lottery.tables import TableOptions, read_table


def problem_of(populations, seats, **options):
    """Name the units A, B, C and so on, in the order given."""
    return make_problem({chr(65 + index): size for index, size in enumerate(populations)}, seats, **options)


def census(shared, name, seats, *, min_column=None, **options):
    table = read_table(shared / "data" / "clean" / f"{name}.csv", TableOptions(min_column=min_column))
    return make_problem(table.units, seats, **options)


def write_table(path, populations):
    """Write names and populations, or a list of populations for the units A, B, C and so on."""
    if not isinstance(populations, dict):
        populations = {chr(65 + index): size for index, size in enumerate(populations)}
    path.write_text("name,population\n" + "".join(f"{name},{size}\n" for name, size in populations.items()), "utf-8")
    return path


_POPULATIONS = st.one_of(
    st.integers(0, 12).map(str),
    st.integers(0, 12).map(str),
    st.integers(1, 500).map(str),
    st.sampled_from(["0.5", "1.5", "0.000000000000000001", "999999999999999999", "999999999999999998"]),
)


@st.composite
def bounded_problems(draw, most_units=5, most_seats=14):
    """Problems with zeros, ties, extremes and bounds. Some are infeasible."""
    populations = draw(
        st.lists(_POPULATIONS, min_size=1, max_size=most_units).filter(lambda sizes: set(sizes) != {"0"})
    )
    units = []
    for index, population in enumerate(populations):
        low = draw(st.sampled_from([0, 0, 0, 1, 1, 2]))
        room = draw(st.sampled_from([None, None, None, 0, 1, 2, 5]))
        units.append(Unit(chr(65 + index), population, low, None if room is None else low + room))
    return make_problem(units, draw(st.integers(1, most_seats)), rule=draw(st.sampled_from(RULES)))
