"""Serializers made from TypedDicts, so that OpenAPI describes what mypy checks.

In `Annotated`, a string describes the member, a class of choices lists its values, and `datetime`
marks a moment.
"""

from datetime import datetime
from functools import cache
from types import NoneType, UnionType
from typing import (
    Annotated,
    Any,
    Literal,
    NotRequired,
    Union,
    get_args,
    get_origin,
    get_type_hints,
    is_typeddict,
)

from drf_spectacular.utils import PolymorphicProxySerializer, extend_schema_field
from rest_framework import serializers

_PLAIN: dict[type, Any] = {
    bool: serializers.BooleanField,
    int: serializers.IntegerField,
    float: serializers.FloatField,
}


def name_of(shape: type) -> str:
    """`Json` ends the name of a shape whose plain name belongs to a model or another class."""
    return shape.__name__.removesuffix("Json")


def members_of(shape: type) -> dict[str, Any]:
    return get_type_hints(shape, include_extras=True)


def is_union(hint: Any) -> bool:
    return get_origin(hint) in (Union, UnionType)


@cache
def serializer_of(shape: type) -> type[serializers.Serializer[Any]]:
    fields = {name: _field(hint) for name, hint in members_of(shape).items()}
    body = fields | {"__doc__": shape.__doc__}
    return type(f"{name_of(shape)}Serializer", (serializers.Serializer,), body)


def _field(hint: Any, **options: Any) -> Any:
    origin, parts = get_origin(hint), get_args(hint)
    if is_union(hint):
        some = [part for part in parts if part is not NoneType]
        options["allow_null"] = NoneType in parts
        return _field(some[0], **options) if len(some) == 1 else _one_of(some)(**options)
    if origin is NotRequired:
        return _field(parts[0], required=False, **options)
    if origin is Annotated:
        inner, note = parts
        if isinstance(note, str):
            return _field(inner, help_text=note, **options)
        if note is datetime:
            return serializers.DateTimeField(**options)
        return serializers.ChoiceField(note.choices, **options)
    if origin is Literal:
        return serializers.ChoiceField(parts, **options)
    if origin is list:
        return serializers.ListField(child=_field(parts[0]), **options)
    if origin is dict:
        values = {} if parts[1] is Any else {"child": _field(parts[1])}
        return serializers.DictField(**values, **options)
    if is_typeddict(hint):
        return serializer_of(hint)(**options)
    if hint is str:
        return serializers.CharField(allow_blank=True, **options)
    return _PLAIN[hint](**options)


def _one_of(shapes: list[type]) -> Any:
    """The one union of shapes is that of the live rows."""
    either = PolymorphicProxySerializer("LiveRow", [serializer_of(one) for one in shapes], None)
    return extend_schema_field(either)(type("OneOfField", (serializers.DictField,), {}))
