"""The upload pages' forms, and the importers' messages in those pages' terms."""

import re
from typing import Any

from django import forms
from django.http import QueryDict

_IN_THE_BROWSER = (
    (r"(name it|name one|choose) with --map \S+=COLUMN", "choose its column below"),
    (
        r"Or give every row the same (\w+) with --set \S+=VALUE",
        r"Or give \1 one value for every row",
    ),
    (r"--set (\w+)", r"The one value for \1"),
    (r"--set: ", ""),
    (r"with --value (\w+):(.+?)=(\w+)", r"under “Translate values”, such as \1 \2 to \3"),
    (r"with --value town:NAME=", "under “Translate values”"),
    (r"--map (\w+):", r"\1:"),
    (r"--map", "choose columns for"),
    (r"--replace", "“Replace”"),
    (r"use --skip-bad-rows", "skip the bad rows"),
    (r"import with --value (\w+):(\w+)= to blank it", r"translate \1 \2 to nothing"),
    (r"with --value\.", "under “Translate values”."),
    (r"--date-order mdy or --date-order dmy", "“Date order”"),
    (r"--(encoding|layer)( [A-Z]+\b)?", lambda found: f"“{found[1].title()}”"),
)


def reworded(message: str) -> str:
    for option, words in _IN_THE_BROWSER:
        message = re.sub(option, words, message)
    return message


class BeginForm(forms.Form):
    name = forms.CharField(max_length=1000)
    size = forms.IntegerField()


class ReadingForm(forms.Form):
    layer = forms.CharField(
        required=False,
        max_length=200,
        help_text="Name one if the file has several layers or sheets.",
    )
    encoding = forms.CharField(
        required=False,
        max_length=40,
        help_text="Name the encoding if it is not Unicode or Windows-1252.",
    )
    date_order = forms.ChoiceField(
        required=False,
        choices=(("", "Work it out"), ("mdy", "Month first"), ("dmy", "Day first")),
    )


def choices_in(posted: QueryDict, fields: list[str]) -> dict[str, Any]:
    """The job's parameters that the preview's form sets."""

    def texts(name: str) -> list[str]:
        return [text.replace("\0", "") for text in posted.getlist(name)]

    values: dict[str, dict[str, str]] = {}
    for field, old, new in zip(
        *map(texts, ("value_field", "value_from", "value_to")), strict=False
    ):
        if field in fields:
            values.setdefault(field, {})[old.strip()] = new.strip()
    pairs = zip(texts("set_field"), texts("set_value"), strict=False)
    fixed = {field: text.strip() for field, text in pairs if field in fields}
    reading = ReadingForm(posted)
    reading.is_valid()
    return {
        "columns": {field: "+".join(filter(None, texts(f"map_{field}"))) for field in fields},
        "values": values,
        "fixed": fixed,
        "reading": {name: value for name, value in reading.cleaned_data.items() if value},
        "replace": "replace" in posted,
    }
