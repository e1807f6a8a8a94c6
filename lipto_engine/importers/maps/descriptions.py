"""What the text of a feature's balloon says: attributes, and lengths among its words."""

import html
import re

_LONGEST = 20_000
_TABLE_ROW = re.compile(r"<t[dh][^<>]*>([^<>]{1,60})</t[dh]>\s*<td[^<>]*>([^<>]*)</td>", re.I)
_STYLING = re.compile(r"</?(?:b|i|strong|span|font)\b[^<>]*>", re.I)
_TAG = re.compile(r"<[^<>]*>")
_LINE = re.compile(r"(?:^|>)[ \t]*([^\W\d][\w ()]{0,40})[:=]([^<>\n]{1,200})", re.MULTILINE)
_ONLY_A_LENGTH = re.compile(r"\s*([0-9][0-9.,]{0,15} ?(?:km|miles))\s*", re.I)
_LENGTH = re.compile(
    r"(?<![^\W_])(?<![.,])(?<!(?i:every) )[0-9]{1,9}(?:[.,][0-9]{1,9}|\s[0-9]{3}(?![0-9])){0,3}\s?"
    r"(?:(?i:kms?|kilomet(?:er|re)s?|км|miles|met(?:er|re)s)|mi|m|ft)(?![^\W_]|/)"
)


def described(description: str) -> dict[str, str]:
    """Attributes in the balloon: ArcGIS writes them as a table, and people as lines."""
    text = _STYLING.sub("", description[:_LONGEST])
    if length := _ONLY_A_LENGTH.fullmatch(text):
        return {"length": length[1]}
    pairs = _TABLE_ROW.findall(text) or _LINE.findall(text)
    found = {html.unescape(key).strip().casefold(): html.unescape(value) for key, value in pairs}
    return {key: value.strip() for key, value in found.items() if value.strip() != "<Null>"}


def lengths_in(text: str) -> list[str]:
    """Such as the "130 km" of "Ash - Birch (130 km, 48 cores)"."""
    plain = html.unescape(_TAG.sub("|", _STYLING.sub("", text[:_LONGEST])))
    return [" ".join(found.split()) for found in _LENGTH.findall(plain)]


def without_length(name: str) -> str:
    """A line's name without the length at its end."""
    last = [*_LENGTH.finditer(name)][-1:]
    if not last or name[last[0].end() :].strip(" )]"):
        return name
    return name[: last[0].start()].rstrip(" ([,:_-–~")
