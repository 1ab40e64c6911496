"""Delimiters, quotation marks, encodings and where the bytes come from."""

import io
import subprocess
import sys
import unicodedata

import pytest

from lottery.tables import TableError, read_table

ACCENTED = "name,population\nDoña Ana,10\nLeón,20\n"


@pytest.mark.parametrize(
    "table",
    [
        "name,population\nA b,1.5\nC,20",
        "name;population\r\nA b;1,5\r\nC;20\r\n",
        "name\tpopulation\rA b\t1,5\rC\t20\r",
        "name|population\r\r\nA b|1.5\r\r\nC|20\r\r\n\x1a",
        "A b;1,5\nC;20,0\n",
        "sep=:\nname:population\nA b:1.5\nC:20\n",
        "name,\tpopulation\nA b,\t1.5\nC,\t20\n",
        ' "name" , "population" \n "A b" ,"1.5"\xa0\nC,20\n',
        "name,population\n\xa0A \u2009b ,1.5\xa0\n C,20\n",
        "| name | population |\n|---|--:|\n| A b | 1.5 |\n| C | 20 |\n",
        "name,population,\nA b,1.5,\nC,20\n",
        'name,population,note\nA b,1.5,"two\nlines, here"\nC,20,\n',
    ],
)
def test_forms_of_text(populations, table):
    assert populations(table) == {"A b": "1.5", "C": "20"}


def test_commas_in_names_do_not_make_the_delimiter(populations):
    assert populations("Kent, DE;1,5\nKent, MI;2\n") == {"Kent, DE": "1.5", "Kent, MI": "2"}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("form", ["NFC", "NFD"])
def test_unicode(read, encoding, form):
    table = read(unicodedata.normalize(form, ACCENTED).encode(encoding))
    assert [unit.name for unit in table.units] == ["Doña Ana", "León"]
    assert not table.notices


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Doña Ana", "León"]),
        ("cp1252", ["Côte d’Ivoire", "São Tomé", "Åland", "Türkiye"]),
        ("cp1250", ["Śląskie", "Łódzkie"]),
        ("iso8859-2", ["Śląskie", "Łódzkie"]),
        ("cp1250", ["Plzeňský", "Středočeský", "Vysočina"]),
        ("cp1254", ["İstanbul", "Muğla", "Şırnak"]),
        ("cp1251", ["Москва", "Тверская область"]),
        ("cp1253", ["Αττική", "Θεσσαλία", "Μάνη"]),
        ("cp850", ["Thüringen", "Köln"]),
        ("mac-roman", ["Thüringen", "Köln"]),
    ],
)
def test_a_guessed_code_page_is_announced_with_a_name(read, encoding, names):
    table = read("".join(f"{name},5\n" for name in names).encode(encoding))
    assert [unit.name for unit in table.units] == names
    assert f'Guessed the encoding {encoding}, which gives "{names[0]}"' in table.notices[0]


def test_encoding_settles_an_unclear_code_page(read, refusal):
    data = "name,population\nГоби,5\n".encode("cp1251")
    assert '"Гоби" in cp1251' in refusal(data)
    table = read(data, encoding="windows-1251")
    assert (table.units[0].name, table.notices) == ("Гоби", ())


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (ACCENTED.encode() + "Cádiz,5\n".encode("cp1252"), {}, "row 4 holds bytes"),
        (ACCENTED.encode("utf-16"), {"encoding": "cp1252"}, "byte-order mark"),
        (ACCENTED, {"encoding": "zlib"}, "not known"),
        (ACCENTED, {"sheet": "1"}, "no sheets"),
        (bytes(range(256)), {}, "neither text nor a workbook"),
        ("<html><table>", {}, "web page"),
        (" \n", {}, "empty"),
        (",,\n,,\n", {}, "no row holds"),
        ("name,population\n", {}, "no units"),
        ("A 1\nB 2\n", {}, "no row holds"),
    ],
)
def test_unusable_files(refusal, content, options, cause):
    assert cause in refusal(content, **options)


@pytest.mark.parametrize(
    "table",
    [
        'name,population\n"A,1\nB,2\nC,3\n',
        'name,population\n"A,1\nB,2\nC",3\n',
        'name,population\n"A,1\n"B",2\n',
        'name,population,note\nA,1,"x\nB,2,y"\nC,3,z\n',
        'name,population,note\nA,1,"x\nB,n/a,y\nC,?,z"\nD,3,z\n',
    ],
)
def test_a_stray_quotation_mark_swallows_no_row(refusal, table):
    message = refusal(table)
    assert "row 2" in message
    assert "quotation mark" in message


@pytest.mark.parametrize(
    ("table", "options"),
    [
        ("name,population\nA,950\nB,5,030,053\n", {}),
        ("name,population\nA,950\nB,1,5\n", {}),
        ("name,population\nA,950\nB, DC,700\n", {}),
        ("name,population,\nA,950,\nB,5,030\n", {}),
        ("name,population,note\nA,950\nB,5,030\n", {}),
        ("name,population,note\nA,950,\nB,5,030,\n", {}),
        ("name,area,population,note\nA,7,950,\nB,1,200,640,\n", {}),
        ("A,950\nC,7\nB,5,030\n", {"population_column": "2"}),
    ],
)
def test_an_unquoted_delimiter_is_caught(refusal, table, options):
    assert 'row 3 ("B, ' in refusal(table, **options)


def test_rows_are_numbered_as_lines(refusal):
    assert refusal('sep=,\nname,"population\n(2020)"\n\nA,1\nB,x\n').startswith("row 6, column 2")


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(ACCENTED.encode("utf-16"))))
    assert read_table("-").units[0].name == "Doña Ana"


@pytest.mark.parametrize("name", ["absent.csv", ".", "nul\0"])
def test_an_unreadable_path(tmp_path, name):
    with pytest.raises(TableError, match="cannot read"):
        read_table(tmp_path / name)


def test_plain_text_needs_no_heavy_library():
    script = "import sys, lottery.tables as t; t.read_table('-'); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], input="A,1\n", text=True).split()
    assert not {"numpy", "python_calamine", "charset_normalizer"} & set(loaded)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp932", ["北海道", "青森県"]),
        ("euc-jp", ["北海道", "青森県"]),
        ("gb18030", ["北京", "上海"]),
        ("big5", ["臺北市", "新北市"]),
        ("cp949", ["서울", "부산"]),
        ("cp1255", ["חיפה", "ירושלים"]),
        ("cp1256", ["الشمال", "الجنوب"]),
    ],
)
def test_other_scripts_are_named_where_they_fit(refusal, populations, encoding, names):
    data = "".join(f"{name},5\n" for name in names).encode(encoding)
    assert f'"{" ".join(names)}" with --encoding {encoding}' in refusal(data)
    assert list(populations(data, encoding=encoding)) == names


def test_no_long_run_of_marks_is_put_in_order_by_python(refusal, monkeypatch):
    """Python takes quadratic time to order combining marks."""
    marks, normalize = "\u0301\u0323" * 2000, unicodedata.normalize

    def checked(form, text):
        assert marks[:1000] not in text
        return normalize(form, text)

    monkeypatch.setattr(unicodedata, "normalize", checked)
    assert "limit is 200" in refusal(f"name,votes {marks}\nA{marks},5\nB,7{marks}\nC,1\n{marks}\n")
