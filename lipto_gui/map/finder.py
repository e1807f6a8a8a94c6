"""Find: a node is selected and shown, and a city that is no node is added."""

from PySide6.QtCore import QPoint

from lipto_engine.errors import InputError
from lipto_engine.model.limits import shown
from lipto_engine.model.project import nearest_name
from lipto_engine.network import edits
from lipto_engine.network.cities import find_city, folded, nearest_city, suggest_cities
from lipto_gui.map.editor import MapEditor, city_name

_SUGGESTIONS = 8


def find_node(editor: MapEditor) -> None:
    editor.stage.show_map()
    document = editor.stage.document
    names = {node.name: node.id for node in document.project.nodes}
    cities = document.project.geographic or not names

    def matches(text: str) -> list[str]:
        key = folded(text) or text
        found = [name for name in names if key in folded(name) or text in name]
        return sorted(found, key=lambda n: (n != text, not folded(n).startswith(key), len(n)))

    def nearest(text: str) -> str | None:
        if name := nearest_name(text, names):
            return name
        city = nearest_city(text) if cities else None
        return str(city) if city else None

    def suggest(text: str) -> list[str]:
        towns = suggest_cities(text) if cities else []
        new = [str(city) for city in towns if city.name not in names]
        return (matches(text) + new)[:_SUGGESTIONS]

    def accept(text: str) -> None:
        city = find_city(text) if cities else None
        if found := matches(text) or matches(city.name if city and "," not in text else text):
            editor.show_node(names[found[0]], centre=True)
        elif city:
            project = edits.set_canvas(document.project, geographic=True)
            name = edits.free_name(names, city_name(text, city))
            document.edit("Add city", edits.add_node(project, (city.lon, city.lat), name))
            editor.show_node(document.project.nodes[-1].id)
            editor.message.emit(f"Added {city}.")
        else:
            raise InputError(f"no node{' or city' if cities else ''} is named {shown(text)}")

    hint = "Find a node, or add a city" if cities else "Find a node"
    top = QPoint(round(editor.stage.viewport.width / 2), 24)
    editor.prompt.ask(top, "", hint, accept, suggest, nearest=nearest, accept_on_leaving=False)
