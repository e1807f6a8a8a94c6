"""What to read, and the user's answers to what a file leaves open."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from lipto_engine.importers.numbers import DecimalMark
from lipto_engine.importers.units import Unit

Kind = Literal["nodes", "links", "demands", "rates", "risks"]
KINDS: tuple[Kind, ...] = ("nodes", "links", "demands", "rates")  # a project's own lists
TABLE_KINDS: tuple[Kind, ...] = (*KINDS, "risks")  # in the order of reading

Source = Path | str  # a file, or pasted text


@dataclass(frozen=True, slots=True, kw_only=True)
class Options:
    traffic_unit: Unit | None = None  # for traffic that has no unit beside its numbers
    decimal: DecimalMark | None = None
    encoding: str | None = None  # for text that is not Unicode
    add_nodes: bool = False  # an unknown name becomes a node, instead of an error
    replace: bool = False  # a table takes the place of the project's list, instead of adding to it
    join_km: float | None = None  # how far a map's line may end from a site; None suits the map
    wavelengths: int | None = None  # the slots of one fibre, which a count of fibres needs


def source_name(source: Source) -> str:
    return source.name if isinstance(source, Path) else "Pasted text"


def natural_order(path: Path) -> list[str]:
    """A key by which hour2.csv comes before hour10.csv."""
    return [part.zfill(20) if part.isdecimal() else part for part in re.split(r"(\d+)", path.name)]
