"""The least that any verifier of a ranking does. It checks nothing, and is here only to be timed."""

import hashlib
import hmac
import json
import sys
from pathlib import Path

import typer  # noqa: F401
from cryptography.hazmat.primitives.asymmetric import ed25519  # noqa: F401

transcript = json.loads(Path(sys.argv[1]).read_bytes())
for part in ("problem", "result"):
    text = json.dumps(transcript[part], sort_keys=True, separators=(",", ":"), ensure_ascii=False)
    key = hashlib.sha256(text.encode()).digest()
sorted(
    min(hmac.digest(key, f"ticket:{n}:{entrant['name']}".encode(), "sha256") for n in range(1, entrant["tickets"] + 1))
    for entrant in transcript["problem"]["entrants"]
)
