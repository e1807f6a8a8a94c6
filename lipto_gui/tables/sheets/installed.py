"""The table of the lightpaths that exist."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from lipto_engine.importers.lightpath_cells import LightpathReader
from lipto_engine.model import Lightpath, Plan, Project
from lipto_engine.model.wording import count_text, slots_text
from lipto_engine.network.installing import edit_installed, remove_installed
from lipto_gui.tables.sheets.sheet import Field, Fields, ItemTable, Kind, optional

_NEW = -1  # the id of a row that is not yet in the list
_RULES = {"keep": "plans keep them", "only": "plans use only these", "ignore": "plans ignore them"}


@dataclass(frozen=True, slots=True)
class InstalledRow:
    id: int  # its place in the list
    path: Lightpath

    @property
    def route(self) -> str:
        return " → ".join(self.path.route)

    @property
    def rate(self) -> str:
        return self.path.rate

    @property
    def count(self) -> int:
        return self.path.count

    @property
    def regenerators(self) -> tuple[str, ...]:
        return self.path.regenerators

    @property
    def first_slots(self) -> str:
        return slots_text(self.path.first_slots)


class InstalledSheet(ItemTable):
    kind, noun = "installed", "row"
    prompt = "Type a route, as A > B > C"
    unshown = ()

    def __init__(self) -> None:
        self._listed: tuple[Lightpath, ...] = ()
        self._rows: Sequence[InstalledRow] = ()

    def columns(self, project: Project) -> tuple[Field, ...]:
        route = (
            "The nodes passed, as A > B > C. Where some are left out, it takes the shortest way."
        )
        return (
            Field("route", "Route", Kind.TEXT, tip=route, width=52),
            Field(
                "rate", "Rate", Kind.TEXT, choices=tuple(r.name for r in project.rates), width=12
            ),
            Field("count", "Count", blank="", default=1, width=8),
            optional(
                "regenerators",
                "Regenerators",
                Kind.NAMES,
                default=(),
                width=20,
                tip="The nodes inside the route that renew the signal",
            ),
            optional(
                "first_slots",
                "First slots",
                Kind.TEXT,
                default="",
                width=20,
                tip="One for each lightpath, as 1; 7. After a regenerator, as 1 > 13; 7 > 19."
                " Under a limit on fibres, plans keep them where they can.",
            ),
        )

    def rows(self, project: Project, plan: Plan | None) -> Sequence[InstalledRow]:
        if project.installed is not self._listed:
            self._listed = project.installed
            self._rows = [InstalledRow(*entry) for entry in enumerate(project.installed)]
        return self._rows

    def total(self, project: Project, rows: Sequence[InstalledRow]) -> str:
        count = count_text(sum(row.count for row in rows), "lightpath")
        return f"{count} · {_RULES[project.rules.installed]}"

    def rate_of(self, row: InstalledRow, column: Field) -> str | None:
        return row.rate if column.key == "rate" else None

    def reviser(self, project: Project) -> Callable[[InstalledRow | None, Fields], InstalledRow]:
        reader = LightpathReader(project)

        def revise(old: InstalledRow | None, fields: Fields) -> InstalledRow:
            was = old.path if old else Lightpath((), "")
            route = reader.route(reader.stops(fields["route"])) if "route" in fields else was.route
            rate, count = fields.get("rate", was.rate), fields.get("count", was.count)
            # Another route or rate may need other regenerators, and its slots are not known.
            same = (route, reader.rate(rate)) == (was.route, was.rate)
            regenerators = fields.get("regenerators", was.regenerators if same else None)
            if not old and not regenerators:
                regenerators = None
            same = same and len(regenerators or ()) == len(was.regenerators)
            slots = fields.get("first_slots", slots_text(was.first_slots[: int(count)]) * same)
            path = reader.lightpath(route, rate, count, regenerators, slots)
            return InstalledRow(old.id if old else _NEW, path)

        return revise

    def without(self, project: Project, ids: frozenset[int]) -> Project:
        return remove_installed(project, ids)

    def stored(self, project: Project, revised: Sequence[InstalledRow]) -> Project:
        changes = {row.id: row.path for row in revised if row.id != _NEW}
        return edit_installed(project, changes, [row.path for row in revised if row.id == _NEW])
