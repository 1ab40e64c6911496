import stat

import pytest
from cryptography.hazmat.primitives import serialization

from lottery import Home
from tests.support import ROLLS, opened


def test_the_key_is_private_pkcs8_and_stays_out_of_the_database(lottery):
    signer = lottery("key", "init", "--name", "example.org/lottery").out.strip()
    assert signer.startswith("example.org/lottery+")
    assert opened().opening.record.signer == signer == lottery("key", "--json").json["signer"]
    home = Home()
    assert stat.S_IMODE(home.key_path.stat().st_mode) == 0o600
    pem = home.key_path.read_bytes()
    secret = serialization.load_pem_private_key(pem, None).private_bytes_raw()
    for form in (secret, secret.hex().encode(), pem.splitlines()[2]):
        assert form not in home.database_path.read_bytes()
    assert "never replaced" in lottery("key", "init", "--name", "other", status=2).err
    assert home.key_path.read_bytes() == pem


@pytest.mark.parametrize("name", ["a b", "a+b", "", "a\u00a0b"])
def test_a_bad_name_makes_no_key(lottery, name):
    assert "name" in lottery("key", "init", "--name", name, status=2).err
    assert not Home().key_path.exists()


def test_a_passphrase_guards_signing_and_nothing_else(lottery, monkeypatch):
    monkeypatch.setenv("LOTTERY_PASSPHRASE", "correct horse")
    signer = lottery("key", "init", "--passphrase").out
    id_ = opened().id
    assert b"BEGIN ENCRYPTED PRIVATE KEY" in Home().key_path.read_bytes()
    monkeypatch.setenv("LOTTERY_PASSPHRASE", "wrong")
    assert "does not open" in lottery("draw", id_, "--seed", ROLLS, status=2).err
    monkeypatch.delenv("LOTTERY_PASSPHRASE")
    assert "LOTTERY_PASSPHRASE" in lottery("draw", id_, "--seed", ROLLS, status=2).err
    assert lottery("key").out == signer
    assert "closing" not in lottery("export", id_).json


def test_a_missing_or_foreign_key_beside_a_log_is_an_error(lottery, small_table, home):
    opened(home)
    home.key_path.unlink()
    for words in (["key"], ["key", "init"], ["open", small_table, "--seats", 3]):
        assert "key is missing" in lottery(*words, status=2).err
    assert not home.key_path.exists()
    lottery("--db", "sqlite:///other.db", "key", "--home", "other", "init")
    home.key_path.write_bytes(Home("other").key_path.read_bytes())
    assert "log belongs to" in lottery("open", small_table, "--seats", 3, status=2).err


@pytest.mark.parametrize("keep", [0, 130])
def test_a_damaged_key_is_reported_and_kept(lottery, small_table, keep):
    lottery("key")
    path = Home().key_path
    path.write_bytes(damaged := path.read_bytes()[:keep])
    assert "damaged" in lottery("open", small_table, "--seats", 3, status=2).err
    assert path.read_bytes() == damaged
