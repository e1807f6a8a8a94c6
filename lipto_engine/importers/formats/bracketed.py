"""A simulator's text with the names under [N], pairs under [L] and their lengths under [Dist]."""

import re

from lipto_engine.importers.draft import Draft, Site, Span, number_of
from lipto_engine.importers.numbers import is_number

_TITLE = re.compile(r"^[ \t]*\[([^\W\d][\w ]{0,40})\][ \t]*$", re.MULTILINE)
_PAIR = re.compile(r"([0-9]{1,9}),([0-9]{1,9})")


def read_bracketed(text: str) -> Draft | None:
    """None unless the three sections agree: nothing else shows that they mean this."""
    top, *parts = _TITLE.split(text, 100)
    titles = {title.casefold(): title for title in parts[::2]}
    held = dict(zip(map(str.casefold, parts[::2]), map(str.strip, parts[1::2]), strict=True))
    if top.strip() or 2 * len(held) < len(parts) or not {"n", "l", "dist"} <= held.keys():
        return None
    names = [name.strip() for name in re.split("[,\n]", held["n"])]
    pairs = [_PAIR.fullmatch(pair) for pair in held["l"].split()]
    ends = [(int(pair[1]), int(pair[2])) for pair in pairs if pair]
    lengths = held["dist"].replace(",", " ").split()
    if not 0 < len(ends) == len(pairs) == len(lengths) or not all(map(is_number, lengths)):
        return None
    first, last = min(map(min, ends)), max(map(max, ends))
    if (first, last) != (1, len(names)) and (first != 0 or last >= len(names)):
        return None  # it is unclear where the count starts
    draft = Draft("text of several tables", held.get("name", ""), length_unit_assumed=True)
    for number, name in enumerate(names, first):
        draft.add_site(Site(str(number), name, where=f"node {number}"))
    for number, ((a, b), length) in enumerate(zip(ends, lengths, strict=True), 1):
        where = f"link {number}"
        draft.add_span(
            Span(str(a), str(b), number_of(length, "the length", where, "length"), where)
        )
    used = ("name", "n", "l", "dist")
    draft.notes.leave_out("Sections", (f"[{titles[key]}]" for key in held if key not in used))
    return draft
