"""Reading a request's JSON."""

from collections.abc import Mapping
from typing import IO, Any

import orjson
from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from rest_framework import exceptions
from rest_framework.parsers import BaseParser

MAX_DEPTH = 10


class JsonParser(BaseParser):
    """Refuses, before any work is done, what PostgreSQL or a serializer would choke on."""

    media_type = "application/json"

    def parse(
        self,
        stream: IO[Any],
        media_type: str | None = None,
        parser_context: Mapping[str, Any] | None = None,
    ) -> Any:
        limit = settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        body = stream.read(limit + 1)
        if len(body) > limit:
            raise RequestDataTooBig
        try:
            data = orjson.loads(body)
        except orjson.JSONDecodeError as error:
            raise exceptions.ParseError(f"The body is not JSON: {error}") from None
        _check(data, MAX_DEPTH)
        return data


def _check(value: Any, depth: int) -> None:
    if isinstance(value, str) and "\0" in value:
        raise exceptions.ParseError("The body holds a NUL character.")
    if isinstance(value, dict | list):
        if depth == 0:
            raise exceptions.ParseError(f"The body is nested more than {MAX_DEPTH} deep.")
        for member in [*value, *value.values()] if isinstance(value, dict) else value:
            _check(member, depth - 1)
