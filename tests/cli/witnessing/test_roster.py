import pytest

from lottery import Home
from lottery.roles.organiser.witnesses import known_witnesses
from tests.support import ROOT


@pytest.fixture
def keys(lottery):
    for name in ("a", "b"):
        lottery("key", "init", "--name", f"{name}.example", "--home", name)
    return [lottery("witness", "key", "--home", name).out.strip() for name in ("a", "b")]


def test_new_events_name_the_witnesses_on_the_list(lottery, keys):
    assert "has no witnesses" in lottery("witness", "list").out
    lottery("witness", "add", keys[1], "--url", "http://127.0.0.1:9/b")
    assert "2 witnesses, of whom 2 must cosign" in lottery("witness", "add", keys[0]).out
    assert lottery("witness", "list", "--json").json["witnesses"] == [
        {"name": "a.example", "key": keys[0], "url": None},
        {"name": "b.example", "key": keys[1], "url": "http://127.0.0.1:9/b"},
    ]
    assert lottery("notice", "--event", "fair", "--json").json["witnesses"] == keys
    assert "b.example was removed" in lottery("witness", "remove", keys[1]).err
    assert "not among" in lottery("witness", "remove", keys[1], status=2).err
    assert lottery("notice", "--event", "fair", "--json").json["witnesses"] == keys[:1]


def test_the_organiser_is_no_witness(lottery):
    own = lottery("witness", "key").out
    assert "own key" in lottery("witness", "add", own, status=2).err


def test_stored_lists_still_open():
    known = known_witnesses(Home(ROOT / "tests" / "fixtures" / "witness-lists"))
    assert {one.name: one.url for one in known.values()} == {"a": None, "witness.example.org": "http://127.0.0.1:39271"}


def test_an_address_is_checked_and_cut_to_its_prefix(lottery, keys):
    assert "U+0000" in lottery("witness", "add", keys[0], "--url", "http://127.0.0.1/\0", status=2).err
    added = lottery("witness", "add", keys[0], "--url", "http://127.0.0.1:9/w/add-checkpoint", "--json").json
    assert added["witnesses"][0]["url"] == "http://127.0.0.1:9/w"


def test_a_signers_key_sent_by_mistake_is_named(lottery, keys):
    signer = lottery("key", "--home", "a").out.strip()
    assert "`lottery witness key`" in lottery("witness", "add", signer, status=2).err
