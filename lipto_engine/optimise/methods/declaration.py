"""What a method says about itself."""

from collections.abc import Callable, Set
from dataclasses import dataclass
from typing import TYPE_CHECKING

from lipto_engine.model import Rule

if TYPE_CHECKING:
    from lipto_engine.optimise.run import Run

DEFAULT_SECONDS = 10.0

# The rules that change only the candidates or their capacities. A method that builds on
# `Candidates` and `light` honours these without knowing of them.
CANDIDATE_RULES = frozenset({Rule.MAX_FILL, Rule.REGENERATORS, Rule.OPTICAL_SITES, Rule.SLOTS})
ANYTIME_RULES = frozenset(Rule)


@dataclass(frozen=True, kw_only=True)
class Method:
    """``solve`` refuses a project with a rule that the method does not honour.

    ``run`` imports what it needs, so that listing the methods loads no library.
    """

    name: str
    summary: str
    honours: Set[Rule]
    run: Callable[["Run"], None]
    anytime: bool = False  # it improves a plan for as long as it may: `DEFAULT_SECONDS` by default
