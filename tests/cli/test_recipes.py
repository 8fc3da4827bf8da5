"""Runs the recipes as they are written, with the bundled model."""

import csv
import re
from pathlib import Path

import pytest


@pytest.fixture
def follow(cli, root):
    def follow(recipe):
        """A block after `name`: is that file: given if it is new, and expected if not."""
        page = (root / "docs/recipes" / recipe).read_text("utf-8")
        for name, kind, block in re.findall(r"(?:`(\S+)`:\n\n)?```(\w+)\n(.*?)```", page, re.S):
            if kind == "sh":
                for command in block.splitlines():
                    result = cli(command.removeprefix("irex-ner "))
                    assert result.status == 0, result.err
            elif Path(name).exists():
                assert Path(name).read_text("utf-8") == block
            else:
                Path(name).write_text(block, "utf-8")

    return follow


def test_look(follow):
    follow("look.md")
    assert '小泉純一郎<span class="label">PERSON' in Path("news.html").read_text("utf-8")
    assert "Boundary errors (1)" in Path("report.html").read_text("utf-8")


def test_tables(follow):
    follow("tables.md")

    def table(name, *columns):
        rows = csv.DictReader(Path(name).read_text("utf-8").splitlines())
        return [tuple(row[column] for column in columns) for row in rows]

    assert table("tagged.csv", "id", "PERSON") == [("101", "田中"), ("102", "鈴木")]
    values = table("values.csv", "id", "text", "value", "currency")
    assert ("101", "2024年4月1日", "2024-04-01", "") in values
    assert ("102", "3万円", "30000", "JPY") in values
