import json

import pytest

from lottery.protocol.evidence.checkpoints import check_checkpoint, parse_checkpoint, saved_note, sign_checkpoint
from lottery.protocol.evidence.notes import check_cosignature, check_note, cosign_note, parse_note
from lottery.protocol.values.keys import WITNESS, parse_key
from lottery.protocol.values.text import FormatError
from lottery.system.keyfile import new_key
from scripts.conformance import builder as build


def test_the_published_notes_verify_and_an_edit_does_not(shared):
    go_checkpoint, example = json.loads((shared / "vectors" / "signed_notes.json").read_bytes())
    for case in (go_checkpoint, example):
        key, note = parse_key(case["vkey"]), parse_note(case["note"])
        check_note(note, key)
        assert (str(key), str(note)) == (case["vkey"], case["note"])
        with pytest.raises(FormatError, match="not signed"):
            check_note(parse_note("x" + case["note"]), key)
    assert parse_checkpoint(go_checkpoint["note"]).size == 6476701


def test_a_cosignature_has_the_layout_of_c2sp():
    key = new_key("witness.example")
    note = parse_note(build.checkpoint(["leaf"]))
    line, public = cosign_note(note, key, 1_700_000_000), key.private.public_key()
    assert line.value[:4] == build.sha256(b"witness.example\n\x04" + public.public_bytes_raw())[:4]
    assert line.value[4:12] == (1_700_000_000).to_bytes(8)
    public.verify(line.value[12:], f"cosignature/v1\ntime 1700000000\n{note.text}".encode())
    assert check_cosignature(note.with_signature(line), key.verifier(WITNESS)) == 1_700_000_000


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("ending", ["", "\r\n", " \r\n\r\n"])
def test_a_checkpoint_survives_being_saved(encoding, ending):
    key = new_key()
    note = sign_checkpoint(3, bytes(32), key)
    saved = (note.rstrip().replace("\n", "\r\n") + ending).encode(encoding)
    assert check_checkpoint(saved_note(saved), key.verifier()).size == 3
