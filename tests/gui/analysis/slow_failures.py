"""Stands in, in the child process, for a network whose rerouting takes for ever."""

import threading

from lipto_engine.analysis.failures import examine_failures


def damage_then_wait(project, plan, progress, failures, nodes):
    examine_failures(project, plan, progress, failures, nodes, stop=lambda: True)
    threading.Event().wait()
