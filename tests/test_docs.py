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


def test_the_readmes_commands_run(tmp_path):
    """The first block installs and tests, which is .ci/run's own work."""
    _, *walks = blocks(ROOT / "README.md", "sh")
    (tmp_path / "lottery").symlink_to(ROOT / "lottery")
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    placeholders = {"NOTICE": r"Notice +(\S+)", "COMMITMENT": r"Commitment +(\w+)"}
    shown = exports = ""
    for line in "".join(walks).replace("\\\n", " ").splitlines():
        if line.startswith("export "):
            exports += f"{line}\n"
        line = re.sub("<([A-Z]+)>", lambda name, shown=shown: re.search(placeholders[name[1]], shown)[1], line)
        done = subprocess.run(
            exports + line, shell=True, cwd=tmp_path, env=environment, input="", capture_output=True, text=True
        )
        assert done.returncode == 0, f"{line}\n{done.stdout}{done.stderr}"
        shown += done.stdout
    for outcome in ("all ten checks pass", "SOUND", "No findings in 2 entries", "Published 1 ceremony"):
        assert outcome in shown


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
    links = re.findall(r"\]\(([^)#:]+)[)#]", page.read_text())
    assert [link for link in links if not (page.parent / link).exists()] == []
