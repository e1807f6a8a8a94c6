"""Finding the name that a user meant."""

import difflib
import unicodedata
from collections.abc import Collection

from lipto_engine.errors import InputError
from lipto_engine.model.limits import shown

# Unicode does not split these into a plain letter and an accent. Case folding turns ß into ss.
_PLAIN_LETTERS = str.maketrans(
    {"ł": "l", "ø": "o", "đ": "d", "ð": "d", "ħ": "h", "\N{LATIN SMALL LETTER DOTLESS I}": "i"}
    | {"æ": "ae", "œ": "oe", "þ": "th"}
)


def nearest_name(name: str, known: Collection[str]) -> str | None:
    """The known name most like ``name``, whatever its case and accents, if any is close."""
    if name in known:
        return name
    ordered = sorted(known)
    if same := [other for other in ordered if other.casefold() == name.strip().casefold()]:
        return same[0]
    by_plain = {_plain(other): other for other in reversed(ordered)}
    nearest = difflib.get_close_matches(_plain(name), by_plain, n=1)
    return by_plain[nearest[0]] if nearest else None


def unknown_node(name: str, known: Collection[str]) -> InputError:
    """The error for a name that is no node, with the nearest name that is one."""
    remedy = "Add the node or correct the name"
    if nearest := nearest_name(name, known):
        remedy = f"Did you mean {shown(nearest)}? {remedy}"
    return InputError(f"no node is named {shown(name)}", remedy)


def _plain(name: str) -> str:
    letters = unicodedata.normalize("NFKD", name.strip()).casefold().translate(_PLAIN_LETTERS)
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
