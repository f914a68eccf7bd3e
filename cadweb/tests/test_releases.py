"""The two promises: a release's programs go on working, and its data opens whole."""

import ast
import io
import json
import pkgutil
import subprocess
import sys
import tarfile
import warnings
from pathlib import Path

import pytest

from agency.moved_modules import MOVED
from cadweb.tests.installation import Installation

RELEASES = ["bf5fc62"]
ROOT = Path(__file__).parents[2]
APPS = ("agency", "addressing", "complaints", "dispatch", "reports", "planning")

FILL = """
from dispatch.tests.room import Room, load
room = Room()
load("lists", "kind,number,street,name,reference,text\\ngun,110,KELP AVE,OWNER,G-1,A RIFLE")
room.working("1A1", RE="KEPT WORDS", NAM="Zo\u00eb")
room.do("N", "CA", room.call())
room.do("N", "UP", room.do("N", "ER.1A1")["event"], LOC="510 DUNE")
for line in ("A.1A1", "I.1A1", "M.1A1", "EM.1A1", "MS.1A1.CALL IN", "HL.V.7HOT777.STOLEN"):
    room.do("N", line)
"""
READ = """
import json
from agency.actors import Actor
from agency.models import User
from dispatch.commands import Submission, run
actor = Actor.of(User.objects.get(username="CD"))
print(json.dumps([run(actor, Submission(line)).body for line in ("ES.N", "US.N", "DR.1A1", "HL")]))
"""
TELL = """
from agency.actors import Actor
from agency.models import User
from dispatch.events.search import find_events
from dispatch.history.readers import Reader
from dispatch.history.timeline import timeline_of
[event] = [one for one in find_events("110 KELP") if one.is_open]
for entry in timeline_of(event, Reader(Actor.of(User.objects.get(username="CD")))):
    print(entry["text"])
"""
TOLD = {
    *("KEPT WORDS", "LOC 110 KELP AVE → 510 DUNE ST", "1A1 INVESTIGATING", "EMERGENCY: 1A1"),
    "MESSAGE FROM N TO 1A1: CALL IN",
}


@pytest.fixture(scope="module", params=RELEASES)
def release(request, tmp_path_factory):
    """A folder with the release's source."""
    archive = subprocess.run(["git", "archive", request.param], cwd=ROOT, capture_output=True)
    if archive.returncode:
        pytest.skip(f"It needs a git clone that has commit {request.param}.")
    folder = tmp_path_factory.mktemp("release")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder)
    return folder


def shell(cad, script):
    return cad.run("shell", "--no-imports", "-c", script).stdout


def holds(new, old):
    """Whether `new` has all that `old` had. It may have gained members, and lines of text."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) >= len(old) and all(any(holds(one, was) for one in new) for was in old)
    return new == old


def test_a_releases_database_opens_and_its_backup_restores(release):
    with Installation() as cad, Installation() as restored:
        today = cad.env
        cad.env = today | {"PYTHONPATH": str(release)}
        assert str(release) in shell(cad, f"{FILL}import agency; print(agency.__file__)")
        before, backup = json.loads(shell(cad, READ)), cad.run("backup").stdout.strip()
        cad.env = today
        restored.run("restore", cad.root / backup)
        for upgraded in (cad, restored):
            after = json.loads(shell(upgraded, READ))
            assert before[0]["events"] and holds(after, before)
            assert after[1]["units"][0]["in_trouble"]
            upgraded.run("audit", "verify")
        assert set(shell(cad, TELL).splitlines()) >= TOLD


def test_a_released_migration_is_never_edited(release):
    for file in release.glob("*/migrations/0*.py"):
        assert (ROOT / file.relative_to(release)).read_text() == file.read_text(), file.name


def test_the_starter_rows_that_released_migrations_load_are_frozen(release):
    def code(path):
        return [ast.dump(node) for node in ast.parse(path.read_text()).body[1:]]

    for app, name in (("agency", "starter_codes"), ("dispatch", "starter_limits")):
        assert code(ROOT / app / f"migrations/_{name}.py") == code(release / app / f"{name}.py")


def public_names(release):
    for file in (file for app in APPS for file in (release / app).rglob("*.py")):
        parts = file.relative_to(release).with_suffix("").parts
        if {"tests", "migrations"} & set(parts):
            continue
        module = ".".join(parts).removesuffix(".__init__")
        yield f"{module}:__name__"
        for node in ast.parse(file.read_text()).body:
            public = {"actions", "maths", "models"} & set(parts)
            if public and isinstance(node, ast.FunctionDef | ast.ClassDef) and node.name[0] != "_":
                yield f"{module}:{node.name}"
            elif isinstance(node, ast.Assign) and getattr(node.targets[0], "id", "") == "__all__":
                yield from (f"{module}:{name}" for name in ast.literal_eval(node.value))


def test_every_released_module_and_public_name_still_imports(release):
    gone = []
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        for name in public_names(release):
            try:
                pkgutil.resolve_name(name)
            except (ImportError, AttributeError):
                gone.append(name)
        for old in MOVED:
            pkgutil.resolve_name(old)
    assert gone == []


def test_an_old_import_path_gives_the_same_thing_with_a_warning(migrated):
    script = """
import warnings
with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    from dispatch.actions.clearing import free_unit
    from agency.jobs import submit
import dispatch.units.clearing
print(free_unit is dispatch.units.clearing.free_unit, *(one.message for one in caught), sep="\\n")
"""
    with migrated.clone() as cad:
        same, *told = shell(cad, script).splitlines()
    assert same == "True"
    assert "dispatch.actions.clearing has moved to dispatch.units.clearing" in told
    assert any(line.startswith("agency.jobs.submit has moved") for line in told)


def test_a_folder_left_by_an_upgrade_hides_no_old_package(tmp_path):
    (tmp_path / "recommending/__pycache__").mkdir(parents=True)
    found = (finder.find_spec("dispatch.recommending", [str(tmp_path)]) for finder in sys.meta_path)
    assert type(next(filter(None, found)).loader).__module__ == "agency.moved"
