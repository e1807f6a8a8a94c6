"""An installed lightpath from the text of its cells, whether typed, pasted or read from a file."""

import re
from collections.abc import Sequence

from lipto_engine.errors import InputError
from lipto_engine.importers.names import NameIndex, name_key
from lipto_engine.model import Lightpath, Project
from lipto_engine.model.limits import require_whole, shown
from lipto_engine.model.wording import count_text, names_text
from lipto_engine.network.lightpath_routes import RouteFinder

# What may stand between the nodes of a route. The first that a text holds is the one.
_BETWEEN_NODES = tuple(map(re.compile, (r"(→|->|=>|>)", r"([;,|])", r"(\s[-–]\s)", r"([-–/\s])")))
_MOST_PARTS = 12  # of a node's name that itself holds such signs


class LightpathReader:
    """``completed`` lists the routes that left nodes out, and so took the shortest way."""

    def __init__(self, project: Project) -> None:
        self.completed: list[str] = []
        self._nodes = NameIndex(node.name for node in project.nodes)
        self._rates = {rate.name: rate for rate in project.rates}
        self._finder = RouteFinder(project)

    def stops(self, text: str) -> list[str]:
        """The nodes that a text names, in its order."""
        sign = next((each for each in _BETWEEN_NODES if each.search(text)), _BETWEEN_NODES[0])
        parts, stops, start = sign.split(text), [], 0  # the signs are at the odd places
        while start < len(parts):
            ends = range(min(len(parts), start + 2 * _MOST_PARTS - 1), start, -2)
            found = ((end, self._find("".join(parts[start:end]))) for end in ends)
            end, name = next((each for each in found if each[1]), (start + 1, None))
            if name:
                stops.append(name)
            elif parts[start].strip():
                raise self._nodes.unknown(parts[start].strip())
            start = end + 1
        return stops

    def node(self, text: str) -> str:
        if (name := self._find(text)) is None:
            raise self._nodes.unknown(text)
        return name

    def route(self, stops: Sequence[str]) -> tuple[str, ...]:
        if len(stops) < 2:
            raise InputError("a route needs two or more nodes", "Write it as A > B > C")
        route = self._finder.through(stops)
        if len(route) > len(stops):
            self.completed.append(" > ".join(route))
        return route

    def rate(self, text: str) -> str:
        """By its name, or else by its Gb/s."""
        rates, key = self._rates, name_key(text)
        fitting = [name for name in rates if name == text]
        fitting = fitting or [name for name in rates if name_key(name) == key]
        fitting = fitting or [name for name in rates if f"{rates[name].gbps:g}" == key]
        if len(fitting) != 1:
            known = f"Use {names_text(list(rates), 8).replace(' and ', ' or ')}, or add it"
            raise InputError(f"no rate is named {shown(text)}", known if rates else "Add it")
        return fitting[0]

    def lightpath(
        self,
        route: tuple[str, ...],
        rate: str,
        count: float,
        regenerators: Sequence[str] | None,
        slots: str,
    ) -> Lightpath:
        """With None for ``regenerators``, it gets those that its rate's reach calls for."""
        require_whole("the count", count, 1)
        rate = self.rate(rate)
        if regenerators is None:
            fitted = self._finder.lightpath(route, self._rates[rate])
            regenerators = fitted.regenerators if fitted else ()
        sites = tuple(map(self.node, regenerators))
        first_slots = _first_slots(slots, int(count), len(sites) + 1)
        return Lightpath(route, rate, int(count), regenerators=sites, first_slots=first_slots)

    def _find(self, text: str) -> str | None:
        return self._nodes.find(text.strip()) or self._nodes.find(text)


def _first_slots(text: str, count: int, stretches: int) -> tuple[tuple[int, ...], ...]:
    """The reverse of ``slots_text``."""
    listed = [re.split(r"[>→/]", part) for part in re.split(r"[;,]", text) if part.strip()]
    if not all(re.fullmatch(r"\s*0*[1-9][0-9]{0,8}\s*", each) for part in listed for each in part):
        raise InputError(f"the first slots are {shown(text)}", "Give whole numbers from 1, as 1; 7")
    if listed and len(listed) != count:
        raise InputError(
            f"{count_text(count, 'lightpath')} cannot have the first slots {shown(text)}",
            "Give one for each, between semicolons, or none",
        )
    if any(len(part) != stretches for part in listed):
        raise InputError(
            f"the first slots {shown(text)} do not suit {count_text(stretches - 1, 'regenerator')}",
            "Give one for each stretch between regenerators, as 1 > 7, or none",
        )
    return tuple(tuple(map(int, part)) for part in listed)
