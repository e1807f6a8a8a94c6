"""Where the legend lies on the canvas, and in what form, so that it covers no node."""

from collections.abc import Sequence
from itertools import product

from lipto_engine.drawing.legend import Entry, Legend, heading_entry, lay_out_legend
from lipto_engine.drawing.palette import Palette
from lipto_engine.drawing.picture import Focus
from lipto_engine.drawing.plane import Viewport
from lipto_engine.drawing.scene import Scene
from lipto_engine.drawing.shapes import Box, Plate, Shape
from lipto_gui.map.framing import Footprint
from lipto_gui.map.painting import measure

_PADDING = 10, 6  # of the card around the legend
_INSET = 20 + 15j
_CLEARANCE = 2  # pixels from the card to the rim of a node
_MORE = Entry("none", "", "More…")
_FULL, _ROWS, _BRIEF, _FOLDED = range(4)


class LegendCard:
    """Takes the fullest form that has room in some corner. A click opens it wherever it is."""

    def __init__(self) -> None:
        self.legend = Legend()
        self.opened = False  # the user wants all of it, whatever it covers
        self.stayed = False
        self._choice = _FULL, 0  # a form and a corner

    @property
    def box(self) -> Box:
        return self.legend.box.grown(*_PADDING)

    @property
    def shortened(self) -> bool:
        return self._choice[0] >= _BRIEF and not self.opened

    def holds(self, pixel: complex) -> bool:
        return bool(self.legend.shapes) and self.box.holds(pixel)

    def shapes(self, colours: Palette) -> list[Shape]:
        card = Plate(self.box, colours.paper, colours.coast, 7, opacity=0.94)
        return [card, *self.legend.shapes] if self.legend.shapes else []

    def lay_out(
        self, scene: Scene, focus: Focus, viewport: Viewport, controls: Sequence[Box], *, stay: bool
    ) -> None:
        """``controls`` are the other things that float. With ``stay``, it keeps its place."""
        self.stayed = stay
        entries = scene.entries(focus, scene.spread(viewport))
        if not entries:
            self.legend = Legend()
            return
        brief = focus.entries or [
            entry for entry in entries if entry.heading or entry.rate is not None
        ]
        forms = {
            _FULL: (entries, 0.0),
            _ROWS: (entries, viewport.width / 2),
            _BRIEF: ([*brief, _MORE], 0.0),
            _FOLDED: ([heading_entry("Legend…")], 0.0),
        }

        def laid(form: int, corner: complex) -> Legend:
            return lay_out_legend(forms[form][0], corner, forms[form][1], scene.colours, measure)

        places = {form: _corners(laid(form, 0).box, viewport, controls) for form in forms}
        if not stay:
            nodes = Footprint.of(scene, focus, viewport, curves=False)

            def free(choice: tuple[int, int]) -> bool:
                box = places[choice[0]][choice[1]].grown(*_PADDING)
                covered = nodes.meets(box.grown(_CLEARANCE, _CLEARANCE))
                inside = box.top >= 0 and box.bottom <= viewport.height and box.left >= 0
                return inside and not covered and not any(_meet(box, c) for c in controls)

            choices = product(forms, range(len(places[_FULL])))
            self._choice = next(filter(free, choices), (_FOLDED, 0))
        form, corner = self._choice
        if self.opened and form >= _BRIEF:
            form, corner = _FULL if places[_FULL][0].bottom < viewport.height - 20 else _ROWS, 0
        self.legend = laid(form, complex(*places[form][corner][:2]))


def _corners(size: Box, viewport: Viewport, controls: Sequence[Box]) -> list[Box]:
    """The legend's box at the top and the foot of each side, clear of the controls there."""
    boxes = []
    for left in (_INSET.real, viewport.width - _INSET.real - size.width):
        column = Box(left, 0, size.width, viewport.height).grown(*_PADDING)
        beside = [control for control in controls if _meet(column, control)]
        middle = viewport.height / 2
        top = max([0, *(each.bottom for each in beside if each.centre.imag < middle)])
        foot = min([viewport.height, *(each.top for each in beside if each.centre.imag >= middle)])
        for y in (top + _INSET.imag, foot - _INSET.imag - size.height):
            boxes.append(Box(left, y, size.width, size.height))
    return boxes


def _meet(a: Box, b: Box) -> bool:
    return a.left < b.right and b.left < a.right and a.top < b.bottom and b.top < a.bottom
