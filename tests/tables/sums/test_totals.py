"""Totals that only arithmetic can find. Units are named u1, u2, ... and totals t1, t2, ..."""

import itertools
import random

import pytest

from lottery.tables.sums.evidence import find_sums


def text(rows):
    return "name,population\n" + "".join(f"{name},{value}\n" for name, value in rows)


def units(rows):
    return {name: str(value) for name, value in rows if name[0] == "u"}


def states(count, seed=0):
    chance = random.Random(seed)
    return [(f"u{i}", chance.randint(20_000, 900_000)) for i in range(count)]


def total(name, rows):
    return [(name, sum(value for _, value in rows))]


def regions(rows):
    return [region for start in range(3) for region in total(f"t{start}", rows[start::3])]


def nested(depth, leads, chance, numbers):
    """Return rows with totals on every level, and their sum. Some lowest totals have one part."""
    if not depth:
        value = chance.randint(20_000, 900_000)
        return [(f"u{next(numbers)}", value)], value
    parts = [nested(depth - 1, leads, chance, numbers) for _ in range(chance.randint(1 + (depth > 1), 5))]
    rows, value = [row for part, _ in parts for row in part], sum(value for _, value in parts)
    own = [(f"t{next(numbers)}", value)]
    return own + rows if leads else rows + own, value


@pytest.mark.parametrize("leads", [True, False])
@pytest.mark.parametrize("depth", [2, 3, 4])
def test_nested_totals_before_or_after_their_parts(refusal, populations, depth, leads):
    for seed in range(5):
        rows, _ = nested(depth, leads, random.Random(seed), itertools.count())
        assert "--drop-totals" in refusal(text(rows))
        assert populations(text(rows), drop_totals=True) == units(rows)


STATES = states(20)
NATION, REGIONS, ISLAND = total("tn", STATES), regions(STATES), [("ui", 31_957)]


@pytest.mark.parametrize(
    "rows",
    [
        NATION + REGIONS + STATES + ISLAND,
        STATES + REGIONS + NATION,
        NATION + STATES + REGIONS,
        REGIONS + STATES,
        STATES[:7] + NATION + STATES[7:],
        STATES[:7] + NATION + ISLAND + STATES[7:],
        total("t1", STATES[:12]) + total("t2", STATES[3:9]) + STATES,
        NATION + STATES[:5] + [("u0x", 0)] + STATES[5:],
    ],
)
def test_totals_that_are_apart_from_their_parts(refusal, populations, rows):
    assert "--keep-totals" in refusal(text(rows))
    assert populations(text(rows), drop_totals=True) == units(rows)
    assert len(populations(text(rows), keep_totals=True)) == len(rows)


def test_totals_of_rounded_figures(populations):
    rows, _ = nested(3, True, random.Random(1), itertools.count())
    rounded = [(name, f"{(value + 50) // 100 / 10:.1f}".removesuffix(".0")) for name, value in rows]
    assert populations(text(rounded), drop_totals=True) == units(rounded)


def test_totals_in_no_order_are_refused_even_when_dropped(refusal, populations):
    table = text(sorted(NATION + REGIONS + STATES, key=lambda row: row[0][::-1]))
    for options in ({}, {"drop_totals": True}, {"exclude": ["tn"]}):
        assert "add up to 2 times" in refusal(table, **options)
    assert populations(table, exclude=["tn", "t0", "t1", "t2"]) == units(STATES)


def test_overlapping_groups_are_refused(refusal):
    countries = [(name, value * 977 + len(name)) for name, value in states(60)]
    groups = total("t1", countries[::2]) + total("t2", countries[::4]) + total("t3", countries[2::4])
    rows = countries + groups + total("t4", countries[::3]) + total("t5", countries)
    random.Random(0).shuffle(rows)
    assert "in no order" in refusal(text(rows), drop_totals=True)


def test_regions_below_a_nation_that_is_not_quite_their_sum(read):
    table = read(text([("un", NATION[0][1] + 40_123), *REGIONS, *STATES]), drop_totals=True)
    assert [unit.name for unit in table.units] == ["un", *units(STATES)]
    assert '"un, ' in table.warnings[-1]


def test_an_excluded_row_hides_no_total(refusal, populations):
    table = text(NATION + REGIONS + STATES)
    assert "3 rows are sums" in refusal(table, exclude=["tn"])
    assert populations(table, exclude=["u4"], drop_totals=True) == units(STATES[:4] + STATES[5:])


def test_a_total_stands_for_parts_that_are_all_excluded(populations):
    rows = total("t", STATES[:3]) + STATES
    assert list(populations(text(rows), exclude=["u0", "u1", "u2"]))[:2] == ["t", "u3"]


@pytest.mark.parametrize(
    "values",
    [
        [50, 30, 20],
        [500, 263, 237],
        [6000, 3000, 2000, 1000],
        [1, 1, 2, 3, 5, 8, 13],
        [7, 3, 4, 9, 2, 11],
        [24_690, 12_345, 12_345],
        [500_001, 300_123, 199_877],
    ],
)
def test_small_round_or_inexact_sums_may_be_chance(read, values):
    assert len(read(text((f"u{i}", value) for i, value in enumerate(values))).units) == len(values)


def test_a_row_near_the_sum_of_the_others_gets_a_warning(read):
    assert '"u0, 1009"' in read(text([("u0", 1009), ("u1", 613), ("u2", 387)])).warnings[0]
    assert not read(text([("u0", 1030), ("u1", 613), ("u2", 387)])).warnings


@pytest.mark.parametrize("largest", [9, 1000, 10**6])
def test_chance_makes_no_totals(largest):
    chance = random.Random(largest)
    for count in [5, 20, 200] * 50 + [25_000]:
        assert not find_sums([chance.randint(1, largest) for _ in range(count)], ()).sure


def test_totals_among_many_small_numbers():
    """Some of these units are sums of their neighbours by chance."""
    chance, values, totals = random.Random(3), [], set()
    for _ in range(300):
        parts = [chance.randint(1, 600) for _ in range(chance.randint(40, 120))]
        totals.add(len(values))
        values += [sum(parts), *parts]
    assert {row for each in find_sums(values, ()).sure for row in each.totals} == totals


def test_a_labelled_total_that_does_not_add_up(read, refusal):
    table = text([("A", 10), ("B", 25), ("Total", 36)])
    assert "--drop-totals" in refusal(table)
    assert "by their labels" in read(table, drop_totals=True).warnings[0]
    assert len(read(table, keep_totals=True).units) == 3
    assert "labelled as a total" in refusal(table, equal=True)
    assert "contradict" in refusal(table, drop_totals=True, keep_totals=True)
