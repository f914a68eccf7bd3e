import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import dispatch.commands  # noqa: F401
from agency.errors import Refusal
from dispatch.consoles import syntax as consoles
from dispatch.desk import HANDLERS
from dispatch.duty import syntax as duty
from dispatch.events import syntax as events
from dispatch.language import VERBS, Key, split
from dispatch.units import syntax as units


def parse(line, key=Key.SEND):
    verb, text = split(line, key)
    return verb.parse(text, key)


@pytest.mark.parametrize(
    ("line", "command"),
    [
        ("  r 2 . n ", events.Route(2, "N")),
        ("R.N", events.Route(None, "N")),
        ("EN.12", events.Display("0012")),
        ("EN 26-000012", events.Display("26-000012")),
        ("D .2b3.2B4.", units.Dispatch("", ("2B3", "2B4"))),
        ("C.2B3.052 c.07", units.Clear("2B3", "052", "C", "07")),
        ("C.2B3.X", units.Clear("2B3", "", "X", "")),
        ("M.2B3.2600001", units.CaseNumber("2B3", "26-000001")),
        ("LR.2B3.N.1..C7.a.b.", duty.LogOnUnit("2B3", "N", ("1",), "C7", "a.b.")),
        ("L 2B3", consoles.LogOff("2B3")),
    ],
)
def test_a_line_reads_as_its_command(line, command):
    assert parse(line) == command


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("", "NO COMMAND"),
        ("ZZ.1", "NO COMMAND ZZ"),
        ("D.", "UNIT MISSING"),
        ("D.2B3", "EVENT NUMBER 2B3 INVALID"),
        ("A" + ".1" * 31, "AT MOST 30"),
        ("F.2B3.2B4", "TOO MANY FIELDS"),
        ("UP.٣", "PRECEDENCE"),
        ("AD.2B3.431.HALL", "900 TO 999"),
    ],
)
def test_a_mistyped_line_is_refused_with_its_cause(line, cause):
    with pytest.raises(Refusal, match=cause):
        parse(line)


def test_a_key_on_an_empty_line_is_its_own_command_and_fits_no_other():
    assert parse("", Key.UNITS) == consoles.Summary("units", "")
    assert parse("", Key.QUEUE) == events.CallUp("")
    with pytest.raises(Refusal, match="QUEUE KEY"):
        parse("CA", Key.QUEUE)


@given(
    st.sampled_from(sorted(VERBS)),
    st.lists(st.text(max_size=8) | st.from_regex(r"[0-9A-Z-]{0,9}", fullmatch=True), max_size=7),
    st.sampled_from(Key),
)
def test_any_line_is_a_handled_command_or_a_refusal(name, fields, key):
    with suppress(Refusal):
        assert type(parse(".".join([name, *fields]), key)) in HANDLERS


def test_the_command_reference_has_every_verb():
    page = (Path(__file__).parents[2] / "docs/commands.md").read_text()
    assert [name for name in VERBS if not any(f"`{name}{end}" in page for end in ".` ")] == []


FUZZ = r"""
import random, resource
resource.setrlimit(resource.RLIMIT_AS, (256 << 20,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
from agency.errors import Refusal
from dispatch.language import VERBS, Key, split
from dispatch.language.grammar import MAX_LINE

PIECES = [*". -/*:+_'\t\0\ud800\u0663\u00df\u00b2", *"0 9 12 999 26-1 2B3 X N V 052C 02/30".split()]
chance, parsed = random.Random(3), 0
for _ in range(20000):
    pieces = chance.sample(PIECES, chance.choice((1, 2, 4, len(PIECES))))
    fields = chance.choice((".", "")).join(chance.choices(pieces, k=chance.choice((1, 2, 3, 600))))
    try:
        verb, text = split(f"{chance.choice(sorted(VERBS))}.{fields}"[:MAX_LINE], Key.SEND)
        parsed += bool(verb.parse(text, Key.SEND))
    except Refusal:
        pass
print(parsed)
"""


def test_the_command_parser_reads_any_line_within_its_memory_and_time():
    done = subprocess.run([sys.executable, "-c", FUZZ], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert 500 < int(done.stdout) < 19_000
