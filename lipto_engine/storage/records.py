"""Model records to JSON objects and back, keeping the keys that this release does not know."""

import json
from collections.abc import Callable, Collection
from dataclasses import MISSING, fields, replace
from functools import cache
from typing import Any, TypeVar

from lipto_engine.errors import InputError
from lipto_engine.model import EnergyFactors, Failure, LineRate, Project
from lipto_engine.model.items import Record
from lipto_engine.model.limits import shown
from lipto_engine.storage.versions import ADDED_TO_VERSION_1, LATEST, SINCE_VERSION_2

R = TypeVar("R", bound=Record)
Json = dict[str, Any]

# The contract's keys are written even where they hold their default.
_ALWAYS_WRITTEN = frozenset(
    {"name", "power_unit", "rates", "nodes", "links", "demands", "reach_km"}
    | {"bypass", "seed", "seconds", "count"}
)
_ITEM_NAMES = {"installed": "installed lightpath", "recovery": "recovery entry"}
# numpy's numbers, from a caller's own arithmetic, know how to become Python's.
_encode = json.JSONEncoder(ensure_ascii=False, default=lambda number: number.item()).encode


USERS_OWN: Any = object()  # in ``parsed``: the value under this key is not LIPTO's
_SAMPLES: dict[type[Record], Any] = {
    LineRate: LineRate("sample", 1, 1),
    Project: Project(),
    EnergyFactors: EnergyFactors(),
}


def _keys_and_defaults(kind: type[Record], version: int) -> Json:
    unsaved = {"id", "extra", *(SINCE_VERSION_2.get(kind, ()) if version == 1 else ())}
    return {f.name: f.default for f in fields(kind) if f.name not in unsaved}


_defaults: Callable[[Any, int], Json] = cache(_keys_and_defaults)


def from_json(kind: type[R], data: Any, version: int = LATEST, /, **parsed: Any) -> R:
    """Build a record from its keys. ``parsed`` gives those that are no plain values.

    A key that had no meaning in the file's ``version`` is the user's own, and goes to ``extra``.
    """
    require_object(data)
    defaults = _defaults(kind, version)
    known: Json = {}
    own: set[str] = set()
    for key, default in defaults.items():
        if key in parsed:
            if parsed[key] is USERS_OWN:
                own.add(key)
            else:
                known[key] = parsed[key]
        elif data.get(key) is not None or (key in data and default is MISSING):
            known[key] = data[key]
        elif default is MISSING:
            raise InputError(f'"{key}" is missing from {shown(data)}', "Add it")
    if version == 1 and kind in ADDED_TO_VERSION_1:
        own |= _unfit(kind, known)
        known = {key: value for key, value in known.items() if key not in own}
    extra = {key: value for key, value in data.items() if key not in defaults or key in own}
    return kind(**known, extra=extra or None)


def _unfit(kind: type[Record], known: Json) -> set[str]:
    """Of the keys added to version 1, those whose values cannot be LIPTO's."""
    unfit = set()
    for key in ADDED_TO_VERSION_1[kind] & known.keys():
        try:
            replace(_SAMPLES[kind], **{key: known[key]})
        except InputError:
            unfit.add(key)
    return unfit


def list_from_json(data: Json, key: str, build: Callable[[Any], R]) -> tuple[R, ...]:
    """Build each item of a list, naming the one that fails."""
    records = []
    for number, item in enumerate(require_list(data, key), 1):
        try:
            records.append(build(item))
        except InputError as error:
            raise within(f"{_ITEM_NAMES.get(key, key.removesuffix('s'))} {number}", error) from None
    return tuple(records)


def within(place: str, error: InputError) -> InputError:
    """The same error, placed inside a larger part of the file."""
    item = f"{place}, {error.item}" if error.item else place
    return InputError(error.cause, error.remedy, error.file, item)


def to_json(record: Record, version: int = LATEST, without: Collection[str] = ()) -> Json:
    """A record's keys, for a file of ``version``. The user's own keys make way for LIPTO's."""
    data = {}
    for key, default in _defaults(type(record), LATEST).items():
        value = getattr(record, key)
        if (key in _ALWAYS_WRITTEN or value != default) and key not in without:
            if isinstance(value, Record):
                value = to_json(value, version)
            elif isinstance(value, Failure):
                value = {value.kind: value.names if value.kind == "link" else value.names[0]}
            elif isinstance(value, tuple | list) and value and isinstance(value[0], Record):
                value = [to_json(item, version) for item in value]
            data[key] = value
    if not record.extra:
        return data
    taken = _defaults(type(record), version) if version > 1 else data
    for key, value in record.extra.items():
        data[_free_key(key, data | dict(record.extra)) if key in taken else key] = value
    return data


def put(data: Json, key: str, value: Any) -> None:
    """Set one of LIPTO's keys, moving aside a user's own key of that name."""
    if key in data:
        data[_free_key(key, data)] = data.pop(key)
    data[key] = value


def _free_key(key: str, taken: Collection[str]) -> str:
    key = f"x-{key}"
    return _free_key(key, taken) if key in taken else key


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
    if type(stated) not in (int, float) or not stated >= 1 or (stated < version and stated % 1):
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
            nested = key == "plans" and document.get("format") == "lipto-schedule"
            items = (layout(item, f"{inner} ") if nested else _encode(item) for item in value)
            rows = ",\n".join(f"{inner} {item}" for item in items)
            text = f"[\n{rows}\n{inner}]"
        elif key in ("plan", "outdated_plan") and isinstance(value, dict):
            text = layout(value, inner)
        else:
            text = _encode(value)
        lines.append(f"{inner}{_encode(key)}: {text}")
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
