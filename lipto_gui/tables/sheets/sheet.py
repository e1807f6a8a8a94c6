"""What a table must say about itself for the grid to show and edit it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from operator import attrgetter, countOf
from typing import Any

from lipto_engine.exporters.cells import Cell
from lipto_engine.model import Plan, Project
from lipto_engine.model.wording import number_text
from lipto_engine.network import edits, installed
from lipto_gui.tables.sheets.name_lists import joined_names

Fields = Mapping[str, Any]


class Kind(Enum):
    NAME = "a name that no other row has"
    NODE = "the name of a node"
    CHOICE = "one of a few words"
    NUMBER = "a number"
    TEXT = "any text"
    FLAG = "yes or no"
    NAMES = "names, with semicolons between them"


@dataclass(frozen=True, slots=True)
class Field:
    """``key`` is the attribute of a row. ``blank`` shows for no value; None demands one.

    An ``optional`` column is out of sight while every row has the ``default``, which is also what
    an emptied cell takes.
    """

    key: str
    label: str
    kind: Kind = Kind.NUMBER
    unit: str = ""
    blank: str | None = None
    decimals: int = 3
    choices: tuple[str, ...] = ()
    tip: str = ""
    width: int = 20  # in digits
    optional: bool = False
    default: Any = None

    @property
    def title(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    @property
    def value(self) -> Callable[[Any], Cell]:
        held = attrgetter(self.key)
        if self.kind is Kind.FLAG:
            return lambda row: "yes" if held(row) else "no"
        if self.kind is Kind.NAMES:
            return lambda row: joined_names(held(row))
        return held

    def used_by(self, rows: Sequence[Any]) -> bool:
        return countOf(map(attrgetter(self.key), rows), self.default) < len(rows)

    def shown(self, value: Cell) -> str:
        if value is None:
            return self.blank or ""
        return value if isinstance(value, str) else number_text(value, self.decimals)


def optional(key: str, label: str, kind: Kind = Kind.NUMBER, **more: Any) -> Field:
    return Field(key, label, kind, optional=True, **{"blank": "", "width": 10, **more})


class ItemTable:
    """One of a project's lists. ``kind`` names it in both ``Project`` and ``Selection``."""

    kind: str
    noun: str
    item_type: Callable[..., Any]
    prompt = ""  # in the last row, where a new one is typed; none for a table that is read-only
    unshown: tuple[str, ...] = ("extra",)  # fields with no column, which a copy takes along

    def columns(self, project: Project) -> tuple[Field, ...]:
        """All of them, the optional ones included."""
        raise NotImplementedError

    def rows(self, project: Project, plan: Plan | None) -> Sequence[Any]:
        """Objects with an ``id``. While nothing has changed, this is the same sequence."""
        return getattr(project, self.kind)

    def total(self, project: Project, rows: Sequence[Any]) -> str:
        """What the rows add up to, if that means anything."""
        return ""

    def is_derived(self, row: Any, column: Field) -> bool:
        """Whether a value was worked out, rather than typed or read from a file."""
        return False

    def warning(self, project: Project, row: Any, column: Field) -> str:
        return ""

    def rate_of(self, row: Any, column: Field) -> str | None:
        """The rate whose colour marks a cell."""
        return None

    def suggestions(self, project: Project, start: str) -> list[str]:
        """What to offer under a name as it is typed."""
        return []

    def reviser(self, project: Project) -> Callable[[Any | None, Fields], Any]:
        """A function from a row (None for a new one) and its new values to the revised row."""
        return lambda row, fields: replace(row, **fields) if row else self.item_type(**fields)

    def restored(self, project: Project, row: Any, unshown: Fields) -> Any:
        """A pasted row with the ``unshown`` fields of its original that this project can hold."""
        return replace(row, **{key: unshown.get(key) for key in self.unshown})

    def without(self, project: Project, ids: frozenset[int]) -> Project:
        return edits.remove(project, ids)

    def stored(self, project: Project, revised: Sequence[Any]) -> Project:
        """The project with each of these rows in place of its namesake by id, or else added."""
        fresh = {row.id: row for row in revised}
        kept = [fresh.pop(row.id, row) for row in getattr(project, self.kind)]
        changes: dict[str, Any] = {self.kind: (*kept, *fresh.values())}
        return installed.revise(project, **changes)
