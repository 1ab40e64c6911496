import pytest

from lottery import Home, LotteryError, export_transcript
from tests.support import opened


def test_a_home_with_neither_key_nor_log_is_refused_by_name(home):
    with pytest.raises(LotteryError, match="no key") as refusal:
        home.require_existing()
    assert str(home.path) in str(refusal.value)
    assert not home.path.exists()


def test_a_key_or_a_log_is_enough(home):
    opened(home)
    home.key_path.unlink()
    home.require_existing()
    assert not home.key_path.exists()


@pytest.mark.parametrize("has_log", [False, True])
def test_not_found_names_the_home(has_log):
    home = Home()
    if has_log:
        opened(home)
    with pytest.raises(LotteryError) as refusal:
        export_transcript("0123456789ab", home=home)
    assert f"in the home {home.path}." in str(refusal.value)
