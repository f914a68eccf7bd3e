"""The OpenAPI schema as a plain page, which needs no script."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from drf_spectacular.generators import SchemaGenerator
from rest_framework.renderers import TemplateHTMLRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

Schema = dict[str, Any]
LIMITS = {
    "minimum": "at least {}",
    "maximum": "at most {}",
    "maxLength": "maximum length {}",
    "maxItems": "at most {} items",
    "pattern": "matches {}",
    "default": "default {}",
}


@dataclass(frozen=True)
class Shape:
    """What a value is, in words that end with the name of an object, if it has one."""

    words: str
    object: str = ""


@dataclass(frozen=True)
class Field:
    name: str
    shape: Shape
    notes: str


class Reference:
    def __init__(self, schema: Schema) -> None:
        self.paths: Schema = schema["paths"]
        self.named: Schema = schema["components"]["schemas"]

    def operations(self) -> list[dict[str, object]]:
        return [
            {
                "id": one["operationId"],
                "method": method.upper(),
                "path": path,
                "summary": one.get("summary", ""),
                "fields": self._inputs(one),
                "answers": {code: self._body(answer) for code, answer in one["responses"].items()},
            }
            for path, methods in self.paths.items()
            for method, one in methods.items()
        ]

    def objects(self) -> list[tuple[str, str, list[Field]]]:
        return [
            (name, schema.get("description", ""), self._fields(schema))
            for name, schema in self.named.items()
            if "enum" not in schema
        ]

    def _inputs(self, operation: Schema) -> list[Field]:
        fields = [
            self._field(f"{one['name']} ({one['in']})", one | one["schema"], one.get("required"))
            for one in operation.get("parameters", [])
        ]
        if body := operation.get("requestBody"):
            fields.append(Field("(body)", self._body(body), ""))
        return fields

    def _body(self, message: Schema) -> Shape:
        content = message.get("content", {})
        if list(content) == ["application/json"]:
            return self._shape(content["application/json"]["schema"])
        return Shape(", ".join(content) or "no body")

    def _fields(self, schema: Schema, prefix: str = "") -> list[Field]:
        fields = []
        for name, one in schema.get("properties", {}).items():
            fields.append(self._field(prefix + name, one, name in schema.get("required", ())))
            fields += self._fields(one, f"{prefix}{name}.")
        return fields

    def _field(self, name: str, schema: Schema, required: bool | None) -> Field:
        notes = ["required"] if required else []
        notes += ["may be null"] if schema.get("nullable") else []
        notes += [words.format(schema[key]) for key, words in LIMITS.items() if key in schema]
        # A choice's generated description only repeats its values, as a Markdown list.
        about = schema.get("description", "").partition("* `")[0].strip().rstrip(".")
        return Field(name, self._shape(schema), "; ".join(filter(None, [about, *notes])))

    def _shape(self, schema: Schema) -> Shape:
        if name := schema.get("$ref", "").rpartition("/")[2]:
            return self._shape(self.named[name]) if "enum" in self.named[name] else Shape("", name)
        if parts := [self._shape(one) for one in schema.get("allOf") or schema.get("oneOf", ())]:
            either = [one.words + one.object for one in parts[:-1]] + [parts[-1].words]
            return Shape(" | ".join(either), parts[-1].object)
        if "enum" in schema:
            values = ("null" if one is None else str(one) or '""' for one in schema["enum"])
            return Shape(" | ".join(values))
        for key, words in (("items", "list of "), ("additionalProperties", "map of ")):
            if inner := schema.get(key):
                shape = self._shape(inner)
                return Shape(words + shape.words, shape.object)
        kind = schema.get("type", "any")
        return Shape(f"{kind} ({schema['format']})" if "format" in schema else kind)


@cache
def _reference() -> Reference:
    return Reference(SchemaGenerator().get_schema(public=True))


class ReferencePage(APIView):
    """An API view, so that a token opens it as well as a session."""

    renderer_classes = (TemplateHTMLRenderer,)
    schema = None

    def get(self, request: Request) -> Response:
        return Response({"reference": _reference()}, template_name="frontend/api/reference.html")
