import pytest

from lottery.site.verifier_page import verifier_html


@pytest.fixture
def watch():
    """A function from a page to its Visit. The test fails if the page's script does."""
    from tests.site.verifier.visit import Visit

    visits = []
    yield lambda page: visits.append(Visit(page)) or visits[-1]
    assert [error for visit in visits for error in visit.errors] == []


@pytest.fixture
def on_disk(tmp_path):
    """The address of the file that `lottery verifier` writes."""
    path = tmp_path / "verify.html"
    path.write_text(verifier_html(), encoding="utf-8")
    return path.as_uri()


@pytest.fixture
def tab(browser, watch):
    """A visit in Chromium that has opened nothing yet."""
    with browser.new_context() as context:
        yield watch(context.new_page())


@pytest.fixture
def visit(tab, on_disk):
    return tab.open(on_disk)
