"""What the pages say, and in what order."""

import html
import re
import shlex
from datetime import timedelta

import pytest

from lottery import QUICKNET, Dice, publish
from tests.support import opened


def words(markup):
    markup = re.sub(r"<script.*?</script>|<head>.*?</head>", "", markup, flags=re.DOTALL)
    inline = re.sub(r"</?(?:a|bdi|code|dfn|q|strong|time)\b[^>]*>", "", markup)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", inline)).split())


def all_pages(sample):
    return [sample.folder / "index.html", *sample.folder.glob("ceremonies/*/*.html")]


def test_the_answer_comes_first_then_fairness_and_only_then_hashes(sample):
    for key, transcript in sample.transcripts.items():
        text = words(sample.text(key))
        fair = text.index("This page is the organiser's account")
        assert text.index("Find your") < fair < re.search("[0-9a-f]{16}", text).start()
        assert text.index(transcript.commitment) > text.index("These values identify the draw")


@pytest.mark.parametrize(
    ("key", "said"),
    [
        ("house", "435 seats were shared among 50 units (such as states or parties). Their sizes settled 413"),
        ("bounds", "No seats have been awarded yet. 12 seats will be shared"),
        ("bounds", "Birch at least 2"),
        ("homes", "440 of 1,100 entrants got a place. The other 660 are on the waiting list."),
        ("private-open", "No places have been given yet. 600 entrants are on the list for 240 places."),
        ("private-cancelled", "No places were given."),
        ("private", "was cancelled, and the witnesses saw that in time"),
        ("reopened", "was cancelled, but no majority of witnesses saw that in time"),
        ("reopened", "An event was opened again."),
        ("unseen-cancel", "The date of a cancel is only the organiser's word."),
        ("house", "3 of 3 witnesses signed in time."),
        ("tie", "Too few witnesses signed in time: 1 of 3."),
        ("tie", "clerk.example/witness signed in time. 2 Mar 2026 at 14:00 UTC"),
        ("tie", "press.example/witness signed too late to count. 2 Mar 2026 at 15:00 UTC"),
        ("no-event", "No witness is named."),
        ("no-event", "stranger.example/witness signed before the seed was due. It is not a named witness"),
    ],
)
def test_a_page_says(sample, key, said):
    assert said in words(sample.text(key))


def test_each_term_is_defined_on_the_page_that_uses_it(sample):
    common = {"notice", "seed", "witness"}
    for key, terms in {
        "house": {"unit", "population", "quota", "expected seats"},
        "private": {"entrant", "rank", "tier", "reserve", "cap", "waiting list", "code"},
    }.items():
        assert set(re.findall("<dfn>(.*?)</dfn>", sample.text(key))) == common | terms


def test_no_page_gives_a_notice_or_misleads_or_runs_sentences_together(sample):
    for page in all_pages(sample):
        markup = page.read_text(encoding="utf-8")
        assert not re.search("@[0-9a-f]{8}|Cosigned|Place in line", markup)
        assert not re.findall(r"[a-z]{2}[.,][A-Z0-9]\w*", words(markup))
        assert all(re.fullmatch("(#elsewhere|#ceremony=[0-9a-f]{64})?", to) for to in checker_links(markup))


def checker_links(markup):
    return re.findall(r'verify\.html([^"]*)"', markup)


def test_only_the_checker_names_a_package_to_install(sample):
    assert [page for page in all_pages(sample) if "install" in page.read_text(encoding="utf-8")] == []
    checker = (sample.folder / "verify.html").read_text(encoding="utf-8")
    assert 'id="elsewhere"' in checker
    assert not re.search(r"install (<code>)?lottery\b(?!-)", checker)


def test_the_index_lists_findings_and_notes(sample):
    text = words((sample.folder / "index.html").read_text(encoding="utf-8"))
    assert re.search("Audit: 1 finding .* An event was opened again.* 1 note .* The date of a cancel", text)


def test_drand_does_not_vouch_for_dice_beside_it(tmp_path):
    due = timedelta(days=1)
    alone = opened(event="alone", sources=[QUICKNET], draw_at=due)
    mixed = opened(event="mixed", sources=[QUICKNET, Dice(20, 10)], draw_at=due)
    publish(tmp_path)
    texts = [words((tmp_path / "ceremonies" / one.commitment / "index.html").read_text()) for one in (alone, mixed)]
    assert [("run drand" in text, "Only someone who saw" in text) for text in texts] == [(True, False), (True, True)]


def test_the_commands_on_a_page_run(sample, lottery, monkeypatch):
    transcript, receipt = sample.transcripts["private"], sample.receipts_of("private")["Applicant 0007"]
    known = {"NOTICE": transcript.notice, "SEED": transcript.draw.seeds[0], "log.jsonl": "../../log.jsonl"}
    known |= {"NAME": receipt["name"], "SALT": receipt["salt"]}
    monkeypatch.chdir(sample.folder / sample.page("private", ""))
    commands = [shlex.split(words(block)) for block in re.findall("<pre>(.*?)</pre>", sample.text("private"))]
    verdict, found = (lottery(*(known.get(word, word) for word in command[1:]), "--json").json for command in commands)
    assert [check["status"] for check in verdict["checks"]] == ["pass"] * 10
    assert found["code"] == receipt["code"]
