"""A project and its plan, with each analysis worked out when it is first asked for."""

import time
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from lipto_engine.analysis.power import Breakdown, breakdown
from lipto_engine.analysis.savings import Baselines, Saving, compute_baselines, is_quick, savings
from lipto_engine.analysis.wavelengths import NO_GRID, Assignment, assign_wavelengths, grid_size
from lipto_engine.errors import InputError
from lipto_engine.model import Plan, Project

if TYPE_CHECKING:
    from lipto_engine.analysis.cuts import FibreCut

QUICK_CUT_SECONDS = 5.0


@dataclass(frozen=True)
class Findings:
    """``plan`` must be valid. ``baselines`` are used if they fit it, and else solved anew.

    Without ``all_cuts``, rerouting ends after ``QUICK_CUT_SECONDS``.
    """

    project: Project
    plan: Plan
    baselines: Baselines | None = None
    all_cuts: bool = False

    @cached_property
    def figures(self) -> Breakdown:
        return breakdown(self.project, self.plan)

    @cached_property
    def savings(self) -> list[Saving]:
        return savings(self.plan, self._fitting_baselines, self.project.power_unit)

    @property
    def saving_warnings(self) -> list[str]:
        """Why the saving from bypass is missing, where a reader would look for it."""
        due = self.plan.bypass and self.plan.power > 0 and is_quick(self.project)
        found = self._fitting_baselines
        if not due or found.no_bypass or found is self.baselines:
            return []
        return [
            "The saving from optical bypass is left out: its baseline needs the compiled search,"
            " which is not ready. Run `lipto prepare`, and export again."
        ]

    @cached_property
    def _fitting_baselines(self) -> Baselines:
        if self.baselines and self.baselines.fit(self.project, self.plan):
            return self.baselines
        return compute_baselines(self.project, self.plan)

    @cached_property
    def cuts(self) -> list["FibreCut"]:
        from lipto_engine.analysis.cuts import rank_cuts

        deadline = time.monotonic() + QUICK_CUT_SECONDS
        return rank_cuts(
            self.project, self.plan, lambda: not self.all_cuts and time.monotonic() > deadline
        )

    @property
    def assignment(self) -> Assignment | None:
        return self._wavelengths if isinstance(self._wavelengths, Assignment) else None

    def require_assignment(self, remedy: str = "Set the wavelengths per fibre") -> None:
        if self.assignment is None:
            error = self._wavelengths
            raise error if isinstance(error, InputError) else InputError(NO_GRID, remedy)

    @property
    def wavelength_sentences(self) -> list[str]:
        """The outcome, or why there is none. Empty while the project has no grid."""
        if self.assignment:
            return self.assignment.sentences(self.project.power_unit)
        return [f"No wavelengths were assigned. {self._wavelengths}"] if self._wavelengths else []

    @cached_property
    def _wavelengths(self) -> Assignment | InputError | None:
        try:
            return assign_wavelengths(self.project, self.plan) if grid_size(self.project) else None
        except InputError as error:
            return error
