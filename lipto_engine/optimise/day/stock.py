"""The lightpaths that a schedule may light: the project's, or those that it has designed so far."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from lipto_engine.model import Lightpath
from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.candidates import InstalledCandidates
from lipto_engine.optimise.problem.design import Design, working_counts
from lipto_engine.optimise.problem.network import Installed, Network, Option
from lipto_engine.optimise.problem.plans import named_lightpaths
from lipto_engine.optimise.spectrum.assignment import assigned_slots, dealt
from lipto_engine.optimise.supply.admission import admitted


class Stock:
    """If all fit on the fibres together, each keeps its slots all day."""

    def __init__(self, peak: Network, installed: Installed) -> None:
        self.installed = installed = replace(installed, use="only")
        network = replace(peak, installed=installed)
        self.fits = peak.fibres is None
        if (
            not self.fits
            and (slots := assigned_slots(network, dict(installed.counts))[0]) is not None
        ):
            self.installed, self.fits = replace(installed, first_slots=slots), True
        self._problem = InstalledCandidates(network).problem
        self._named: tuple[Lightpath, ...] | None = None

    @staticmethod
    def of(peak: Network, designs: Iterable[Design | None]) -> "Stock":
        """The fewest lightpaths that hold each of these designs."""
        counts: Counter[Option] = Counter()
        working: set[Option] = set()
        for design in filter(None, designs):
            counts |= working_counts(design.lightpaths)
            working |= {t for option in design.lightpaths for t in peak.with_twin(option)}
        return Stock(peak, Installed("only", dict(counts), frozenset(counts.keys() - working)))

    def named(self, names: list[str]) -> tuple[Lightpath, ...]:
        if self._named is None:
            listed, limited = self.installed.as_listed(), self._problem.network.fibres is not None
            slots = dealt(self.installed.first_slots, listed) if limited and self.fits else {}
            self._named = named_lightpaths(self._problem.network, names, listed, slots)
        return self._named

    def network(self, network: Network) -> Network:
        """A period's network, on these lightpaths only."""
        return replace(
            network, installed=self.installed, fibres=None if self.fits else network.fibres
        )

    def problem(self, network: Network) -> Problem:
        return replace(self._problem, network=self.network(network))

    def with_slots(self, network: Network, design: Design) -> Design | None:
        """The design as its period's plan has it; None if it lights others, or finds no slots."""
        fitted = admitted(self.network(network), design)[0]
        if fitted and self.fits and network.fibres is not None:
            return replace(fitted, first_slots=dealt(self.installed.first_slots, design.lightpaths))
        return fitted
