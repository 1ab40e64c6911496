import pytest

from lottery import export_log, verify_log
from lottery.system import documents
from tests.support import drawn


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_long_line_is_read_whole_up_to_the_limit(tmp_path, monkeypatch, encoding):
    drawn(populations={"東京": 1, "Zoë": 2})
    export_log(path := tmp_path / "log.jsonl")
    lines = path.read_bytes().splitlines()
    path.write_bytes(b"\r\n".join(lines).decode().encode(encoding))
    monkeypatch.setattr(documents, "_LONG_LINE", 7)
    monkeypatch.setattr(documents, "MAX_FILE_BYTES", max(map(len, lines)))
    assert (verify_log(path).valid, verify_log(path).size) == (True, 2)
    monkeypatch.setattr(documents, "MAX_FILE_BYTES", max(map(len, lines)) - 1)
    assert "longer than the limit" in verify_log(path).fault
