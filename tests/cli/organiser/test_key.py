import base64
import io
import shutil
import stat
import subprocess

import pytest
from cryptography.hazmat.primitives import serialization

from lottery import Home
from tests.support import ROLLS, ROOT, opened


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


@pytest.mark.parametrize("form", ["pbkdf2", "scrypt"])
def test_every_released_key_opens_and_changes_its_passphrase(lottery, monkeypatch, form):
    home = Home()
    home.path.mkdir()
    shutil.copy(ROOT / "tests" / "fixtures" / "keys" / f"{form}.pem", home.key_path)
    before, signer = home.key_path.read_bytes(), lottery("key").out.strip()
    monkeypatch.setenv("LOTTERY_PASSPHRASE", "wrong")
    assert "does not open" in lottery("key", "passphrase", "--remove", status=2).err
    monkeypatch.setenv("LOTTERY_PASSPHRASE", "correct horse")
    assert "LOTTERY_NEW_PASSPHRASE" in lottery("key", "passphrase", status=2).err
    assert home.key_path.read_bytes() == before
    monkeypatch.setenv("LOTTERY_NEW_PASSPHRASE", long := "é" * 1024)
    assert lottery("key", "passphrase", "--json").json == {"signer": signer, "encrypted": True}
    assert stat.S_IMODE(home.key_path.stat().st_mode) == 0o600
    monkeypatch.setenv("LOTTERY_PASSPHRASE", long)
    monkeypatch.delenv("LOTTERY_NEW_PASSPHRASE")
    lottery("key", "passphrase", "--remove")
    monkeypatch.delenv("LOTTERY_PASSPHRASE")
    assert opened().opening.record.signer == signer


def test_changing_a_passphrase_makes_no_key(lottery):
    assert "has no key" in lottery("key", "passphrase", "--remove", status=2).err
    assert not Home().path.exists()


@pytest.mark.skipif(not shutil.which("openssl"), reason="openssl is not on PATH")
def test_openssl_reads_a_new_key_as_scrypt():
    def openssl(*words, text):
        return subprocess.run(["openssl", *words], input=text, capture_output=True, check=True).stdout

    home = Home()
    signer = home.create_key(passphrase="correct horse")
    pem = home.key_path.read_bytes()
    assert b":scrypt" in openssl("asn1parse", text=pem.partition(b"\n")[2])
    public = openssl("pkey", "-passin", "pass:correct horse", "-pubout", "-outform", "DER", text=pem)
    assert base64.b64decode(str(signer).split("+", 2)[2])[1:] == public[-32:]


@pytest.mark.parametrize(("interruption", "status"), [(KeyboardInterrupt, 130), (EOFError, 2)])
@pytest.mark.parametrize("words", ["key init --passphrase", "open small.csv --seats 3"])
def test_ctrl_c_at_a_prompt_is_an_interruption(lottery, small_table, monkeypatch, words, interruption, status):
    class Keyboard(io.StringIO):
        def isatty(self):
            return True

        def readline(self, *_):
            raise interruption

    monkeypatch.setattr("sys.stdin", Keyboard())
    monkeypatch.setattr("getpass.getpass", Keyboard().readline)
    lottery(*words.split(), status=status)
    assert not Home().path.exists()
