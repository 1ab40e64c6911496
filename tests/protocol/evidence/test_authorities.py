import base64
import json
from datetime import timedelta
from pathlib import Path

import pytest
from asn1crypto import tsp, x509

from lottery import LotteryError, verify
from lottery.protocol.evidence.authorities import check_counts, parse_roots
from lottery.protocol.evidence.timestamps import read_token
from tests.support import opened
from tests.tokens import DAY, ISSUES, SERVES, STAMPS, Holder, response

ROOT = Holder("Root", None, ISSUES)
MIDDLE = Holder("Middle", ROOT, ISSUES)
STAMPER = Holder("Stamper", MIDDLE, STAMPS)
SPARE = Holder("Spare", None)


@pytest.fixture
def announcement(tmp_path):
    (tmp_path / "root.pem").write_bytes(ROOT.pem)
    return opened(draw_at=timedelta(hours=1))


def test_real_authorities_count_under_their_own_roots_alone(shared):
    folder = shared / "vectors" / "timestamps"
    index = json.loads((folder / "index.json").read_bytes())
    assert len(index) == 10
    for real in index:
        data = (folder / f"{real['name']}.tsr").read_bytes()
        token = read_token(data)
        assert (token.imprint_hash, token.imprint.hex()) == (real["imprint_hash"], real["imprint"])
        assert f"{token.time:%Y-%m-%d %H:%M:%S}" == real["time"][:19]
        check_counts(token, parse_roots((folder / f"{real['name']}.pem").read_bytes()))
        other = "ascertia" if real["name"] == "sigstore" else "sigstore"
        with pytest.raises(LotteryError, match="under no root that you gave"):
            check_counts(token, parse_roots((folder / f"{other}.pem").read_bytes()))


def with_attribute_certificate(data):
    """Give a certificate the tag of an attribute certificate, whose contents must then be left unread."""
    assert SPARE.der in data
    return data.replace(SPARE.der, b"\xa1" + SPARE.der[1:])


def bare(data):
    return tsp.TimeStampResp.load(data)["time_stamp_token"].dump()


@pytest.mark.parametrize(
    ("shape", "cut"),
    [
        ({"chain": [MIDDLE, SPARE]}, with_attribute_certificate),
        ({"by_key_id": True}, bytes),
        ({"status": "granted_with_mods"}, bytes),
        ({"ess": [STAMPER.ess(1)], "digest": "sha512"}, bytes),
        ({}, bare),
    ],
)
def test_each_shape_in_use_counts_under_a_root_or_an_issuer(lottery, announcement, shape, cut):
    Path("r.tsr").write_bytes(cut(response(announcement.commitment, STAMPER, **{"chain": [MIDDLE]} | shape)))
    Path("issuer.cer").write_bytes(MIDDLE.der)
    Path("namesake.pem").write_bytes(Holder("Root", None, ISSUES).pem)
    attach = "timestamp", announcement.id, "--response", "r.tsr", "--tsa-root"
    assert "was not attached" in lottery(*attach, "namesake.pem", status=2).err
    assert '"Stamper", certified by "Middle"' in lottery(*attach, "root.pem").out
    exported = lottery("export", announcement.id).out.encode()
    [stored] = json.loads(exported)["evidence"]["timestamps"]
    assert tsp.TimeStampResp.load(base64.b64decode(stored))["status"]["status"].native.startswith("granted")
    for roots in (["root.pem"], ["issuer.cer"], ["namesake.pem", "root.pem"]):
        assert verify(exported, tsa_roots=roots).checks[7].status == "pass"


def under(*extensions, **options):
    middle = Holder("Middle", ROOT, *extensions, **options)
    return {"signer": Holder("Stamper", middle, STAMPS), "chain": [middle]}


WRONG_SERIAL = {"issuer": [x509.GeneralName("directory_name", STAMPER.certificate.issuer)], "serial_number": 1}


@pytest.mark.parametrize(
    ("fault", "reason"),
    [
        ({"ess": [MIDDLE.ess(2)]}, "ESSCertID names another"),
        ({"ess": [MIDDLE.ess(1)]}, "ESSCertID names another"),
        ({"ess": [MIDDLE.ess(1), STAMPER.ess(2)]}, "ESSCertID names another"),
        ({"ess": [STAMPER.ess(issuer_serial=WRONG_SERIAL)]}, "ESSCertID names another"),
        ({"ess": [{"type": "signing_certificate_v2", "values": [{"certs": []}]}]}, "malformed"),
        ({"ess": []}, "no ESSCertID"),
        ({"content_type": "data"}, "did not sign it as a timestamp"),
        ({"signer": Holder("Stamper", MIDDLE)}, "not one for timestamping"),
        ({"signer": Holder("Stamper", MIDDLE, (STAMPS[0], False))}, "not one for timestamping"),
        ({"ago": 10 * DAY}, "not valid at the time stamped"),
        ({"chain": []}, "under no root that you gave"),
        ({"signer": Holder("Stamper", MIDDLE, STAMPS, digest="sha1")}, "signed over SHA-1"),
        (under(ISSUES, until=-DAY), "has expired"),
        (under(ISSUES, SERVES), "limited to other uses"),
        (under(), "invalid CA"),
    ],
)
def test_a_true_token_that_cannot_count_says_why_and_spoils_nothing(lottery, announcement, fault, reason):
    data = response(announcement.commitment, **{"signer": STAMPER, "chain": [MIDDLE]} | fault)
    document = json.loads(announcement.to_json())
    document["evidence"]["timestamps"] = [base64.b64encode(data).decode()]
    verdict = verify(json.dumps(document).encode(), tsa_roots=["root.pem"])
    assert (verdict.valid, verdict.checks[7].status) == (True, "unproven")
    assert reason in verdict.checks[7].detail
    Path("r.tsr").write_bytes(data)
    assert (
        reason in lottery("timestamp", announcement.id, "--response", "r.tsr", "--tsa-root", "root.pem", status=2).err
    )


def test_a_token_outlives_its_certificate():
    expired = Holder("Stamper", ROOT, STAMPS, until=-DAY)
    check_counts(read_token(response("00" * 32, expired, ago=2 * DAY)), [ROOT.der])
    with pytest.raises(LotteryError, match="not valid at the time"):
        check_counts(read_token(response("00" * 32, expired)), [ROOT.der])


def test_sha1_and_a_wrong_ess_cert_id_are_refused_at_once(lottery, announcement):
    for fault, reason in (({"digest": "sha1"}, "signed over SHA-1"), ({"ess": [ROOT.ess()]}, "ESSCertID")):
        Path("r.tsr").write_bytes(response(announcement.commitment, STAMPER, **fault))
        assert reason in lottery("timestamp", announcement.id, "--response", "r.tsr", status=2).err


def test_roots_are_read_however_they_were_saved():
    text = f"subject=Root\n{ROOT.pem.decode()}{MIDDLE.pem.decode()}".replace("\n", "\r\n")
    for encoding in ("ascii", "utf-8-sig", "utf-16"):
        assert parse_roots(text.encode(encoding)) == [ROOT.der, MIDDLE.der]
    for junk in (b"", b"hello", ROOT.der[:-1], b"\x30\x00", ROOT.pem.replace(b"CERTIFICATE", b"PRIVATE KEY")):
        with pytest.raises(LotteryError, match="certificate"):
            parse_roots(junk)
