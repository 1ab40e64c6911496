"""What a shell on Windows does to output. Its decoding is imitated, so these run on every system."""

import errno
import io
import os
import sys
from pathlib import Path

import pytest

from lottery import verify, verify_log
from lottery.system.streams import discard_output, is_terminal, may_be_recoded, windows_word, write_standard_output
from tests.support import drawn, process, start

NAMES = {"Łódź": 3, "東京 😀": 4, "Zoë\\": 5}


def redirect(text, name, page="cp437"):
    """Do what > does in Windows PowerShell."""
    Path(name).write_bytes(text.encode().decode(page).replace("\n", "\r\n").encode("utf-16"))


def test_json_on_standard_output_survives_powershell(lottery):
    transcript = drawn(populations=NAMES)
    redirect(lottery("log", "export", "--out", "-").out, "log.jsonl")
    for words in (["export", transcript.id], ["log", "show", transcript.id, "--json"]):
        printed = lottery(*words).out
        assert printed.isascii()
        redirect(printed, "t.json")
        verdict = verify("t.json", log="log.jsonl")
        assert (verdict.valid, verdict.transcript.problem) == (True, transcript.problem)
    assert verify_log("log.jsonl").size == 2


@pytest.mark.parametrize("page", ["cp437", "cp850", "cp852", "cp866"])
def test_a_checkpoint_that_powershell_saved_is_still_read(lottery, page):
    drawn()
    redirect(lottery("log", "checkpoint").out, "checkpoint.txt", page)
    assert "is a prefix" in lottery("log", "verify", "--since", "checkpoint.txt").out


def test_a_letter_that_the_encoding_lacks_is_spelled_out(tmp_path):
    (tmp_path / "t.json").write_bytes(drawn(populations=NAMES).to_json())
    shown, _ = process("verify", tmp_path / "t.json", encoding="cp850", env=os.environ | {"PYTHONIOENCODING": "cp850"})
    assert "\\u0141ód\\u017a" in shown


def test_the_null_device_is_no_terminal():
    with Path(os.devnull).open() as stream:
        assert not is_terminal(stream)


def test_windows_word_for_a_closed_pipe_is_understood(monkeypatch):
    class Closed(io.StringIO):
        def flush(self):
            raise OSError(errno.EINVAL, "Invalid argument")

    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        patch.setattr(sys, "stdout", Closed())
        with pytest.raises(BrokenPipeError):
            write_standard_output([b"text"])


def test_a_stream_without_a_descriptor_is_left_alone(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        patch.setattr(sys, "stdout", io.StringIO())
        discard_output()
        assert not may_be_recoded()


def test_help_into_a_closed_pipe_is_quiet():
    with start("--help") as child:
        child.stdout.close()
        assert child.stderr.read() == ""


@pytest.mark.parametrize(
    ("text", "word"),
    [
        (r"C:\Users\zoë\home", r"C:\Users\zoë\home"),
        (r"C:\Town Hall\R&D", r'"C:\Town Hall\R&D"'),
        ("a b\\", r'"a b\\"'),
        ("O'Neill,x", '"O\'Neill,x"'),
        ("$o'clock", "'$o''clock'"),
        ("", '""'),
    ],
)
def test_an_argument_is_quoted_for_windows_shells(text, word):
    assert windows_word(text) == word
