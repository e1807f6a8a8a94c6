"""The bounding model: a relaxation of a network's problem that admits a plan in hand."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from lipto_engine.optimise.bounds.cut_sets import CutSets
from lipto_engine.optimise.problem.candidates import Candidates
from lipto_engine.optimise.problem.design import Design
from lipto_engine.optimise.problem.distances import Bools, Floats
from lipto_engine.optimise.programme.columns import list_columns
from lipto_engine.optimise.programme.formulation import strong
from lipto_engine.optimise.programme.matrix import Matrix, MatrixRow
from lipto_engine.optimise.programme.solutions import design_with
from lipto_engine.optimise.programme.supply import limit_installed, limit_slots
from lipto_engine.optimise.protection.scenarios import scenarios_of, surviving_traffic

_CUTS_A_ROUND = 40


class BoundingModel:
    """If ``strict``, it carries all traffic in full: good for plans, but then it proves nothing."""

    def __init__(
        self,
        candidates: Candidates,
        in_hand: Design,
        *,
        strict: bool = False,
        assigned: bool = False,
        totals: bool = False,
        in_steps: bool = False,
    ) -> None:
        self._network = candidates.problem.network
        network = self._network if strict else self._network.relaxed()
        problem = replace(candidates.problem, network=network)
        columns = list_columns(candidates, in_hand.lightpaths, every_site=assigned)
        self._scenarios = scenarios = scenarios_of(network)
        # Without every route, only the cut-sets can speak of failures.
        stated = scenarios if columns.complete else []
        programme = strong(problem, columns, stated, admit=in_hand.lightpaths)
        limit_installed(programme)
        if columns.complete:
            limit_slots(programme, assigned=assigned and columns.every_site)
        if totals:
            programme.add_totals()
        self.proves = not strict and columns.give_bound(network)
        self.matrix = Matrix(programme, in_hand.power, in_steps=in_steps)
        self.in_hand = self.matrix.values_of(in_hand.lightpaths)
        self.power = in_hand.power
        self._cut_sets: list[tuple[CutSets, Bools | None]] = [
            (CutSets(network, surviving_traffic(network, scenarios)), None)
        ]
        for scenario in stated:
            alive = [not scenario.hits(column.option.route) for column in columns.listed]
            self._cut_sets.append((CutSets(scenario.network(network)), np.array(alive)))

    def every_cut(self) -> Iterator[MatrixRow]:
        for cut_sets, counted in self._cut_sets:
            yield from filter(None, (self.matrix.cut_row(c, counted) for c in cut_sets.every()))

    def violated_cuts(self, values: Floats) -> list[MatrixRow]:
        rows = (
            self.matrix.cut_row(cut, counted)
            for cut_sets, counted in self._cut_sets
            for cut in cut_sets.violated(self.matrix.lit_by_pair(values, counted), _CUTS_A_ROUND)
        )
        return [row for row in rows if row and values[row.columns] @ row.values < row.least - 1e-5]

    def design(self, values: Floats) -> Design | None:
        return design_with(self._network, self._scenarios, self.matrix.lightpaths(values))
