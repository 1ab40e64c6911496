"""The library for drand's signatures: how it ships, and a build that lacks it."""

import json
import os
import shutil
import subprocess
import sys
import zipfile

import pytest

from lottery.site.verifier_page import verifier_html
from tests.suite import SUITE

ROOT = SUITE.parent
BUNDLE = "lottery/site/verifier/bundled/noble.mjs"


def test_the_licences_travel_in_the_bundle_and_in_the_page(bundled):
    for text in [(ROOT / BUNDLE).read_text(encoding="utf-8"), verifier_html()]:
        for library in ["@noble/curves", "@noble/hashes"]:
            licence = text.split(f"/*! {library} ")[1].split("*/")[0]
            assert "Copyright" in licence
            assert "Permission is hereby granted" in licence
        assert 'id="lacking"' not in text


@pytest.mark.skipif(not (shutil.which("git") and (ROOT / ".git").exists()), reason="this is not a git checkout")
def test_the_bundle_is_ignored_by_git_and_was_never_committed():
    def git(*arguments):
        return subprocess.check_output(["git", *arguments], cwd=ROOT, text=True)

    assert git("check-ignore", BUNDLE).strip() == BUNDLE
    assert git("log", "--oneline", "--", "*/bundled/*", "*node_modules/*") == ""


def test_the_lock_pins_each_package_by_its_hash_and_names_no_registry():
    packages = json.loads((ROOT / "scripts/bundling/package-lock.json").read_bytes())["packages"]
    wanted = json.loads((ROOT / "scripts/bundling/package.json").read_bytes())["dependencies"]
    del packages[""]
    assert {name: packages[f"node_modules/{name}"]["version"] for name in wanted} == wanted
    for package in packages.values():
        assert package["integrity"].startswith("sha512-")
        assert "://" not in json.dumps(package | {"funding": None})


def test_a_build_without_npm_gives_a_wheel_whose_verifier_says_what_it_lacks(tmp_path):
    source, installed = tmp_path / "source", tmp_path / "installed"
    for folder in ["lottery", "migrations", "scripts/bundling"]:
        shutil.copytree(ROOT / folder, source / folder, ignore=shutil.ignore_patterns("bundled", "__pycache__"))
    for name in ["pyproject.toml", "README.md", ".gitignore"]:
        shutil.copy(ROOT / name, source)
    without_npm = os.environ | {"PATH": str(tmp_path), "PYTHONPATH": str(installed)}

    def python(*arguments, cwd):
        done = subprocess.run([sys.executable, *arguments], cwd=cwd, env=without_npm, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done

    assert "npm is not on PATH" in python("-m", "hatchling", "build", "--target", "wheel", cwd=source).stderr
    with zipfile.ZipFile(next((source / "dist").glob("*.whl"))) as wheel:
        assert BUNDLE not in wheel.namelist()
        wheel.extractall(installed)
    assert "built without npm" in python("-m", "lottery", "verifier", cwd=tmp_path).stderr
    assert "cannot check the signatures of drand" in (tmp_path / "verify.html").read_text(encoding="utf-8")
