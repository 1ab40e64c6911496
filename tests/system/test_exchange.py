import ssl
import sys
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import ec

from lottery import LotteryError
from lottery.system.exchange import Exchanges, check_url
from tests.authority import certificate


@pytest.mark.parametrize(
    ("url", "cause"),
    [
        ("http://127.0.0.1/\0", r"U\+0000"),
        ("http://127.0.0.1\n/", r"U\+000A"),
        ("http://127.0.0.1/\udcff", r"U\+DCFF"),
        ("http://127.0.0.1/a b", "a space"),
        ("http://127.0.0.1/é", "percent-encoded"),
        ("http://127.0.0.1:99999", "host and port"),
        ("http://127.0.0.1:0", "port 0"),
        ("http://localhost..", "host and port"),
        ("http://[::1", "host and port"),
        ("http://127.0.0.1/?a=b", "no path can be added"),
        ("http://me:secret@127.0.0.1", "without a user name"),
        ("ftp://127.0.0.1", "not an http"),
        ("", "not an http"),
    ],
)
def test_a_bad_address_is_refused_with_its_cause(url, cause):
    with pytest.raises(LotteryError, match=cause) as refusal:
        check_url(url, is_prefix=True)
    assert str(refusal.value).isprintable()
    assert "secret" not in str(refusal.value)


def test_a_certificate_counts_only_if_the_system_trusts_it(tmp_path, monkeypatch):
    key, pem = ec.generate_private_key(ec.SECP256R1()), tmp_path / "server.pem"
    names = x509.SubjectAlternativeName([x509.DNSName("localhost")])
    form = serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    pem.write_bytes(certificate("localhost", key, "localhost", key, names) + key.private_bytes(*form))
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(pem)

    def ask():
        exchanges = Exchanges(10)
        exchanges.send("tag", f"https://localhost:{server.server_port}")
        return dict(exchanges)["tag"]

    with HTTPServer(("127.0.0.1", 0), BaseHTTPRequestHandler) as server:
        server.socket = context.wrap_socket(server.socket, server_side=True)
        Thread(target=server.serve_forever, kwargs={"poll_interval": 0.02}, daemon=True).start()
        refused = ask()
        monkeypatch.setenv("SSL_CERT_FILE", str(pem))
        accepted = ask()
        server.shutdown()
    assert "its TLS certificate was refused" in str(refused)
    if sys.platform == "linux":
        assert accepted.status == 501
