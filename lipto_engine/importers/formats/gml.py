"""GML, as the Topology Zoo, networkx, igraph, Gephi and yEd write it.

networkx's reader refuses much of that: repeated labels, unflagged parallel edges and raw UTF-8.
"""

import html
import re
from typing import Any

from lipto_engine.errors import InputError
from lipto_engine.importers.draft import Draft, too_many
from lipto_engine.importers.formats.graphs import graph_draft
from lipto_engine.importers.limits import MAX_ELEMENTS, too_deep, too_large
from lipto_engine.model.limits import MAX_COUNTS, MAX_NESTING, shown

SIGNATURE = re.compile(
    r'(?:^|"[ \t]|[0-9][ \t])[ \t]{0,20}graph\s*\[\s*(?:\w+[\s\[]|[#\]])', re.MULTILINE
)

_TOKEN = re.compile(r'"[^"]*"?|[\[\]]|#.*|[^\s\[\]"]+')
_ENTITY = re.compile(r"&(?:#[0-9]{1,7}|#x[0-9a-fA-F]{1,6}|[A-Za-z]\w{1,10});")

_Block = list[tuple[str, Any]]


def read_gml(text: str) -> Draft:
    graphs = _blocks(_parse(text), "graph")
    if not graphs:
        raise InputError("the GML holds no graph", "Put its nodes and edges in graph [ ... ]")
    graph = graphs[0]
    values = {key: value for key, value in graph if isinstance(value, str)}
    name = values.get("Network") or values.get("name") or values.get("label") or ""
    draft = Draft("GML", name.strip())
    if len(graphs) > 1:
        draft.notes.warn(f"Only the first of {len(graphs)} graphs was read.")
    nodes = (_attributes(block) for block in _blocks(graph, "node"))
    sites = (node for node in nodes if node.get("isGroup") != "1")
    edges = [_attributes(block) for block in _blocks(graph, "edge")]
    blocks = (key for key, value in graph if isinstance(value, list))
    draft.notes.leave_out("Blocks", (shown(key) for key in blocks if key not in ("node", "edge")))
    directed = values["directed"] == "1" if "directed" in values else None
    return graph_draft(draft, sites, edges, directed=directed, about=values)


def _blocks(block: _Block, name: str) -> list[_Block]:
    return [value for key, value in block if key == name and isinstance(value, list)]


def _attributes(block: _Block) -> dict[str, Any]:
    values: dict[str, Any] = {key: value for key, value in block if isinstance(value, str)}
    if len(pair := [value for key, value in block if key == "pos"]) > 1:  # networkx's lists
        values["pos"] = [value for value in pair if isinstance(value, str)]
    for graphics in _blocks(block, "graphics"):
        values |= {f"screen.{key}": value for key, value in graphics if key in ("x", "y")}
    for label in _blocks(block, "LabelGraphics"):
        values |= {"screen.label": text} if (text := dict(label).get("text")) else {}
    for key, inner in block:  # such as location [ lon 8 lat 50 ]
        if isinstance(inner, list) and key not in ("graphics", "LabelGraphics", "node", "edge"):
            values.setdefault(key, {name: v for name, v in inner if isinstance(v, str)})
    return values


def _parse(text: str) -> _Block:
    """Keys with their values in order. A value is a block, or text even if it is a number."""
    if text.count("[") > MAX_ELEMENTS:
        raise too_large(MAX_ELEMENTS, "elements")
    stack: list[_Block] = [[]]
    key = None
    for count, found in enumerate(_TOKEN.finditer(text)):
        token = found[0]
        if count > 2 * MAX_ELEMENTS:
            raise too_large(MAX_ELEMENTS, "elements")
        if token[0] == "#":
            continue
        if key is None and token == "]" and len(stack) > 1:
            stack.pop()
        elif key is None and (token[0].isalpha() or token[0] == "_"):
            key = token
        elif key is None or token == "]":
            line = text.count("\n", 0, found.start()) + 1
            raise InputError(
                f"broken GML ({shown(token)} stands where a {'value' if key else 'key'} should)",
                "Look there for a missing quote or bracket",
                item=f"line {line}",
            )
        elif token == "[":
            if len(stack) == 2 and len(stack[1]) > 2 * (MAX_COUNTS["nodes"] + MAX_COUNTS["links"]):
                raise too_many("nodes" if key == "node" else "links")
            stack.append([])
            stack[-2].append((key, stack[-1]))
            key = None
            if len(stack) > MAX_NESTING:
                raise too_deep()
        else:
            stack[-1].append((key, _ENTITY.sub(lambda e: html.unescape(e[0]), token.strip('"'))))
            key = None
    if len(stack) > 1 or key:
        raise InputError("broken GML (it ends too early)", "Check that the file is complete")
    return stack[0]
