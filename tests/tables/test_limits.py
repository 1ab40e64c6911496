"""Each file here would fill memory if it were read, so it is read in a process that has little."""

import io
import struct
import subprocess
import sys
import zipfile

import pytest

from tests.tables.formats.workbooks import edited, ods, xls, xlsx

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limit on address space")

ROWS = [["name", "population"], ["A", 10]]
MIB = 2**20
CAPPED_READER = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (int(sys.argv[2]),) * 2)
from lottery.tables import TableError, read_table
try:
    print(read_table(sys.argv[1]).reading[-1])
except TableError as error:
    print(error)
"""


def outcome(path, memory=400 * MIB, **streams):
    command = [sys.executable, "-c", CAPPED_READER, path, str(memory)]
    return subprocess.check_output(command, text=True, **streams)


def zip_bomb():
    with (
        zipfile.ZipFile(buffer := io.BytesIO(xlsx(Data=ROWS)), "a", zipfile.ZIP_DEFLATED, compresslevel=1) as book,
        book.open("xl/padding.xml", "w") as part,
    ):
        for _ in range(257):
            part.write(bytes(MIB))
    return buffer.getvalue()


def far_xls_cell():
    number_record = struct.pack("<HH", 0x27E, 10)
    return xls(Data=ROWS).replace(number_record + struct.pack("<HH", 1, 1), number_record + b"\xff" * 4)


def repeated_ods(row, cell, value=10):
    book = edited(ods(Data=[[value]]), "<table:table-row ", f'<table:table-row table:number-rows-repeated="{row}" ')
    return edited(book, "<table:table-cell ", f'<table:table-cell table:number-columns-repeated="{cell}" ')


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (zip_bomb, "unpacks to more than the limit of 256 MiB"),
        (lambda: edited(xlsx(Data=ROWS), 'r="B2"', 'r="XFD1048576"'), "row 1,048,576 and column 16,384"),
        (far_xls_cell, "row 65,536 and column 65,536"),
        (lambda: repeated_ods(10**9, 10**4), "row 1,000,000,000 and column 10,000"),
        (lambda: repeated_ods(1000, 1000, "x" * 30_000), "MiB of memory"),
        (lambda: b"\n" * 5_000_001 + b"A,1", "5,000,000 rows"),
        (lambda: b"A,1\n" + b"B," * 20_000, "16,384 columns"),
        (lambda: (b"A,1" + b"," * 9_999 + b"\n") * 2_001, "20,000,000 cells"),
        (lambda: b"A,1\n" + b"B" * 200_000 + b",2", "131,072 characters"),
        (lambda: b"[" + b"{}," * 5_000_000 + b"{}]", "5,000,000 rows"),
        (lambda: b"[%b]" % b",".join(b'{"%d":1}' % i for i in range(10_000)), "20,000,000 cells"),
    ],
)
def test_a_file_past_a_limit_is_refused(tmp_path, make, cause):
    (path := tmp_path / "table").write_bytes(make())
    assert cause in outcome(path)


def test_a_huge_file_is_refused_by_path_and_on_standard_input(tmp_path):
    with (path := tmp_path / "table").open("wb") as file:
        file.truncate(2**30)
    assert "limit of 256 MiB" in outcome(path)
    with path.open("rb") as file:
        assert "limit of 256 MiB" in outcome("-", stdin=file)


def test_blank_cells_repeated_to_the_edge_are_harmless(populations):
    blanks = '<table:table-cell table:number-columns-repeated="16384"/>'
    padding = f'<table:table-row table:number-rows-repeated="1048574">{blanks}</table:table-row></table:table>'
    assert populations(edited(ods(Data=ROWS), "</table:table>", padding)) == {"A": "10"}


def test_the_most_units_fit_in_a_gibibyte(tmp_path):
    (path := tmp_path / "table").write_text("".join(f"unit {i},100\n" for i in range(2_000_000)))
    assert outcome(path, 1024 * MIB) == "Found 2,000,000 units with a total population of 200,000,000.\n"


def test_one_unit_too_many_is_refused(refusal, monkeypatch):
    monkeypatch.setattr("lottery.tables.reader.MAX_UNITS", 2)
    assert "limit of 2 units" in refusal("A,1\nB,5\nC,9\n")
