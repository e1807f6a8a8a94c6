"""Running the integer programme in a child process, since HiGHS may not stop when asked."""

import math
import queue
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from lipto_engine.errors import SolverError
from lipto_engine.optimise.problem.design import Design
from lipto_engine.optimise.problem.network import Network, Pair
from lipto_engine.runtime.child import Child, Ended


@dataclass(frozen=True)
class Shortfall:
    """The proof that no plan exists: more fibres on these links, or lightpaths, would be needed."""

    links: list[Pair]
    pairs: list[Pair]


Finding = Design | float | str | Shortfall  # a plan, a bound, a warning, or why there is no plan
REJECTED = "The integer programme rejected a valid plan."

_lock = threading.Lock()
_idle: list[Child] = []  # kept for the next request, since one takes half a second to start


@dataclass(frozen=True)
class ProofRequest:
    network: Network
    in_hand: Design | None  # a valid plan, which the model must admit; None to look for any
    has_good_plan: bool = False  # if so, HiGHS need not look for plans by its own heuristics
    strict: bool = False  # see `BoundingModel`
    assigned: bool = False  # it gives each lightpath its slots, rather than only count them
    seconds: float = math.inf
    nodes: int = 2**31 - 1  # of the tree; a limit that, unlike seconds, repeats exactly


def results(request: ProofRequest, halted: Callable[[], bool]) -> Iterator[Finding]:
    """Yield the findings, until the request is done or ``halted`` comes true.

    Raises:
        SolverError: the process died.
    """
    child, finished = _take_child(), False
    try:
        child.send(request)
        while not finished and not halted():
            try:
                _, message = child.inbox.get(timeout=0.01)
            except queue.Empty:
                continue
            if isinstance(message, Ended):
                raise SolverError("The process that runs HiGHS ended unexpectedly.")
            finished = message is None
            if not finished:
                yield message
    finally:
        with _lock:
            if finished and len(_idle) < 2:
                _idle.append(child)
            else:
                child.kill()


def end_idle_children() -> None:
    with _lock:
        while _idle:
            _idle.pop().kill()


def _take_child() -> Child:
    with _lock:
        while _idle:
            if (child := _idle.pop()).alive:
                return child
    return Child(f"{__package__}.proving:serve")
