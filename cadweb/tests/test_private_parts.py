"""Each library's private parts are touched in one module, and the library has an upper bound.

A name that starts with an underscore is found by its spelling. Any other must be listed here.
"""

import ast
import re
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())

#: Each library's module, and the dotted names that only that module may use.
OWNERS = {
    "django": (
        "agency/django_private.py",
        r"""^django\.(core\.(handlers|management\.color)|db\.backends\.(?!signals)
                     |db\.models\.(sql|base|options|query\.(?!QuerySet)))
        | ^django\.db\.connection\.(?!(cursor|close|settings_dict|execute_wrapper)\b)
        | \.(query\.\w+|get_compiler|in_atomic_block|needs_rollback|chunked_cursor|fields_cache
             |wrap_database_errors|load_middleware|create_request|read_body|_session_key)$""",
    ),
    "psycopg": (
        "agency/database/prepared.py",
        r"^psycopg\.(adapt\.Transformer|errors\.error_from_result|pq\.abc|generators) | \.pgconn$",
    ),
    "uvicorn": ("cadweb/protocol.py", r"^uvicorn\.(?!(run|Config|Server)\b)"),
    "celery": ("cadweb/services/celery.py", r"^celery\.(__main__|utils|bin|worker|concurrency)"),
    "pyogrio": ("agency/tables/gis.py", r"^pyogrio\.core"),
}
#: Django and Python document these, in spite of the underscore.
DOCUMENTED = {"_meta", "_state", "_default_manager", "_base_manager", "_exit"}
DOCUMENTED |= {"_asdict", "_fields", "_make", "_replace"}
#: `Tracked` shares these with the importers.
OURS = {"_loaded", "_note", "_values"}


def names_in(source):
    """Each import, attribute and keyword as a dotted name, and the names that it defines."""
    nodes, imported, defined = list(ast.walk(ast.parse(source))), {}, set()
    used = []
    for node in nodes:
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            imported |= {one.asname or one.name: prefix + one.name for one in node.names}
        elif isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef):
            defined.add(node.name)
        elif isinstance(node, ast.keyword) and node.arg == "_connector":
            used.append(f"Q.{node.arg}")

    def dotted(node):
        if isinstance(node, ast.Attribute):
            return f"{dotted(node.value)}.{node.attr}"
        return imported.get(node.id, node.id) if isinstance(node, ast.Name) else "?"

    attributes = (dotted(node) for node in nodes if isinstance(node, ast.Attribute))
    return [*used, *imported.values(), *attributes], defined


def trespasses(path, source):
    used, defined = names_in(source)
    allowed = DOCUMENTED | OURS | defined
    owned = [library for library, (owner, _) in OWNERS.items() if owner == path]
    listed = "|".join(names for owner, names in OWNERS.values() if owner != path)
    forbidden = re.compile(listed, re.VERBOSE)
    for name in used:
        head, *rest = name.split(".")
        if head in ("self", "cls"):
            rest = rest[1:]
        hidden = any(re.match("_[^_]", part) and part not in allowed for part in rest)
        # What an owner reaches through an object is taken to be its own library's.
        excused = head in owned or (owned and head not in OWNERS)
        if forbidden.search(name) or (hidden and not excused):
            yield f"{path}: {name}"


def test_no_other_module_touches_a_librarys_private_parts():
    packages = [*PROJECT["tool"]["importlinter"]["root_packages"], "bench", "drill"]
    files = [file.relative_to(ROOT) for name in packages for file in (ROOT / name).rglob("*.py")]
    ours = [file for file in files if not {"tests", "migrations"} & set(file.parts)]
    assert {owner for owner, _ in OWNERS.values()} <= set(map(str, ours))
    assert [one for file in ours for one in trespasses(str(file), (ROOT / file).read_text())] == []


@pytest.mark.parametrize(
    "source",
    [
        "from django.db.models.base import ModelState",
        "from django.db import connection as db; db.ops.quote_name('a')",
        "rows.query.sql_with_params()",
        "rows.all()._result_cache",
        "Q(a=1, _connector='OR')",
        "wire.pgconn.exec_(b'')",
        "from psycopg._queries import PostgresQuery",
        "import uvicorn.protocols.http.h11_impl",
        "from celery.utils import imports",
    ],
)
def test_a_private_part_is_noticed(source):
    assert list(trespasses("dispatch/commands.py", source))


@pytest.mark.parametrize("library", OWNERS)
def test_the_library_is_held_to_the_series_that_is_tested(library):
    pins = (ROOT / "constraints.txt").read_text()
    major, minor = re.search(rf"(?im)^{library}==(\d+)\.(\d+)", pins).groups()
    wanted = rf"(?i){library}(\[.*\])?>={major}\.{minor},<{major}\.{int(minor) + 1}"
    assert any(re.fullmatch(wanted, line) for line in PROJECT["project"]["dependencies"])
