"""Bundle @noble/curves for the JavaScript verifier: `python scripts/bundling/bundle.py`. The build hook runs this."""

import hashlib
import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
BUNDLE = HERE.parents[1] / "lottery" / "site" / "verifier" / "bundled" / "noble.mjs"
ENTRY = 'export { bls12_381 } from "@noble/curves/bls12-381.js";\n'
LIBRARIES = ["@noble/curves", "@noble/hashes"]
INPUTS = ["package.json", "package-lock.json", "bundle.py"]
PATIENCE_SECONDS = 300


class NotBundled(Exception):
    pass


def bundle(target: Path = BUNDLE) -> None:
    """Write the bundle, headed by its licences, unless the one there came from these very inputs."""
    digest = hashlib.sha256(b"".join((HERE / name).read_bytes() for name in INPUTS)).hexdigest()
    stamp = f"// Made by scripts/bundling from inputs {digest[:16]}.\n"
    if target.is_file() and target.read_text(encoding="utf-8").startswith(stamp):
        return
    # A bundle of other versions must not ship, even if no new one can be made.
    target.unlink(missing_ok=True)
    npm = shutil.which("npm")
    if npm is None:
        raise NotBundled("npm is not on PATH")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for name in INPUTS:
            shutil.copy(HERE / name, folder)
        (folder / "entry.mjs").write_text(ENTRY)
        _run([npm, "ci", "--ignore-scripts", "--no-audit", "--no-fund"], folder)
        options = ["--bundle", "--format=esm", "--target=es2022", "--legal-comments=none", "--log-level=error"]
        code = _run([npm, "exec", "--no", "--", "esbuild", "entry.mjs", *options], folder)
        licences = "".join(_licence_of(folder / "node_modules" / library) for library in LIBRARIES)
    target.parent.mkdir(exist_ok=True)
    unfinished = target.with_suffix(".part")
    unfinished.write_bytes((stamp + licences + code).encode())
    unfinished.replace(target)


def _licence_of(package: Path) -> str:
    about = json.loads((package / "package.json").read_bytes())
    return f"/*! {about['name']} {about['version']}\n\n{(package / 'LICENSE').read_text(encoding='utf-8')}\n*/\n"


def _run(command: list[str], folder: Path) -> str:
    try:
        done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", timeout=PATIENCE_SECONDS)
    except (OSError, subprocess.TimeoutExpired) as error:
        raise NotBundled(f"npm {command[1]} did not finish: {error}") from error
    if done.returncode != 0:
        raise NotBundled(f"npm {command[1]} failed: {done.stderr.strip()}")
    return done.stdout


if __name__ == "__main__":
    try:
        bundle()
    except NotBundled as reason:
        sys.exit(f"The browser verifier will not check drand's signatures, because {reason}")
