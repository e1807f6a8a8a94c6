"""The menu for whatever was right-clicked on the map."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from lipto_engine.drawing.overlays import RiskOverlay
from lipto_engine.drawing.shapes import one_line
from lipto_engine.network.cities import City, find_city, folded, suggest_cities
from lipto_engine.network.risks import shared_risks
from lipto_gui.document import Selection
from lipto_gui.look.widgets import make_action, menu_text
from lipto_gui.map.clipboard import can_paste, copy, cut, paste
from lipto_gui.map.editor import MapEditor

_MOST_OWN_RISKS = 5


def fill_context_menu(
    menu: QMenu, editor: MapEditor, pixel: complex, general: Sequence[QAction | None]
) -> None:
    """Select what is at ``pixel``, unless it is already, and offer what can be done with it."""
    document, picture = editor.stage.document, editor.canvas.picture
    target = picture.target_at(pixel)
    if target and target.kind == "lightpaths":
        target = picture.target_at(pixel, "links")
    add = partial(_add, menu)
    if editor.stage.shows_diagram:
        add("Fit", editor.stage.fit, "scan")
        return
    if target is None:
        add("Add Node Here", partial(editor.add_node, pixel), "circle-plus")
        add("Paste Here", partial(paste, editor, pixel), "clipboard-paste").setEnabled(can_paste())
        add("Select All", editor.select_all)
        if names := list(shared_risks(document.project)):
            _offer_to_show(menu.addMenu("Show Shared Risk"), editor, names, "{}")
        menu.addSeparator()
        for action in general:
            menu.addAction(action) if action else menu.addSeparator()
        return

    if target.kind == "installed":
        document.select(Selection(installed=frozenset(target.keys)))
        add("Delete", editor.delete, "trash-2")
        return
    key = target.keys[0]
    if key not in getattr(document.selection, target.kind):
        document.select(Selection(**{target.kind: frozenset({key})}))
    if target.kind == "nodes":
        _for_nodes(menu, editor, key)
    elif target.kind == "links":
        _for_links(menu, editor, key, pixel)
    else:
        add("Set Traffic", partial(editor.edit_traffic, key), "pencil")
    menu.addSeparator()
    if target.kind != "demands":
        add("Cut", partial(cut, editor), "scissors")
        add("Copy", partial(copy, editor), "copy")
    add("Delete", editor.delete, "trash-2")


def _namesakes(name: str) -> list[City]:
    """A name alone goes to the largest city that bears it, which may be the wrong one."""
    alike = [city for city in suggest_cities(name) if folded(city.name) == folded(name)]
    return list(dict.fromkeys(filter(None, [find_city(name), *alike])))


def _for_nodes(menu: QMenu, editor: MapEditor, key: int) -> None:
    document, add = editor.stage.document, partial(_add, menu)
    project, chosen = document.project, document.selection
    add("Rename", partial(editor.edit_name, key), "pencil")
    nodes = [node for node in project.nodes if node.id in chosen.nodes]
    names = [node.name for node in nodes]
    for city in _namesakes(names[0]) if len(names) == 1 and project.geographic else ():
        add(f"Move to {menu_text(str(city))}", partial(editor.go_to_city, key, city), "map-pin")
    if len(names) == 2:
        add("Link These Two", partial(editor.add_link, *names), "spline")
        for pair in (names, names[::-1]) if all(node.router for node in nodes) else ():
            words = " → ".join(menu_text(one_line(name, 20)) for name in pair)
            add(f"Demand {words}", partial(editor.add_demand, *pair), "move-up-right")
    _offer_to_lead_through(menu, editor)
    if any(node.router for node in nodes):
        words = "Make Optical Site" if len(nodes) == 1 else "Make Optical Sites"
        add(words, partial(editor.set_router, chosen.nodes, False), "square")
    if not all(node.router for node in nodes):
        words = "Add Router" if len(nodes) == 1 else "Add Routers"
        add(words, partial(editor.set_router, chosen.nodes, True))


def _for_links(menu: QMenu, editor: MapEditor, key: int, pixel: complex) -> None:
    document, add = editor.stage.document, partial(_add, menu)
    ids = document.selection.links
    links = [link for link in document.project.links if link.id in ids]
    add("Set Length", partial(editor.edit_length, key), "ruler")
    fixed = {link.id for link in links if link.km_from != "positions"}
    follow = add("Take Length from Positions", partial(editor.follow_positions, fixed))
    follow.setEnabled(bool(fixed))
    split = partial(editor.add_node, pixel, splits=key)
    add("Split with a Node Here", split, "circle-plus")
    add("Split with an Optical Site Here", partial(split, router=False), "square")
    _offer_to_lead_through(menu, editor)
    menu.addSeparator()
    add("Set Fibres…", editor.fibres_requested.emit, "rainbow")
    add("Add to Shared Risk…", partial(editor.name_risk, ids, pixel))
    names = sorted({name for link in links for name in link.risks})[:_MOST_OWN_RISKS]
    _offer_to_show(menu, editor, names, "Show {}")
    for name in names:
        add(f"Remove from {_entry(name)}", partial(editor.remove_from_risk, ids, name))


def _offer_to_lead_through(menu: QMenu, editor: MapEditor) -> None:
    project, chosen = editor.stage.document.project, editor.stage.document.selection
    if len(chosen.nodes) == len(chosen.links) == 1:
        node = next(node for node in project.nodes if node.id in chosen.nodes)
        link = next(link for link in project.links if link.id in chosen.links)
        if node.name not in (link.a, link.b):
            split = partial(editor.split_link, link.id, node.id)
            _add(menu, f"Lead the Link through {_entry(node.name)}", split)


def _offer_to_show(menu: QMenu, editor: MapEditor, risks: Sequence[str], form: str) -> None:
    for name in risks:
        _add(menu, form.format(_entry(name)), partial(editor.stage.point_at, RiskOverlay(name)))


def _entry(name: str) -> str:
    return menu_text(one_line(name, 28))


def _add(menu: QMenu, text: str, slot: Callable[[], object], icon: str | None = None) -> QAction:
    action = make_action(menu, text, slot, icon=icon)
    menu.addAction(action)
    return action
