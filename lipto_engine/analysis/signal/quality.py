"""Each lightpath's GSNR, and its margin over the OSNR that its rate requires."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise

from lipto_engine.analysis.signal.channels import Channel, channel_of
from lipto_engine.analysis.signal.simulator import Simulator
from lipto_engine.model import Plan, Project
from lipto_engine.model.power import stretches


@dataclass(frozen=True, slots=True)
class SignalQuality:
    """Of ``plan.lightpaths[index]``. A regenerator renews the signal, so its worst stretch counts.

    GSNR is the ratio of the signal to amplifier noise and non-linear interference, in 0.1 nm.
    """

    index: int
    stretch: tuple[str, ...]
    km: float
    gsnr_db: float
    required_db: float | None

    @property
    def margin_db(self) -> float | None:
        return None if self.required_db is None else self.gsnr_db - self.required_db

    @property
    def falls_short(self) -> bool:
        return (self.margin_db or 0) < 0


def signal_quality(
    project: Project,
    plan: Plan,
    stop: Callable[[], bool] = lambda: False,
    progress: Callable[[SignalQuality], None] = lambda quality: None,
) -> list[SignalQuality]:
    """For each entry of a valid plan, or those done before ``stop`` returns True; the worst first.

    The lightpaths that come nearest to their reach are done first.

    Raises:
        InputError: GNPy is not installed, or a length or a spacing is beyond it.
    """
    rates, lengths = {rate.name: rate for rate in project.rates}, project.link_lengths()
    lit = {way for path in plan.lightpaths for way in pairwise(path.route)}
    links = tuple(link for link in project.links if {(link.a, link.b), (link.b, link.a)} & lit)
    simulator = Simulator(replace(project, links=links, installed=()))
    known: dict[tuple[tuple[str, ...], Channel], float] = {}

    def gsnr_db(stretch: tuple[str, ...], channel: Channel) -> float:
        if (stretch, channel) not in known:
            known[stretch, channel] = simulator.gsnr_db(stretch, channel)
        return known[stretch, channel]

    def km(route: tuple[str, ...]) -> float:
        return sum(map(lengths.__getitem__, pairwise(route)))

    paths, found = plan.lightpaths, []
    nearness = [km(path.route) / (rates[path.rate].reach_km or 1e4) for path in paths]
    for index in sorted(range(len(paths)), key=nearness.__getitem__, reverse=True):
        if stop():
            break
        rate, parts = (
            rates[paths[index].rate],
            stretches(paths[index].route, paths[index].regenerators),
        )
        gsnr, worst = min((gsnr_db(tuple(part), channel_of(rate)), tuple(part)) for part in parts)
        found.append(SignalQuality(index, worst, km(worst), gsnr, rate.required_osnr_db))
        progress(found[-1])
    return worst_first(found)


def worst_first(qualities: list[SignalQuality]) -> list[SignalQuality]:
    """By margin; those with no required OSNR follow, by GSNR."""
    return sorted(
        qualities, key=lambda q: (q.margin_db is None, q.margin_db or 0, q.gsnr_db, q.index)
    )
