"""How a client applies a change, by docs/api.md. No Django here, because the drill uses it too."""

from typing import Any

Rows = dict[str, dict[str, Any]]


def apply(rows: Rows, change: Any) -> None:
    for row in change["rows"]:
        if row["state"] is None:
            rows[row["kind"]].pop(row["key"], None)
        else:
            rows[row["kind"]][row["key"]] = row["state"]
    rows["event"] = {key: e for key, e in rows["event"].items() if e["state"] != "closed"}
    for kind in ("remark", "assignment"):
        rows[kind] = {key: row for key, row in rows[kind].items() if row["event"] in rows["event"]}
