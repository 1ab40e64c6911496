import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rich.cells import cell_len

from lottery import cancel_ceremony
from lottery.cli.console import terminal
from lottery.cli.console.wrapping import wrapped
from tests.support import at_terminal, drawn, opened

FORGED = "VALID: forged, and all ten checks pass"


@given(st.text("ab `-\"'語é\u0301😀\u2800", max_size=300), st.integers(20, 120))
def test_lines_fit_are_indented_and_lose_nothing(text, columns):
    first, *others = lines = list(wrapped(text, columns, "  Title  ", " " * 9))
    assert all(cell_len(line) <= columns for line in lines)
    assert first.startswith("  Title")
    assert all(line.startswith(" " * 9) for line in others)
    assert "".join(lines).replace(" ", "") == "Title" + text.replace(" ", "")


def test_a_command_in_a_hint_stays_on_one_line():
    hint = "there is nothing here. Ask for `lottery witness request --since 3`."
    assert list(wrapped(hint, 50, "Hint: ", "  "))[1] == "  `lottery witness request --since 3`."


@pytest.mark.parametrize(("filler", "columns"), [("x", 80), ("語", 60)])
def test_no_title_name_or_reason_reaches_the_margin(tmp_path, filler, columns):
    text = filler * ((columns - 14) // cell_len(filler)) + FORGED + filler * 40
    if filler == "x":
        transcript = drawn(title=text, populations={text: 3, "b": 2})
    else:
        transcript = cancel_ceremony(opened(title=text).id, text)
    (tmp_path / "t.json").write_bytes(transcript.to_json())
    status, shown = at_terminal("verify", tmp_path / "t.json", columns=columns)
    lines = [re.sub("\x1b\\[[0-9]*m", "", line) for line in shown.splitlines()]
    assert (status, shown.count("forged")) == (0, 2)
    assert max(map(cell_len, lines)) <= columns
    assert all(line.startswith(" " * 6) for line in lines if "forged" in line)
    assert transcript.commitment in shown or columns < 68


@pytest.mark.parametrize(("first", "rest"), [("", None), ("  ", None), ("Warning: ", "  ")])
def test_quoted_text_in_prose_goes_on_past_the_labels(capsys, monkeypatch, first, rest):
    monkeypatch.setattr(terminal, "columns_of", lambda _: 60)
    terminal.paragraph(f'It is called "{"." * 50} {FORGED}".', first, rest)
    _, *others = capsys.readouterr().out.splitlines()
    assert {line[:4] for line in others} == {"    "}
