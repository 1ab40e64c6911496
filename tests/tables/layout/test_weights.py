"""Which lone columns of numbers are taken for weights."""

import pytest

PEOPLE = ["Ada Quill", "Bo Marsh", "Cy Rowe", "Di Vance"]
PLACES = ["Avalon", "Brigadoon", "Camelot", "Dunmore"]


def table(header, names, cells):
    return "".join(f"{row}\n" for row in filter(None, [header, *map("{};{}".format, names, cells)]))


@pytest.mark.parametrize("header", ["", "Nimi;Tieto", "Nafn;Liður"])
@pytest.mark.parametrize(
    ("cells", "shape"),
    [
        ([1, 2, 3, 4], "row numbers"),
        (["7.", "8.", "10.", "11."], "row numbers"),
        ([19, 71, 44, 23], "ages"),
        ([10027, 94110, 2139, 60614], "postcodes"),
        (["00412", "00007", "01990", "00031"], "identifiers"),
        ([2025550101, 9175550142, 4155550173, 2025550199], "phone numbers"),
        (["+358401234567", "+358409876543", "+358501112223", "+35891234567"], "phone numbers"),
        ([20190304, 20211130, 20200101, 20191231], "dates"),
    ],
)
def test_labels_are_known_by_their_looks(read, refusal, header, cells, shape):
    content = table(header, PEOPLE, cells)
    assert f"{shape}." in refusal(content) or f"{shape} or" in refusal(content)
    assert [(unit.name, unit.population) for unit in read(content, equal=True).units] == [(n, "1") for n in PEOPLE]


@pytest.mark.parametrize(
    "heading", ["Member #", "Staff number", "Voter ID", "userId", "Mitgliedsnummer", "Edad", "PLZ"]
)
def test_labels_are_known_by_their_headings(refusal, populations, heading):
    content = table(f"Name;{heading}", PLACES, [213, 19, 720, 5])
    assert "--equal" in refusal(content)
    assert populations(content, population_column="2")["Camelot"] == "720"


@pytest.mark.parametrize(
    ("header", "names", "cells", "warned"),
    [
        ("Name;Tickets", PEOPLE, [1, 2, 3, 4], False),
        ("Name;Number of votes", PEOPLE, [10234, 20411, 15873, 11111], False),
        ("State;2020", PLACES, [710767, 714338, 717909, 721481], False),
        ("Województwo;Ludność", PLACES, [710767, 714338, 717909, 721481], False),
        ("Candidate;Result", PEOPLE, [10234, 20411, 15873, 11111], True),
        ("Name;People in party", PEOPLE, [2, 1, 1, 5], True),
        ("Team;# players", PLACES, [45, 11, 71, 23], True),
        ("", PEOPLE, [3, 1, 2, 2], True),
        ("", ["New York", "South Dakota", "Rhode Island"], [20216, 88777, 10981], True),
    ],
)
def test_weights_with_no_known_header_get_a_warning(read, header, names, cells, warned):
    found = read(table(header, names, cells))
    assert [unit.population for unit in found.units] == list(map(str, cells))
    assert ["no header says so" in warning for warning in found.warnings] == [True] * warned
    assert not read(table(header, names, cells), population_column="2").warnings
