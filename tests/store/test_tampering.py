import pytest

from lottery import LotteryError, draw_ceremony, export_log, export_transcript, verify_log
from lottery.roles.organiser.backup import latest_checkpoint
from tests.store.tampering import full_log, tamper, without_entry
from tests.support import ROLLS, opened


def swap(table, first, second):
    moves = (first, 99), (second, first), (99, second)
    return [f"UPDATE {table} SET position = {new} WHERE position = {old}" for old, new in moves]


EDITS = {
    "an edited title": (2, ["UPDATE entries SET body = replace(body, 'Second', 'Sekond')"]),
    "an edited seed": (1, [f"UPDATE entries SET body = replace(body, '{ROLLS}', '{ROLLS[::-1]}')"]),
    "a respelled entry": (3, ["UPDATE entries SET body = body || ' ' WHERE position = 3"]),
    "an edited checkpoint": (2, ["UPDATE entries SET checkpoint = 'x' || checkpoint WHERE position = 2"]),
    "an edited problem": (0, ["""UPDATE problems SET body = replace(body, '"17"', '"18"')"""]),
    "a deleted row": (3, ["DELETE FROM entries WHERE position = 3"]),
    "a deleted last row": (4, ["DELETE FROM entries WHERE position = 4"]),
    "a deleted ceremony": (2, [*without_entry(2), *without_entry(3)]),
    "reordered rows": (2, swap("entries", 2, 4)),
    "reordered rows and copies": (2, [*swap("entries", 2, 4), *swap("openings", 2, 4), *swap("tree_nodes", 2, 4)]),
    "a copy of a title": (4, ["UPDATE openings SET folded_title = 'x' WHERE position = 4"]),
    "a copy of a time": (0, ["UPDATE openings SET time = '1999-01-01T00:00:00Z' WHERE position = 0"]),
    "a copy of the inputs": (2, ["UPDATE openings SET inputs = 'x' WHERE position = 2"]),
    "a copy of a commitment": (4, ["UPDATE openings SET commitment = 'x' WHERE position = 4"]),
    "a copy of a state": (1, ["UPDATE closings SET state = 'cancelled' WHERE position = 1"]),
    "a deleted copy": (3, ["DELETE FROM closings WHERE position = 3"]),
    "an added copy": (
        4,
        ["INSERT INTO closings SELECT position, commitment, 'drawn' FROM openings WHERE position = 4"],
    ),
    "a node of the tree": (3, ["UPDATE tree_nodes SET hash = 'ab' WHERE level = 2"]),
    "a timestamp": (0, ["UPDATE timestamps SET response = 'AAAA'"]),
    "a cosignature": (4, ["UPDATE cosignatures SET signature = 'AAAAAAAA'"]),
    "the signer": (None, ["DELETE FROM signer"]),
}


@pytest.mark.parametrize("edit", EDITS)
def test_an_edit_is_caught_at_its_entry(home, edit):
    full_log(home)
    index, statements = EDITS[edit]
    tamper(home, *statements)
    report = verify_log(home=home)
    assert (report.valid, report.first_bad_entry) == (False, index), report.fault


def test_a_log_cut_back_cleanly_is_caught_only_by_an_earlier_checkpoint(home):
    full_log(home)
    checkpoint = latest_checkpoint(home)
    tamper(home, *without_entry(4), "DELETE FROM problems WHERE inputs NOT IN (SELECT inputs FROM openings)")
    assert verify_log(home=home).valid
    assert verify_log(home=home, since=checkpoint).first_bad_entry == 4
    opened(home, 13)
    assert "rewritten" in verify_log(home=home, since=checkpoint).fault


def test_nothing_is_signed_on_top_of_an_edited_tree(home):
    full_log(home)
    tamper(home, f"UPDATE tree_nodes SET hash = '{'ab' * 32}' WHERE level = 2")
    with pytest.raises(LotteryError, match="damaged"):
        opened(home, 13)


def test_nothing_is_drawn_or_exported_from_an_edited_problem(home):
    id_ = opened(home).id
    tamper(home, """UPDATE problems SET body = replace(body, '"17"', '"18"')""")
    for step in (lambda: draw_ceremony(id_, [ROLLS], home=home), lambda: export_transcript(id_, home=home)):
        with pytest.raises(LotteryError, match="damaged"):
            step()


def test_a_damaged_log_does_not_replace_a_good_export(home, tmp_path):
    full_log(home)
    export_log(tmp_path / "log.jsonl", home=home)
    tamper(home, "DELETE FROM entries WHERE position = 3")
    with pytest.raises(LotteryError, match="entry 3"):
        export_log(tmp_path / "log.jsonl", home=home)
    assert verify_log(tmp_path / "log.jsonl").size == 5
