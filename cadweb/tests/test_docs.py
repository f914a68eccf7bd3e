"""The docs name only things that exist."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]


def test_each_safety_rule_names_tests_that_exist():
    rules = (ROOT / "docs/safety.md").read_text().split("\n## ")[1:]
    assert len(rules) == 10
    for rule in rules:
        named = re.findall(r"^- `(\S+\.py)`: `(\w+)`", rule, re.MULTILINE)
        assert named, rule
        assert [
            name for file, name in named if f"def {name}(" not in (ROOT / file).read_text()
        ] == []


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_to_a_page_and_a_heading():
    broken = []
    for page in PAGES:
        for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / path if path else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {path}#{anchor}")
    assert broken == []
