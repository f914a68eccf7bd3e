"""What a person reads is in American English. Released keys and names keep their spelling."""

import ast
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
APPS = "addressing agency cadweb complaints demo dispatch frontend links planning reports"
#: These hold what other people write, or what was written once and cannot change.
EXEMPT = re.compile(r"/(tests|migrations)/|rules/(words|towns)\.py|reference/imports/vehicles\.py")

_WORDS = r"""
    (?:off|lic|def|pret)ences? | (?:cent|met|kilomet|lit|calib|theat)re[sd]? | grey(?:ed)? | kerbs?
    | \w*(?:col|neighb|misdemean|behavi|fav|hon|harb|lab|arm|flav)our\w* | jewellery | maths
    | catalogue[sd]? | enrol(?:s|ment)? | (?:label|model|travel|signal|total)l(?:ed|ing)
    | \w*(?:recogn|summar|organ|author|normal|initial|minim|maxim|optim|priorit|custom|synchron
        |serial|categor|standard|capital|final|real|util|sanit|apolog)is(?:e[sdr]?|ing|ations?)
    | analys(?:e|ed|ing) | (?:mis)?spelt | learnt | whilst | amongst | afterwards | towards
    | (?:judge|acknowledge)ments? | tyres? | cheques? | storeys? | fortnight(?:ly)? | unticked
    | programmes? | set-up | per[ ]cent | full[ ]stops?
"""
#: A word that touches a sign of code, as in `case.offences` or `offence_names()`, is a name.
BRITISH = re.compile(rf"(?<![\w./$-])(?:{_WORDS})(?![\w(/]|\.\w)", re.IGNORECASE | re.VERBOSE)
NOT_PROSE = re.compile(r"```.*?```|`[^`\n]*`|\{\{.*?\}\}|\{%.*?%\}", re.DOTALL)
JS_STRING = re.compile(r'"([^"\n]*)"|`([^`]*)`')


def is_prose(text):
    """A lone lowercase word is a key."""
    return (" " in text or text.istitle()) and "SELECT " not in text


def prose_of(path):
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".py":
        if not BRITISH.search(text):
            return []
        lines = text.splitlines()
        strings = [
            node.value
            for node in ast.walk(ast.parse(text))
            if isinstance(node, ast.Constant)
            and isinstance(node.value, str)
            and not lines[node.lineno - 1].endswith("# released spelling")
        ]
        return [*filter(is_prose, strings), *re.findall(r"#:? (.*)", text)]
    if path.suffix == ".js":
        strings = [re.sub(r"\$\{.*?\}", "", "".join(pair)) for pair in JS_STRING.findall(text)]
        return list(filter(is_prose, strings))
    return [text]


def british_in(paths):
    return [
        f"{path}: {word}"
        for path in paths
        for text in prose_of(path)
        for word in BRITISH.findall(NOT_PROSE.sub(" ", text))
    ]


def test_pages_messages_and_comments_are_in_american_english():
    paths = [
        path
        for app in APPS.split()
        for path in (ROOT / app).rglob("*")
        if path.suffix in (".py", ".js", ".html") and not EXEMPT.search(str(path))
    ]
    assert len(paths) > 300
    assert british_in(paths) == []


def test_the_docs_are_in_american_english():
    assert british_in([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")]) == []


@pytest.mark.parametrize(
    ("name", "text", "word"),
    [
        ("a.py", 'Column("offences", "Offence")', "Offence"),
        ("a.py", 'f"{case.offences} were not recognised"', "recognised"),
        ("a.js", "`${metres} from the centre`", "centre"),
        ("a.html", "<th>Colour</th><td>{{ row.grey }}</td>", "Colour"),
        ("a.md", "`metres` is cancelled in Set-up.", "Set-up"),
    ],
)
def test_a_british_word_is_found_and_a_released_key_is_not(tmp_path, name, text, word):
    (path := tmp_path / name).write_text(text)
    assert british_in([path]) == [f"{path}: {word}"]
