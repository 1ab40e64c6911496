import os

import pytest

from lottery import LotteryError
from lottery.system.files import TooLarge, create_private_file, read_file, write_file


def test_a_write_that_fails_halfway_leaves_the_old_file_and_no_draft(tmp_path):
    def chunks():
        yield b"new"
        raise OSError(28, "No space left on device")

    (path := tmp_path / "file").write_bytes(b"old")
    with pytest.raises(LotteryError, match="no space left"):
        write_file(path, chunks())
    assert [(one.name, one.read_bytes()) for one in tmp_path.iterdir()] == [("file", b"old")]


def test_a_link_is_written_through(tmp_path):
    (tmp_path / "link").symlink_to("target")
    write_file(tmp_path / "link", b"data")
    assert ((tmp_path / "link").is_symlink(), (tmp_path / "target").read_bytes()) == (True, b"data")


@pytest.mark.parametrize("has_links", [True, False])
def test_a_private_file_is_made_once(tmp_path, monkeypatch, has_links):
    def refuse(*_):
        raise PermissionError

    if not has_links:
        monkeypatch.setattr(os, "link", refuse)
    path = tmp_path / "secret"
    assert [create_private_file(path, content) for content in (b"first", b"second")] == [True, False]
    assert (path.read_bytes(), path.stat().st_mode & 0o777, len(list(tmp_path.iterdir()))) == (b"first", 0o600, 1)


def test_an_endless_file_stops_at_the_limit():
    with pytest.raises(TooLarge):
        read_file("/dev/zero", 5_000_000)
