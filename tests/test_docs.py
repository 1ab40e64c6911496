"""The manual says what the product does."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
import typer

import lottery
from lottery.cli import build_app
from tests.support import ROOT

PAGES = [ROOT / "README.md", ROOT / "conformance" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def commands(command=None, path=()):
    command = command or typer.main.get_command(build_app())
    yield path, command
    for name, child in getattr(command, "commands", {}).items():
        yield from commands(child, (*path, name))


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def walk(scripts, folder, placeholders):
    """Run each line in a shell, with <NAME> replaced by `placeholders[NAME](output so far)`. Return the output."""
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    shown = exports = ""
    for line in "".join(scripts).replace("\\\n", " ").splitlines():
        if line.startswith("export "):
            exports += f"{line}\n"
        line = re.sub("<([A-Z]+)>", lambda name, shown=shown: placeholders[name[1]](shown), line)
        done = subprocess.run(
            exports + line, shell=True, cwd=folder, env=environment, input="", capture_output=True, text=True
        )
        assert done.returncode == 0, f"{line}\n{done.stdout}{done.stderr}"
        shown += done.stdout
    return shown


def test_the_readmes_commands_run(tmp_path):
    """The first block installs and tests, which is .ci/run's own work."""
    (tmp_path / "lottery").symlink_to(ROOT / "lottery")
    placeholders = {
        "NOTICE": lambda shown: re.search(r"Notice +(\S+)", shown)[1],
        "COMMITMENT": lambda shown: re.search(r"Commitment +(\w+)", shown)[1],
    }
    shown = walk(blocks(ROOT / "README.md", "sh")[1:], tmp_path, placeholders)
    for outcome in ("all ten checks pass", "SOUND", "No findings in 2 entries", "Published 1 ceremony"):
        assert outcome in shown


def test_the_clerks_commands_run(tmp_path):
    def one_in(every, number):
        return "no" if number % every else "yes"

    lists = {
        "names.txt": ["Candidate A", "Candidate B"],
        "grants.csv": ["name,tickets", *(f"P-{n},{1 + (n % 4 == 0)}" for n in range(100, 140))],
        "homes.csv": [
            "name,access,resident,household",
            *(f"H-{n},{one_in(10, n)},{one_in(3, n)},F{n // 2}" for n in range(100, 200)),
        ],
        "withdrawn.txt": ["H-120", "H-101"],
        "children.csv": [
            "name,sibling,district,household,address",
            *(f"A-{n},{one_in(7, n)},{'South' if n % 3 else 'North'},F{n // 2},{n} Road" for n in range(100, 250)),
        ],
        "moved-away.txt": ["A-105"],
    }
    for name, rows in lists.items():
        (tmp_path / name).write_text("\n".join(rows))
    salt = {"SALT": lambda _: lottery.read_receipts(tmp_path / "receipts.csv")["A-107"]}
    shown = walk(blocks(ROOT / "docs" / "places.md", "sh"), tmp_path, salt)
    for outcome in ("1 place given", "12 places given", "40 of 40 places", "ENTERED", "Your receipts open every row"):
        assert outcome in shown
    salts = lottery.read_receipts(tmp_path / "receipts-again.csv")
    assert salts == lottery.read_receipts(tmp_path / "receipts.csv")
    assert (tmp_path / "withdrawn-codes.txt").read_text().strip() in (tmp_path / "nursery.json").read_text()


def test_the_api_example_runs_and_every_public_name_is_documented(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    page = ROOT / "docs" / "api.md"
    exec("\n".join(blocks(page, "python")), {})
    assert capsys.readouterr().out.splitlines()[-1] == "True ['only-draw']"
    for name in lottery.__all__:
        assert getattr(lottery, name)
        assert re.search(rf"`{name}\b", page.read_text()), name


def test_every_command_has_an_example_and_every_flag_is_in_the_reference(lottery):
    reference = (ROOT / "docs" / "commands.md").read_text()
    for path, command in commands():
        assert re.search(r"Example:\n +lottery", lottery(*path, "--help").out), path
        assert not path or f"`{' '.join(path)}" in reference, path
        for flag in (flag for parameter in command.params for flag in parameter.opts if flag.startswith("--")):
            assert re.search(rf"{flag}\b", reference), (path, flag)


def test_version(lottery):
    assert re.fullmatch(r"lottery \d+\.\d+\.\d+\n", lottery("--version").out)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]+))?\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall("^#+ (.+)", target.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings], path
