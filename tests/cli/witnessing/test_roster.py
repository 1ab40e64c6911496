import pytest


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
