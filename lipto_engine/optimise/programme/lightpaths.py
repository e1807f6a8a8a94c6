"""What every integer programme starts from: whole lightpaths, their twins and their fibres.

PuLP stays within this package. Names hold only numbers, so users' text cannot break them.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import pulp

from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.network import Option, Pair
from lipto_engine.optimise.programme.columns import Column

Terms = Iterable[tuple[Any, float]]


class Programme:
    """``lit[i]`` counts the lightpaths of ``columns[i]``, up to ``most[i]`` if that is given."""

    def __init__(
        self, problem: Problem, columns: Sequence[Column], most: Sequence[int] | None = None
    ) -> None:
        self.problem, self.columns = problem, list(columns)
        self.model = pulp.LpProblem("lipto", pulp.LpMinimize)
        self.on_arc: dict[int, list[int]] = defaultdict(list)
        self.lit: list[Any] = []
        self.fibres: dict[Pair, Any] = {}
        self.constraints: list[Any] = []
        self.relaxes: list[str] = []  # the rules that it states only in part
        network = problem.network
        # Twins share one variable, unless one of them could stand by while the other works.
        apart = not network.duplex or any(column.option.standby for column in columns)
        shared: dict[Option, Any] = {}
        for index, column in enumerate(columns):
            option = column.option if apart else min(column.option, column.option.twin())
            if option not in shared:
                name = f"{'s' if option.standby else 'y'}{index}_{option.route[0]}"
                name += f"_{option.route[-1]}_{option.rate}"
                shared[option] = self.variable(name, most[index] if most else None, whole=True)
            self.lit.append(shared[option])
            self.on_arc[column.arc].append(index)
        if network.duplex and apart:
            self._pair_twins()
        power = [(lit, column.power) for lit, column in zip(self.lit, columns, strict=True)]
        if network.equipment.amplifier_power:
            power += self._light_fibres()
        self.minimise(power)

    def minimise(self, terms: Terms) -> None:
        self.model.setObjective(_sum(terms))

    def variable(self, name: str, most: float | None = None, *, whole: bool = False) -> Any:
        return self.model.add_variable(name, 0, most, "Integer" if whole else "Continuous")

    def at_least(self, terms: Terms, value: float) -> None:
        self._add(pulp.LpConstraint(_sum(terms), pulp.LpConstraintGE, rhs=value))

    def equal(self, terms: Terms, value: float) -> None:
        self._add(pulp.LpConstraint(_sum(terms), pulp.LpConstraintEQ, rhs=value))

    def add_totals(self) -> None:
        """Count the lightpaths of each rate or faster: in all, out of each node, and into it.

        The totals restrict nothing, but branching on them splits the problem far more evenly.
        """
        network, groups = self.problem.network, defaultdict(list)
        for lit, column in zip(self.lit, self.columns, strict=True):
            tail, head = column.option.ends
            places = [f"from{tail}", "all", f"to{head}"]
            for rate in np.flatnonzero(network.gbps <= network.gbps[column.option.rate]).tolist():
                for place in places[: 1 + (tail < head)] if network.duplex else places:
                    groups[f"n_{place}_{rate}"].append(lit)
        for name, members in groups.items():
            total = self.variable(name, sum(lit.upBound for lit in members), whole=True)
            self.equal([(total, -1), *((lit, 1) for lit in members)], 0)

    def _add(self, constraint: Any) -> None:
        self.constraints.append(constraint)
        self.model.addConstraint(constraint)

    def _pair_twins(self) -> None:
        balance = defaultdict(list)
        for lit, column in zip(self.lit, self.columns, strict=True):
            option = column.option.working()
            balance[min(option, option.twin())].append((lit, 1 if option < option.twin() else -1))
        for terms in balance.values():
            self.equal(terms, 0)

    def _light_fibres(self) -> list[tuple[Any, float]]:
        network = self.problem.network
        crossing = defaultdict(list)
        for lit, column in zip(self.lit, self.columns, strict=True):
            for link in pairwise(column.option.route):
                crossing[link].append((lit, network.rates[column.option.rate].slots))
        for link, users in crossing.items():
            most = network.equipment.fibres(sum(lit.upBound * slots for lit, slots in users))
            self.fibres[link] = fibres = self.variable(f"f_{link[0]}_{link[1]}", most, whole=True)
            grid = network.equipment.wavelengths_per_fibre or 1
            self.at_least([(fibres, grid), *((lit, -slots) for lit, slots in users)], 0)
        return [(fibres, network.fibre_power.item(link)) for link, fibres in self.fibres.items()]


def _sum(terms: Terms) -> Any:
    coefficients: dict[Any, float] = defaultdict(float)
    for variable, coefficient in terms:
        coefficients[variable] += coefficient
    return pulp.LpAffineExpression(coefficients)
