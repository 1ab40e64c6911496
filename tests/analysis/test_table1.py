import subprocess
import sys
from math import floor

from lottery.analysis.odds import odds
from lottery.apportion.shares import decimal_text
from tests.analysis.problems import census
from tests.support import ROOT

SCRIPT = ROOT / "scripts" / "table1"


def table1(folder):
    return subprocess.run([sys.executable, SCRIPT, folder], capture_output=True, text=True, check=False)


def test_table_1_in_exact_arithmetic(shared):
    lines = table1(shared / "data" / "clean").stdout.splitlines()
    assert [" ".join(line.split()) for line in lines[1:]] == [
        "1920 3 2 Pennsylvania 36.053 35.972",
        "1920 3 2 Florida 4.004 3.995",
        "1930 3 1 none",
        "1940 3 1 none",
        "1950 3 2 New York 43.038 42.961",
        "1960 4 1 none",
        "1970 3 1 none",
        "1980 3 1 none",
        "1990 3 1 none",
        "2000 4 2 Pennsylvania 19.013 18.999",
    ]


def test_the_papers_1970_row_comes_from_rounding(shared):
    units = odds(census(shared, "us_house_1970", 435, minimum=1)).units()
    virginia = next(unit for unit in units if unit.name == "Virginia")
    assert (decimal_text(*virginia.quota.as_integer_ratio(), 4), floor(virginia.quota)) == ("9.9997", 9)


def test_a_folder_without_the_tables_is_an_error(tmp_path):
    done = table1(tmp_path)
    assert done.returncode == 2
    assert done.stderr.startswith("Error:")
    assert "us_house_1920.csv" in done.stderr
