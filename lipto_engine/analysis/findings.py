"""A project and its plan, with each analysis worked out when it is first asked for."""

import time
from dataclasses import dataclass
from functools import cached_property

from lipto_engine.analysis.failures import Impact, WorstFailure, rank_failures, worst_failure
from lipto_engine.analysis.failures.worst import worst_of
from lipto_engine.analysis.fibre_use import FibreUse, fibre_use
from lipto_engine.analysis.power import Breakdown, breakdown
from lipto_engine.analysis.savings import Saving, savings_of
from lipto_engine.analysis.service import Service
from lipto_engine.analysis.upgrade import Upgrade, upgrade_to
from lipto_engine.analysis.wavelengths import NO_GRID, Assignment, assign_wavelengths, grid_size
from lipto_engine.errors import InputError
from lipto_engine.model import Plan, Project

QUICK_REROUTING_SECONDS = 5.0  # of processor time, so that a busy machine writes the same report


@dataclass(frozen=True)
class Findings:
    """``plan`` must be valid. Nothing here solves the project again.

    Without ``all_failures``, the search for room to reroute ends after ``QUICK_REROUTING_SECONDS``.
    """

    project: Project
    plan: Plan
    all_failures: bool = False

    @cached_property
    def figures(self) -> Breakdown:
        return breakdown(self.project, self.plan)

    @cached_property
    def service(self) -> Service:
        return Service(self.project, self.plan)

    @cached_property
    def savings(self) -> list[Saving]:
        return savings_of(self.project, self.plan)

    @cached_property
    def fibre_use(self) -> list[FibreUse]:
        return fibre_use(self.project, self.plan)

    @cached_property
    def upgrade(self) -> Upgrade | None:
        """The change against today, if the project has installed lightpaths."""
        return upgrade_to(self.project, self.plan) if self.project.installed else None

    def require_upgrade(self) -> Upgrade:
        if self.upgrade is None:
            raise InputError(
                "no lightpaths are installed, so there is no change against today",
                "Install a plan or import the installed lightpaths, and solve again",
            )
        return self.upgrade

    @cached_property
    def failures(self) -> list[Impact]:
        """The most harmful first."""
        deadline = time.process_time() + QUICK_REROUTING_SECONDS
        return rank_failures(
            self.project,
            self.plan,
            lambda: not self.all_failures and time.process_time() > deadline,
        )

    @cached_property
    def worst_failure(self) -> WorstFailure | None:
        """From ``failures`` if they have been asked for already, so that the two agree."""
        if self.all_failures or "failures" in vars(self):
            return worst_of(self.project, self.failures)
        return worst_failure(self.project, self.plan)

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
