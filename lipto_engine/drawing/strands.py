"""Strands: the lines that stand for lightpaths or demands, before they are given a shape."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from lipto_engine.drawing.layer import Target
from lipto_engine.model import Lightpath

_STEP = 4_000  # lightpaths


@dataclass(slots=True)
class Strand:
    """``count`` of something along ``route``, and as many back if it is ``two_way``."""

    route: tuple[str, ...]
    colour: str
    count: float
    target: Target | None = None
    note: str | None = None  # in place of the count
    two_way: bool = False
    dashed: bool = False
    regenerators: tuple[str, ...] = ()
    asleep: bool = False  # it lies under the others, and is in no count

    @property
    def text(self) -> str:
        if self.note is not None:
            return self.note
        return f"×{self.count:,.0f}" if self.count > 1 else ""


class _Group:
    count = 0
    members: tuple[int, ...] = ()


def lightpath_strands(
    numbered: Iterable[tuple[int, Lightpath]],
    colours: Mapping[str, str],
    *,
    ends_only: bool = False,
) -> list[Strand]:
    """A strand for each kind of lightpath whose rate is in ``colours``. Standby ones are dashed.

    Equal and opposite ones share a strand.
    """
    return list(filter(None, strands_in_steps(numbered, colours, ends_only=ends_only)))


def strands_in_steps(
    numbered: Iterable[tuple[int, Lightpath]], colours: Mapping[str, str], *, ends_only: bool
) -> Iterator[Strand | None]:
    """The same strands, with a None now and then at which a caller can pause."""
    found: dict[tuple[tuple[str, ...], str, bool, tuple[str, ...]], _Group] = defaultdict(_Group)
    for done, (number, path) in enumerate(numbered, 1):
        if path.rate in colours:
            route = (path.route[0], path.route[-1]) if ends_only else path.route
            regenerators = tuple(sorted(path.regenerators)) if not ends_only else ()
            group = found[route, path.rate, path.standby, regenerators]
            group.count += path.count
            group.members += (number,)
        if done % _STEP == 0:
            yield None
    for done, ((route, rate, standby, regenerators), group) in enumerate(found.items(), 1):
        back = found.get((route[::-1], rate, standby, regenerators))
        twins = back.members if back and back.count == group.count else ()
        if not twins or group.members < twins:
            target = Target("lightpaths", group.members + twins)
            yield Strand(
                route, colours[rate], group.count, target, None, bool(twins), standby, regenerators
            )
        if done % _STEP == 0:
            yield None


def untouchable(strands: list[Strand]) -> list[Strand]:
    """The same strands, of a plan whose lightpaths cannot be selected."""
    return [replace(strand, target=None) for strand in strands]
