"""Model records to JSON objects and back, keeping the keys that this release does not know."""

import json
from collections.abc import Callable
from dataclasses import MISSING, fields
from functools import cache
from typing import Any, TypeVar

from lipto_engine.errors import InputError
from lipto_engine.model.items import Record
from lipto_engine.model.limits import shown

R = TypeVar("R", bound=Record)
Json = dict[str, Any]

# The contract's keys are written even where they hold their default.
_ALWAYS_WRITTEN = frozenset(
    {"name", "power_unit", "rates", "nodes", "links", "demands", "reach_km"}
    | {"bypass", "seed", "seconds", "count"}
)
# numpy's numbers, from a caller's own arithmetic, know how to become Python's.
_encode = json.JSONEncoder(ensure_ascii=False, default=lambda number: number.item()).encode


_defaults: Callable[[Any], Json] = cache(
    lambda kind: {f.name: f.default for f in fields(kind) if f.name not in ("id", "extra")}
)


def from_json(kind: type[R], data: Any, **parsed: Any) -> R:
    """Build a record from its keys. ``parsed`` gives those that are no plain values."""
    require_object(data)
    defaults = _defaults(kind)
    known: Json = {}
    for key, default in defaults.items():
        if key in parsed:
            known[key] = parsed[key]
        elif data.get(key) is not None or (key in data and default is MISSING):
            known[key] = data[key]
        elif default is MISSING:
            raise InputError(f'"{key}" is missing from {shown(data)}', "Add it")
    extra = {key: value for key, value in data.items() if key not in defaults}
    return kind(**known, extra=extra or None)


def list_from_json(data: Json, key: str, build: Callable[[Any], R]) -> tuple[R, ...]:
    """Build each item of a list, naming the one that fails."""
    records = []
    for number, item in enumerate(require_list(data, key), 1):
        try:
            records.append(build(item))
        except InputError as error:
            raise error.located(item=f"{key.removesuffix('s')} {number}") from None
    return tuple(records)


def to_json(record: Record) -> Json:
    data = {}
    for key, default in _defaults(type(record)).items():
        value = getattr(record, key)
        if key in _ALWAYS_WRITTEN or value != default:
            if isinstance(value, Record):
                value = to_json(value)
            elif isinstance(value, tuple) and value and isinstance(value[0], Record):
                value = [to_json(item) for item in value]
            data[key] = value
    return data | dict(record.extra) if record.extra else data


def require_object(data: Any) -> None:
    if not isinstance(data, dict):
        raise InputError(f"found {shown(data)} in place of an object", 'Write {"key": value, ...}')


def require_list(data: Json, key: str) -> list[Any]:
    if key not in data:
        raise InputError(f'"{key}" is missing', f'Add "{key}": [] if there are none')
    if not isinstance(data[key], list):
        raise InputError(f'"{key}" is {shown(data[key])}, not a list', "Put it in [ ]")
    return data[key]


def without_header(data: Any, name: str, version: int, remedy: str) -> Json:
    """Check a document's format and version, and return its other keys."""
    found = data.get("format") if isinstance(data, dict) else None
    if found != name:
        raise InputError(f'"format" is {shown(found)}, not {shown(name)}', remedy)
    stated = data.get("version")
    if type(stated) not in (int, float) or not stated >= 1:
        raise InputError(f'"version" is {shown(stated)}', f"Set it to {version}")
    if stated > version:
        raise InputError(
            f"this is {name} version {shown(stated)}, and this LIPTO reads up to version {version}",
            "Open it with a newer LIPTO",
        )
    return {key: value for key, value in data.items() if key not in ("format", "version")}


def layout(document: Json, indent: str = "") -> str:
    """JSON with one key or list item a line, so that it diffs well."""
    inner = indent + " "
    lines = []
    for key, value in document.items():
        if isinstance(value, list) and value:
            rows = ",\n".join(f"{inner} {_encode(item)}" for item in value)
            text = f"[\n{rows}\n{inner}]"
        elif key == "plan" and isinstance(value, dict):
            text = layout(value, inner)
        else:
            text = _encode(value)
        lines.append(f"{inner}{_encode(key)}: {text}")
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
