"""Lists of people."""

import pytest

from lottery.tables import TableError, TableOptions, read_list
from tests.tables.formats.workbooks import xlsx

PEOPLE = ["Ada Quill", "Bo Marsh", "Cy Rowe"]


@pytest.fixture
def entrants(tmp_path):
    def read(content, columns=(), tickets_column=None, **options):
        (path := tmp_path / "list").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_list(path, TableOptions(**options), columns, tickets_column)

    return read


@pytest.mark.parametrize(
    "content",
    [
        "Ada Quill\nBo Marsh\nCy Rowe",
        "Ada Quill\n\nBo Marsh\n\nCy Rowe\n",
        "Name\nAda  Quill\n Bo Marsh\nCy Rowe\nSource: the office\n",
        "Spring raffle\n\nFull name\nAda Quill\n# paid\nBo Marsh\nCy Rowe\n",
        "1,Ada Quill\n2,Bo Marsh\n3,Cy Rowe\n",
        "name,population\nAda Quill,5\nBo Marsh,n/a\nCy Rowe,70\n",
        "Nursery,\nChild's name,sibling\nAda Quill,yes\nBo Marsh,\nCy Rowe,no\n",
        "Keppandi;Aldur\nAda Quill;19\nBo Marsh;71\nCy Rowe;44\n",
        "Ada Quill,a@example.org\nBo Marsh,b@example.org\nCy Rowe,c@example.org\n",
        '["Ada Quill", "Bo Marsh", "Cy Rowe"]',
        '```json\n["Ada Quill", "Bo Marsh", "Cy Rowe"]\n```\n',
        pytest.param(xlsx(Empty=[], People=[["Name"], *([name] for name in PEOPLE)]), id="xlsx"),
    ],
)
def test_everyone_has_one_ticket(entrants, content):
    found = entrants(content)
    assert (found.names, found.tickets, found.warnings) == (PEOPLE, [1, 1, 1], ())


@pytest.mark.parametrize("name", ["Julia Child", "Kit Ward", "Di Vance, Jr.", "#MeToo", "Total Recall"])
def test_no_entrant_is_taken_for_something_else(entrants, name):
    for at in range(4):
        names = [*PEOPLE[:at], name, *PEOPLE[at:]]
        assert entrants("\n".join(names)).names == names


def test_one_column_under_an_unknown_header(entrants):
    assert entrants("Ticket\n1041\n1007\n").names == ["1041", "1007"]
    for content in ("Osallistuja\nAda Quill\nBo Marsh\n", "handle\n@ada\n@bo\n"):
        assert "--header-row" in entrants(content).warnings[0]
        assert len(entrants(content, header_row=1).names) == 2


def test_rows_cells_and_tickets(entrants):
    found = entrants("Title\nwho,Sibling,n\nAda, yes ,2\n\nBo,,1\n", ["sibling"], "n")
    assert (found.names, found.rows, found.tickets) == (["Ada", "Bo"], [3, 5], [2, 1])
    assert (found.cells, found.headings) == ({"sibling": ["yes", ""]}, {"sibling": "Sibling"})


def test_repeats_are_counted_only_when_asked(entrants):
    with pytest.raises(TableError, match="also in row 1"):
        entrants("Ada\nBo\nAda\n")
    found = entrants("Ada\nBo\nAda\n", add_repeats=True)
    assert (found.names, found.tickets, found.rows) == (["Ada", "Bo"], [2, 1], [1, 2])


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        ("name,n\nAda,1.5\n", {"tickets_column": "n"}, "not a whole number"),
        ("name,area\nAda,N\nAda,S\n", {"columns": ["area"], "add_repeats": True}, "differs in another column"),
        ("name,area\nAda,N\nMarsh, Bo,S\n", {"columns": ["area"]}, "has 3 cells"),
        ("name\nAda\n", {"columns": ["area"]}, 'no column "area"'),
        ("area,born,sibling\nN,2020-03-04,yes\n", {"columns": ["area", "sibling"]}, "no column is clearly the name"),
        ("Raffle entries\nAda\nBo\n", {}, "could be a header"),
        ("Name,Team\nAda,Red\nName,Team\nCy,Red\n", {}, "repeats the header"),
        ("Vorname,Name\nAda,Quill\n", {}, "could each be the name"),
        ("Keppandi,Hverfi\nAda,North\nBo,South\n", {}, "could be a header"),
        ("Spring raffle\n\nAda\nBo\n", {}, "could be a header"),
        ("Ada\nBo\nCy\n\nChecked by the office on Monday.\n", {}, "a note or an entry"),
    ],
)
def test_a_doubtful_list_is_refused(entrants, content, options, cause):
    with pytest.raises(TableError, match=cause):
        entrants(content, **options)
