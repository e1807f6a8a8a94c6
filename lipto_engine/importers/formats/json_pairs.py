"""The many ways in which JSON lists pairs of nodes, be they edges or demands."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

from lipto_engine.errors import InputError
from lipto_engine.importers.draft import key_of
from lipto_engine.importers.tables.headers import heading_of
from lipto_engine.importers.tables.joined_pairs import split_pair
from lipto_engine.model.limits import shown

Json = dict[str, Any]

_ENDS = (("source", "target"), ("from", "to"), ("src", "dst"), ("a", "b"))
_AS_OBJECTS = 'Write each pair as {"source": "A", "target": "B"}, with its figures by name'
_BOTH_ENDS = ("endpoints", "ends", "nodes", "between", "pair")
_INNER = ("data", "properties", "attributes", "attrs", "metadata")  # may hold an item's values


def flat(item: Json) -> Json:
    inner = [item[key] for key in _INNER if isinstance(item.get(key), dict)]
    outer = {k: v for k, v in item.items() if k not in _INNER or not isinstance(v, dict)}
    return {key: value for part in (*inner, outer) for key, value in part.items()}


def pairs_in(items: Any, key: str, figure: str, nodes: Sequence[Any] = ()) -> list[Json]:
    """Each has a "source" and a "target". A value without a name is called ``figure``."""
    if is_keyed_matrix(items):
        return pairs_in([*items.values()], "matrix", figure, [*items])
    if is_matrix(items, len(nodes), measured=figure == "traffic") and not is_list(
        items, key, nodes
    ):
        return [
            {"source": source, "target": target, figure: value}
            for source, row in zip(nodes, items, strict=True)
            for target, value in zip(nodes, row, strict=True)
            if value is not None
        ]
    if isinstance(items, dict) and "adjacen" not in key.casefold() and may_be_named_pairs(items):
        listed = {key_of(value) for row in items.values() for value in row}
        all_nodes = listed.union(items) <= set(map(key_of, nodes))
        if all_nodes and figure != "traffic" and not lists_itself(items):
            cause = "it may list each node's neighbours, or pairs under their numbers"
            remedy = 'Call the key "adjacency" for neighbours, or give the pairs as a list'
            raise InputError(cause, remedy, item=f'"{key}"')
        items = list(items.values())
    elif isinstance(items, dict):
        known = set(map(key_of, nodes))
        items = [pair for entry in items.items() for pair in _keyed(*entry, known)]
    _refuse_numbered_rows(items, key)
    return [_pair(item, figure, f'item {n} of "{key}"') for n, item in enumerate(items, 1)]


def is_matrix(rows: Any, size: int, *, measured: bool = False) -> bool:
    """A square may also list pairs and their figures. Only ``measured`` traffic has a diagonal."""
    if not isinstance(rows, list) or not size or len(rows) != size:
        return False
    if not all(isinstance(row, list) and len(row) == size for row in rows):
        return False
    if any(isinstance(value, str | list | dict) for row in rows for value in row):
        return False
    return (measured and size > 3) or not any(row[n] for n, row in enumerate(rows))


def is_keyed_matrix(items: Any) -> bool:
    """Each row under its node's name. No node has as many neighbours as there are nodes."""
    return isinstance(items, dict) and len(items) > 2 and is_matrix([*items.values()], len(items))


def is_list(square: list[list[Any]], key: str, nodes: Sequence[Any]) -> bool:
    """Whether each row of a square starts with two nodes, and so is a pair with its figures."""
    known = set(map(key_of, nodes))
    if len(square) < 3 or re.search("(?i)matrix|adjacency|distances|lengths", key):
        return False
    if not all(a != b and {key_of(a), key_of(b)} <= known for a, b, *_ in square):
        return False
    if square == [*map(list, zip(*square, strict=True))]:
        return False
    if is_matrix(square, len(square)):
        raise InputError("it may be a matrix, or a list of pairs", _AS_OBJECTS, item=f'"{key}"')
    return True


def _refuse_numbered_rows(items: list[Any], key: str) -> None:
    """In [7, "A", "B", 100], the ends are the two columns that are most alike."""
    if not items or not all(isinstance(row, list) and len(row) > 3 for row in items):
        return
    if any(isinstance(row[-1], dict) for row in items):
        return
    first, second, third = ({key_of(row[place]) for row in items} for place in range(3))
    ahead, behind = (len(second & other) / len(second | other) for other in (first, third))
    if len(first) == len(items) and behind > ahead:
        cause = "its rows may start with an id, and not with the two ends"
        raise InputError(cause, _AS_OBJECTS, item=f'"{key}"')


def has_ends(item: Json) -> bool:
    return set(_names_of_ends(tuple(item))) <= item.keys() or bool(_both_ends(item))


def neighbours(source: Any, others: Any) -> Iterator[list[Any]]:
    """A node's pairs, from {"B": 100}, ["B"], [["B", 100]] or [{"id": "B", "km": 100}]."""
    for other in map(list, others.items()) if isinstance(others, dict) else others:
        if isinstance(other, dict):
            name = next((k for k in ("id", "node", "to", "target", "name") if k in other), "")
            yield [source, other.get(name), {k: v for k, v in other.items() if k != name}]
        else:
            yield [source, *other] if isinstance(other, list) else [source, other]


def may_be_named_pairs(items: Json) -> bool:
    """{"1": [1, 2], "2": [2, 3]} names its pairs. Lists of neighbours would name each other."""
    rows = [row for row in items.values() if isinstance(row, list)]
    if len(rows) < len(items) or set(map(len, rows)) not in ({2}, {3}):
        return False
    if any(isinstance(value, list | dict) for row in rows for value in row[:2]):
        return False
    listed = {(key, key_of(other)) for key, row in items.items() for other in row}
    return any(a == b or (b, a) not in listed for a, b in listed)


def lists_itself(items: Json) -> bool:
    """No node is its own neighbour, but pair 1 may well start at node 1."""
    return any(key in map(key_of, row[:2]) for key, row in items.items())


def _keyed(key: str, value: Any, known: set[str]) -> list[Any]:
    """The key is a source, both ends, or else only the item's own name."""
    by_node = isinstance(value, dict) and (value.keys() <= known or not has_ends(flat(value)))
    if key in known and (by_node or isinstance(value, list)):
        return [*neighbours(key, value)]
    if isinstance(value, list) or (isinstance(value, dict) and has_ends(flat(value))):
        return [value]
    if isinstance(value, dict) and not (known and split_pair(key)):
        return [*neighbours(key, value)]
    return [[*ends, value] if (ends := split_pair(key)) else value]


def _pair(item: Any, figure: str, where: str) -> Json:
    if isinstance(item, list) and len(item) > 1:
        source, target, *rest = item
        if len(rest) == 2 and isinstance(rest[1], dict):  # networkx's key of a parallel edge
            rest = [{"key": rest[0], **rest[1]}]
        item = {f"item {place}": value for place, value in enumerate(rest[1:], 4)}
        if rest:
            item |= rest[0] if isinstance(rest[0], dict) else {figure: rest[0]}
        item |= {"source": source, "target": target}
    if not isinstance(item, dict):
        raise InputError(f"{shown(item)} is no pair", _AS_OBJECTS, item=where)
    item = flat(item)
    ends = [item.pop(name, None) for name in _names_of_ends(tuple(item))]
    if ends == [None, None] and (both := _both_ends(item)):
        ends = item.pop(both)
    ends = [end.get("id") if isinstance(end, dict) else end for end in ends]
    return item | dict(zip(_ENDS[0], ends, strict=True))


def _both_ends(item: Json) -> str:
    return next((k for k in _BOTH_ENDS if isinstance(item.get(k), list) and len(item[k]) == 2), "")


@lru_cache(maxsize=64)
def _names_of_ends(names: tuple[str, ...]) -> tuple[str, ...]:
    if pair := next((pair for pair in _ENDS if set(pair) <= set(names)), None):
        return pair
    first = max(names, key=lambda name: heading_of(name).fit("source"), default="")
    second = max(names, key=lambda name: heading_of(name).fit("target"), default="")
    fit = heading_of(first).fit("source") and heading_of(second).fit("target")
    return (first, second) if fit else _ENDS[0]
