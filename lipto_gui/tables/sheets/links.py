"""The table of links, whose lengths are stated or follow from the positions."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from itertools import islice
from typing import get_args

from lipto_engine.model import Link, Node, Project
from lipto_engine.model.items import LengthOrigin
from lipto_engine.model.wording import count_text, number_text
from lipto_engine.network import edits
from lipto_engine.network.fibre_counts import USUAL_SLOTS, slots_per_fibre, with_slots
from lipto_engine.network.risks import shared_risks
from lipto_gui.tables.sheets.name_lists import joined_names, split_names
from lipto_gui.tables.sheets.sheet import Field, Fields, ItemTable, Kind, optional

_MOST_SUGGESTIONS = 6
_COLUMNS = (
    Field("a", "Node A", Kind.NODE, width=24),
    Field("b", "Node B", Kind.NODE, width=24),
    Field(
        "km",
        "Length",
        unit="km",
        blank="",
        tip="A length in italics was worked out. Type one to fix it; clear it to follow the nodes.",
    ),
    Field(
        "km_from",
        "Length origin",
        Kind.CHOICE,
        blank="",
        choices=get_args(LengthOrigin),
        tip="stated: typed or read from a file\npositions: follows the nodes\nestimate: a guess",
    ),
    optional(
        "risks",
        "Shared risks",
        Kind.NAMES,
        default=(),
        width=36,
        tip="Links that name the same risk, such as a duct or a bridge, fail together."
        " Put semicolons between several.",
    ),
)


class LinkSheet(ItemTable):
    kind, noun, item_type = "links", "link", Link
    prompt = "Type to add a link"

    def columns(self, project: Project) -> tuple[Field, ...]:
        fibres = optional(
            "fibres",
            "Fibres",
            unit=f"of {count_text(slots_per_fibre(project) or USUAL_SLOTS, 'slot')}",
            blank="no limit",
            tip="The most fibres in each direction. With 0, no lightpath may use the link.",
        )
        return *_COLUMNS, fibres

    def total(self, project: Project, rows: Sequence[Link]) -> str:
        return f"{number_text(sum(link.km for link in rows), 0)} km"

    def is_derived(self, row: Link, column: Field) -> bool:
        return column.key in ("km", "km_from") and row.km_from != "stated"

    def warning(self, project: Project, row: Link, column: Field) -> str:
        if column.key == "km" and not any(rate.reaches(row.km) for rate in project.rates):
            return "Beyond the reach of every rate"
        return ""

    def suggestions(self, project: Project, start: str) -> list[str]:
        """The text so far, with its last name completed to each risk that it may be."""
        *before, last = split_names(start) or ("",)
        fitting = (
            name
            for name in shared_risks(project)
            if name.casefold().startswith(last.casefold()) and name not in (*before, last)
        )
        return [joined_names([*before, name]) for name in islice(fitting, _MOST_SUGGESTIONS)]

    def reviser(self, project: Project) -> Callable[[Link | None, Fields], Link]:
        @cache
        def estimate() -> float:
            """What a new link measures if its nodes have no positions."""
            unplaced = tuple(Node(node.name) for node in project.nodes)
            bare = replace(project, nodes=unplaced, demands=())
            return edits.add_link(bare, unplaced[0].name, unplaced[1].name).links[-1].km

        def revise(old: Link | None, fields: Fields) -> Link:
            link = old or Link(fields["a"], fields["b"], 0, "positions")
            if not old:
                link = replace(link, km=estimate())
            given = {key: value for key, value in fields.items() if value is not None}
            if "km_from" not in given and ("km" in fields or "km_from" in fields):
                given["km_from"] = "stated" if "km" in given else "positions"
            return replace(link, **given | {"fibres": fields.get("fibres", link.fibres)})

        return revise

    def stored(self, project: Project, revised: Sequence[Link]) -> Project:
        if any(link.fibres is not None for link in revised):
            project = with_slots(project)  # as the column's title says
        following = {link.id for link in revised if link.km_from == "positions"}
        return edits.follow_positions(super().stored(project, revised), following)
