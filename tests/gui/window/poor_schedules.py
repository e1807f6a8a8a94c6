"""Stands in, in the child process, for a run that was stopped early."""

from dataclasses import replace

from lipto_engine.studies.day.packed import pack
from tests.fixtures.day import direct_schedule


def schedule_packed(project, **options):
    """The night lights a lightpath too many."""
    schedule = direct_schedule(project)
    night = replace(schedule.plans[0], lightpaths=schedule.plans[1].lightpaths, power=1000)
    return pack(project, replace(schedule, plans=(night, *schedule.plans[1:])))
