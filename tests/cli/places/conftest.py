import csv
from pathlib import Path

import pytest

from tests.support import ROLLS

CHILDREN = "name,Sibling,district,household,tickets,email\n" + "".join(
    f"Kid{n:02} Quillé,{('Yes', 'yes', 'no', 'no', '')[n % 5]},{('North', 'South', 'East')[n % 3]},"
    f"{n // 2} Marsh Lane,{1 + n % 4 // 3},k{n}@example.org\n"
    for n in range(24)
)


@pytest.fixture
def rules(tmp_path):
    (tmp_path / "children.csv").write_text(CHILDREN, encoding="utf-8")
    typed = "--places 6 --first sibling=yes --reserve 2:district=North --cap 1:household --tickets-column tickets"
    return typed.split()


@pytest.fixture
def rows():
    def read(path):
        with Path(path).open(encoding="utf-8-sig", newline="") as stream:
            return list(csv.DictReader(stream))

    return read


@pytest.fixture
def public(lottery, rules):
    lottery("open", "children.csv", *rules, "--event", "nursery", "--out", "announcement.json")
    return lottery("draw", "nursery", "--seed", ROLLS, "--out", "transcript.json", "--csv", "results.csv")
