"""Several names in one cell, between semicolons or commas. A name that holds either is quoted."""

import re
from collections.abc import Iterable

_NAME = re.compile(r'\s*"((?:[^"]|"")*)"\s*(?=[;,]|$)|([^;,]+)')


def joined_names(names: Iterable[str]) -> str:
    return "; ".join(map(_quoted, names))


def split_names(text: str) -> tuple[str, ...]:
    names = (quoted.replace('""', '"') or bare.strip() for quoted, bare in _NAME.findall(text))
    return tuple(filter(None, names))


def _quoted(name: str) -> str:
    plain = name == name.strip() and not set(name) & set(';,"')
    return name if plain else '"' + name.replace('"', '""') + '"'
