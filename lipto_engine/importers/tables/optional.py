"""The optional columns of a list: design rules, counts of circuits, periods and positions.

Each changes what a table means, so its heading must say so and its cells must fit. A "router"
column of model names, or a "risk" of high and low, stays unused.
"""

import re
from collections.abc import Callable, Sequence

from lipto_engine.importers.draft import key_of
from lipto_engine.importers.options import Kind
from lipto_engine.importers.rules import yes_or_no
from lipto_engine.importers.tables.headers import Heading, Role
from lipto_engine.importers.tables.sheet import Cell
from lipto_engine.importers.tables.values import holds_nothing, holds_number

NO_LIMIT = re.compile(r"unlimited|inf(inite|inity)?|∞|any|no limit", re.IGNORECASE)

_RATING = re.compile(r"(very )?(low|high)|medium|moderate|critical|[0-9]*[.,][0-9]+|.*%", re.I)
_LIMIT = "(max|maximum|most|limit|budget|bound)"
_DELAY = "(delay|latency)"


def _figure(cell: Cell) -> bool:
    return holds_number(cell) or bool(NO_LIMIT.fullmatch(str(cell)))


def figure_text(cell: Cell) -> str:
    """Without a unit that its column can only have."""
    return re.sub(r"(?i)(?<=[0-9]) ?(ms|db|ghz)$", "", key_of(cell))


def _mostly(fits: Callable[[Cell], bool]) -> Callable[[Sequence[Cell]], bool]:
    """One bad cell among good ones should get its message, and not hide the column."""
    return lambda cells: 3 * sum(map(fits, cells)) >= 2 * len(cells)


_FIGURES = _mostly(lambda cell: _figure(figure_text(cell)))
_ANSWERS = _mostly(lambda cell: yes_or_no(cell) is not None)


def _are_answers(cells: Sequence[Cell]) -> bool:
    """Not a count that is mostly 0 or 1."""
    return _ANSWERS(cells) and not any(yes_or_no(c) is None and holds_number(c) for c in cells)


def _are_risks(cells: Sequence[Cell]) -> bool:
    return not cells or not all(_RATING.fullmatch(key_of(cell)) for cell in cells)


def _of_end(end: str, axis: str) -> str:
    return f"(node |site )?{end} (node |site |end )?{axis}|{axis} (node |site )?{end}"


_SOURCE, _TARGET = (
    "(source|src|from|origin|start|a|1)",
    "(target|dst|dest|destination|to|end|b|z|2)",
)
_LON, _LAT = "(lon|lng|long|longitude)", "(lat|latitude)"
_RISKS = r"(shared )?risks?( (link )?groups?)?( (names?|ids?))?|srl?gs?( (names?|ids?))?"
# For each role, its headings as lower-case words, and the test of its cells.
_COLUMNS: dict[Kind, dict[Role, tuple[str, Callable[[Sequence[Cell]], bool]]]] = {
    "nodes": {"router": (r"(has |is )?(a |an )?(ip )?router", _are_answers)},
    "links": {
        "fibres": (rf"({_LIMIT} )?fib(res|ers|re pairs|er pairs)|fib(re|er) limit", _FIGURES),
        "risks": (_RISKS, _are_risks),
        "source_lon": (_of_end(_SOURCE, _LON), _FIGURES),
        "source_lat": (_of_end(_SOURCE, _LAT), _FIGURES),
        "target_lon": (_of_end(_TARGET, _LON), _FIGURES),
        "target_lat": (_of_end(_TARGET, _LAT), _FIGURES),
    },
    "demands": {
        "max_ms": (rf"max ms|({_LIMIT} {_DELAY}|{_DELAY} {_LIMIT})( in)?( ms)?", _FIGURES),
        "protected": (r"(is )?protected|protect|protection", _are_answers),
        "two_way": (r"(is )?(bi ?directional|bidir|symmetric|(full )?duplex)", _are_answers),
        "by_period": (r"(gb s )?by period", lambda cells: True),
        "count": (
            r"quantity|qty|anzahl|quantite|cantidad|count"
            r"|((number|no|num) (of )?)?(circuits|services|connections)",
            _FIGURES,
        ),
        "period": (
            r"t|((forecast|planning|traffic|plan|start) )?(year|quarter|month|week|day|date|hour"
            r"|time|timestamp|datetime|period|interval|snapshot|scenario|epoch|jahr|annee|ano|anno"
            r"|stunde|heure|hora)( (id|name|no|index|slot|step|stamp|time|utc|of day|h|min|s))?",
            bool,
        ),
    },
    "rates": {
        "regenerator_power": (r"(regenerator|regen|3 r) (power|w|watts)( \w+){0,2}", _FIGURES),
        "slots": (r"((spectrum|frequency|width|width in) )?slots", _FIGURES),
        "required_osnr_db": (r"((required|req|min|minimum|r) )?r?osnr( \w+){0,5}", _FIGURES),
        "spacing_ghz": (r"((channel|min) )?spacing( ghz| g hz)?", _FIGURES),
    },
    "risks": {"risks": (_RISKS + "|duct|conduit|group|name", bool)},
}


def optional_role(heading: Heading, cells: Sequence[Cell], kind: Kind) -> Role | None:
    words = " ".join(heading.words)
    for role, (pattern, fit) in _COLUMNS[kind].items():
        if re.fullmatch(pattern, words) and fit([c for c in cells if not holds_nothing(c)]):
            return role
    return None


def names_risks(heading: Heading) -> bool:
    return bool(re.fullmatch(_RISKS, " ".join(heading.words)))
