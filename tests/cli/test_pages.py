import re
from html.parser import HTMLParser
from pathlib import Path

from spacy_irex_ner.entities import AnnotatedText, Entity, Explanation
from spacy_irex_ner.rendering.error_report import error_report

TEXT = "田中さんは昨日、東京へ行った。"
MARKUP = '"><img src=x>{text}&amp;'


class Page(HTMLParser):
    def __init__(self, content):
        super().__init__()
        self.tags, self.attributes, self.text = set(), set(), ""
        self.feed(content)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes |= {name for name, _ in attributes}

    def handle_data(self, data):
        self.text += data


def table_rows(content):
    return [
        [Page(cell).text for cell in re.findall(r"<t[hd]\b[^>]*>(.*?)</t[hd]>", row)]
        for row in re.findall(r"<tr>.*?</tr>", content)
    ]


def test_the_page_needs_no_other_file_and_shows_scores_and_reasons(cli):
    content = cli("tag -m MODEL -f html", f"{TEXT}\n{MARKUP}\n").out
    page = Page(content)
    assert not page.tags & {"img", "script", "link"}
    assert not page.attributes & {"src", "href"}
    assert len(set(re.findall(r'<mark class="entity" style="(.*?)"', content))) >= 3
    [record] = cli("explain -m MODEL --json", TEXT).records
    assert f"PERSON, score {record['spans'][0]['score']:.2f}" in page.text
    assert record["spans"][0]["reasons"][0] in page.text


def test_labels_reasons_ids_and_titles_stay_text():
    gold = AnnotatedText(MARKUP * 2, [Entity(0, 5, MARKUP)], meta={"id": MARKUP})
    found = [Explanation(Entity(0, len(MARKUP), MARKUP), [f"because {MARKUP}"])]
    page = Page("".join(error_report(MARKUP, [gold], [found])))
    assert "img" not in page.tags
    assert f"because {MARKUP}" in page.text


def test_the_error_report_sorts_and_counts_mistakes(cli):
    gold = (
        "<LOCATION>田中</LOCATION>さんは昨日、<LOCATION>東京へ</LOCATION><DATE>行った</DATE>。\n"
        "<PERSON>田中</PERSON>さんは<DATE>昨日</DATE>、<LOCATION>東京</LOCATION>へ行った。\n"
    )
    assert cli("evaluate a.irex -m MODEL --errors a.html", files={"a.irex": gold}).status == 0
    sections = Path("a.html").read_text("utf-8").split("<h2")[2:]
    confusion, misses, false_alarms, boundaries, labels = map(table_rows, sections)
    assert confusion == [
        ["", "PERSON", "LOCATION", "DATE", "Boundary", "Miss"],
        ["PERSON", "1", "·", "·", "·", "·"],
        ["LOCATION", "1", "1", "·", "1", "·"],
        ["DATE", "·", "·", "1", "·", "1"],
        ["Boundary", "·", "1", "·", "·", "·"],
        ["False alarm", "·", "·", "1", "·", "·"],
    ]
    assert "行ったDATE" in misses[1][1]
    assert "昨日DATE" in false_alarms[1][2]
    assert ("東京へLOCATION" in boundaries[1][1], "東京LOCATION" in boundaries[1][2]) == (
        True,
        True,
    )
    assert ("田中LOCATION" in labels[1][1], "田中PERSON" in labels[1][2]) == (True, True)
