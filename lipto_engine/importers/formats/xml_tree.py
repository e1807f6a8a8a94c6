"""XML as a tree without namespaces. Entities are refused, and nothing is fetched."""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from html.entities import html5
from xml.etree.ElementTree import Element, ParseError, TreeBuilder
from xml.parsers.expat import ErrorString

from lipto_engine.errors import InputError
from lipto_engine.importers.draft import too_many
from lipto_engine.importers.limits import MAX_ELEMENTS, entities_error, too_deep, too_large
from lipto_engine.importers.summary import Notes
from lipto_engine.model.limits import MAX_COUNTS, MAX_NESTING, shown

_CHUNK = 1 << 16
_KML_ROOT = re.compile(r"(<kml)(?:\s[^<>]*)?>")
_AMPERSAND = re.compile(
    r"<!\[CDATA\[.*?(?:\]\]>|\Z)|&(?!#x?[0-9a-fA-F]+;)(?:\w{1,32};)?", re.DOTALL
)


class _ShallowBuilder(TreeBuilder):
    _depth = _nodes = 0

    def start(self, tag: str, attributes: dict[str, str], /) -> Element:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise too_deep()
        tag = tag.rpartition("}")[2]
        self._nodes += tag == "node"
        if self._nodes > 2 * MAX_COUNTS["nodes"]:  # groups and virtual nodes are not sites
            raise too_many("nodes")
        return super().start(tag, attributes)

    def end(self, tag: str, /) -> Element:
        self._depth -= 1
        return super().end(tag.rpartition("}")[2])


def parse_xml(text: str) -> Element:
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import XMLParser

    if text.count("<") > 2 * MAX_ELEMENTS:
        raise too_large(MAX_ELEMENTS, "elements")
    text = _mended_kml(text)
    parser = XMLParser(target=_ShallowBuilder())
    start = text.index("<")
    try:
        while start < len(text):
            end = 2 * start + _CHUNK  # growing, as the parser reads an unfinished tag anew
            parser.feed(text[start:end])
            start = end
        return parser.close()
    except DefusedXmlException:
        raise entities_error() from None
    except ParseError as error:
        line = error.position[0] + text.count("\n", 0, text.index("<"))
        raise InputError(
            f"broken XML ({ErrorString(error.code)})",
            "Look there for an unclosed tag or a bare & or <",
            item=f"line {line}",
        ) from None


def _mended_kml(text: str) -> str:
    """Much KML uses these prefixes undeclared, a bare &, or HTML's names of characters."""
    if not (root := _KML_ROOT.search(text, 0, _CHUNK)):
        return text
    missing = (
        prefix for prefix in ("xsi", "gx", "atom", "kml") if f"xmlns:{prefix}" not in root[0]
    )
    declared = "".join(f' xmlns:{prefix}="{prefix}"' for prefix in missing)
    return text[: root.end(1)] + declared + _AMPERSAND.sub(_escaped, text[root.end(1) :])


def _escaped(found: re.Match[str]) -> str:
    if found[0].startswith("<"):
        return found[0]
    if characters := html5.get(found[0][1:]):
        return "".join(f"&#{ord(character)};" for character in characters)
    return "&amp;" + found[0][1:]


def name_unused_elements(parents: Iterable[Element], used: Collection[str], notes: Notes) -> None:
    counts = Counter(child.tag for parent in parents for child in parent if child.tag not in used)
    notes.leave_out("Elements", (f"{shown(tag)} ({count:,})" for tag, count in counts.items()))


def text_of(element: Element, path: str) -> str:
    return (element.findtext(path) or "").strip()
