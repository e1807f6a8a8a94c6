"""Cut, copy and paste on the map. A fragment travels as the text of a project."""

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication

from lipto_engine.model import Project
from lipto_engine.model.wording import count_text
from lipto_engine.network import fragments
from lipto_engine.network.geography import position_of
from lipto_engine.storage.project_file import project_from_json, project_text
from lipto_engine.storage.reading import decode_unicode, parse_json
from lipto_gui.document import Selection
from lipto_gui.map.editor import MapEditor

FRAGMENT_TYPE = "application/x-lipto-fragment"


def copy(editor: MapEditor) -> bool:
    document = editor.stage.document
    chosen = document.selection
    fragment = fragments.copy_fragment(document.project, chosen.nodes | chosen.links)
    if fragment.nodes:
        data = QMimeData()
        data.setData(FRAGMENT_TYPE, project_text(fragment).encode())
        QGuiApplication.clipboard().setMimeData(data)
        nodes, links = len(fragment.nodes), len(fragment.links)
        editor.message.emit(f"Copied {count_text(nodes, 'node')} and {count_text(links, 'link')}.")
    return bool(fragment.nodes)


def cut(editor: MapEditor) -> None:
    if copy(editor):
        editor.delete("Cut")


def can_paste() -> bool:
    data = QGuiApplication.clipboard().mimeData()
    return data is not None and data.hasFormat(FRAGMENT_TYPE)


def paste(editor: MapEditor, pixel: complex | None = None) -> None:
    """Paste around ``pixel``, or mid-canvas, and aside if that would cover a node."""
    if not can_paste():
        editor.message.emit("Nothing to paste on the map. Copy some nodes first.")
        return
    stage, document = editor.stage, editor.stage.document
    stage.show_map()
    before = document.project
    content = bytes(QGuiApplication.clipboard().mimeData().data(FRAGMENT_TYPE).data())

    def pasted() -> Project:
        fragment = project_from_json(parse_json(decode_unicode(content)))
        spot = stage.viewport.box.centre if pixel is None else pixel
        for step in range(12):
            centre = stage.position_at(spot + step * (22 + 22j), editor.snap)
            project = fragments.paste_fragment(before, fragment, centre)
            first = position_of(project.nodes[-1], project.geographic) if fragment.nodes else None
            if not first or editor.canvas.picture.node_at(stage.pixel_at(first)) is None:
                break
        return project

    if editor.apply("Paste", pasted):
        nodes = frozenset(node.id for node in document.project.nodes[len(before.nodes) :])
        links = frozenset(link.id for link in document.project.links[len(before.links) :])
        document.select(Selection(nodes=nodes, links=links))
