"""Finding a network inside JSON, and naming the keys that are left."""

from collections.abc import Callable, Collection
from typing import Any

from lipto_engine.importers.summary import Notes
from lipto_engine.importers.units import find_unit
from lipto_engine.model.limits import shown

_DEEPEST_WRAPPER = 4


def unwrapped(data: Any, is_wanted: Callable[[Any], bool], notes: Notes) -> Any:
    """The first wanted value, even inside a request, an answer or a list of one; else None."""
    level: list[tuple[Any, tuple[tuple[Any, Any], ...]]] = [(data, ())]
    for _ in range(_DEEPEST_WRAPPER + 1):
        for value, path in level:
            if is_wanted(value):
                for holder, key in path:
                    if isinstance(holder, dict):
                        name_unused_keys(holder, (key,), notes)
                    elif len(holder) > 1:
                        notes.warn(f"Only item {key + 1} of a list of {len(holder):,} was read.")
                return value
        level = [
            (inner, (*path, (value, key)))
            for value, path in level[:100]
            if isinstance(value, dict | list)
            for key, inner in (value.items() if isinstance(value, dict) else enumerate(value[:9]))
            if isinstance(inner, dict | list)
        ]
    return None


def name_unused_keys(holder: dict[str, Any], used: Collection[str], notes: Notes) -> None:
    """Lists and objects may hold data, so they get a warning. A figure gets a remark."""
    rest = {key: value for key, value in holder.items() if key not in used}
    notes.leave_out("Keys", (shown(k) for k, v in rest.items() if v and isinstance(v, dict | list)))
    texts = (k for k, v in rest.items() if isinstance(v, str) and find_unit(v[:40]))
    notes.leave_out(
        "Units", (f"{shown(k)}: {shown(rest[k])}" for k in texts if "unit" in k.lower())
    )
    figures = (shown(key) for key, value in rest.items() if type(value) in (int, float))
    notes.leave_out("Single figures", figures, matters=False)
