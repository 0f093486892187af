"""The pages, in headless Chromium."""

from xml.etree import ElementTree

import pytest

HOSTILE = "</script><script>alert(1)</script>", '"><img/src=x/onerror=alert(2)>', "(a)[b]&amp;'"
GRAMMAR = r"""
pair: (<img/src=x/onerror=alert\(3\)\>
       <img/src=x/onerror=alert\(3\)\>↓ <img/src=x/onerror=alert\(3\)\>↓)
<i>word: (<img/src=x/onerror=alert\(3\)\> W◇[f='</script>'])
"""


@pytest.fixture
def show(browser, run, tmp_path):
    """Run a command and open its page. No dialog, error or request for another file may follow."""
    page, faults = browser.new_page(), []
    for event in ("dialog", "pageerror", "console"):
        page.on(event, lambda fault: faults.append(fault))
    page.on(
        "request",
        lambda request: (
            request.url.startswith("blob:")
            or request.url.endswith("page.html")
            or faults.append(request)
        ),
    )

    def show(*arguments):
        run(*arguments, "--html", tmp_path / "page.html")
        page.goto((tmp_path / "page.html").as_uri())
        assert not page.locator("img, i").count()
        return page

    yield show
    page.close()
    assert not faults


@pytest.fixture
def hostile(tmp_path):
    words = " | ".join("'" + word.replace("'", r"\'") + "'" for word in HOSTILE)
    (tmp_path / "g.tag").write_text(f"{GRAMMAR}<i>word -> {words}", "utf-8")
    return tmp_path / "g.tag"


def test_pointing_stepping_and_failure(show):
    page = show("parse", "-g", "en", "-k", 2, "Srini bought a book at the bookstore", "he hope it")
    parse = page.locator(".parse:visible")
    parse.locator(".words span", has_text="bought").hover()
    assert parse.locator("figure").first.locator(".lit text").all_text_contents()[0] == "S"
    assert parse.locator(".words .lit").all_text_contents() == ["bought"]
    parse.get_by_label("Steps shown").fill("1")
    parse.get_by_label("Next step").click()
    assert parse.locator(".words span:not(.later)").all_text_contents() == ["Srini", "bought"]
    first = parse.locator("svg").first.inner_html()
    parse.get_by_label("Next parse").click()
    assert "Parse 2 of 2" in parse.inner_text() and parse.locator("svg").first.inner_html() != first
    assert "no sentence goes on with `hope`" in page.locator(".failure").text_content()


def test_words_and_labels_stay_text(show, hostile):
    page = show("parse", "-g", hostile, "--tokenized", "--features", " ".join(HOSTILE), "<i>x y")
    assert page.locator(".parse .words span").all_text_contents() == list(HOSTILE)
    assert {*HOSTILE, "<img/src=x/onerror=alert(3)>"} <= set(
        page.locator("text").all_text_contents()
    )
    assert "<i>x" in page.locator(".failure").text_content()


def test_a_grammar_is_searched(show, hostile):
    page = show("check", hostile)
    page.get_by_label("Search").fill(HOSTILE[0])
    assert (
        page.locator("li").all_text_contents() == ["<i>word"] and not page.locator("img, i").count()
    )
    assert HOSTILE[1] in page.locator("#words").text_content()
    assert "</script>" in page.locator("text").all_text_contents()
    page = show("check", "en")
    page.get_by_label("Search").fill("borrowed")
    assert "transitive" in page.locator("li").all_text_contents()
    page.get_by_label("Search").fill("zzz")
    assert page.locator("#count").text_content().startswith("0 of")


def test_scores_mark_the_wrong_phrases(show, tmp_path):
    (tmp_path / "gold.mrg").write_text("(S (<i> (N <script>) (N b)) (VP (V c) (V d)))")
    (tmp_path / "own.mrg").write_text("(S (N <script>) (X (N b) (VP (V c) (V d))))")
    page = show("evaluate", tmp_path / "gold.mrg", "--predicted", tmp_path / "own.mrg")
    assert page.locator("g[fill='#d1242f'] text").all_text_contents() == ["<i>", "X"]
    assert page.locator("tr", has_text="VP").locator("td").all_text_contents()[:4] == [
        "1",
        *["100.0"] * 3,
    ]


def test_a_long_tree_is_fitted_and_folds_and_downloads(show):
    page = show("parse", " y ".join(["el gato negro de mi vecina duerme en casa"] * 5))
    picture = page.locator("figure").first.locator("svg")
    assert picture.bounding_box()["width"] < page.viewport_size["width"]
    assert "score = " in page.locator(".controls").inner_text()
    width, phrase = int(picture.get_attribute("width")), picture.locator("[data-parent='0']").first
    words = picture.locator("[data-word]:visible")
    phrase.locator("text").first.click()
    assert words.count() < 49 and int(picture.get_attribute("width")) < width
    assert picture.locator(".roof text").text_content().startswith("el … ")
    with page.expect_download() as saved:
        page.get_by_label("Download as SVG").first.click()
    root = ElementTree.parse(saved.value.path()).getroot()
    assert root.get("width") == picture.get_attribute("width") and "el … " in "".join(
        root.itertext()
    )
    with page.expect_download() as saved:
        page.get_by_label("Download as PNG").first.click()
    header = saved.value.path().read_bytes()[:20]
    assert header[1:4] == b"PNG" and int.from_bytes(header[16:]) == 2 * int(root.get("width"))
    phrase.locator("text").first.click()
    assert words.count() == 49 and int(picture.get_attribute("width")) == width


def test_features_can_be_hidden(show):
    page = show("parse", "-g", "en", "--features", "he wins")
    assert page.locator(".matrix:visible").count() > 3
    page.get_by_label("Features").uncheck()
    assert not page.locator(".matrix:visible").count() and page.locator("svg:visible").count() == 2
