"""How long a part of a solve may go on: by the clock, or by counted work so that runs repeat."""

import math
import time
from collections.abc import Callable

WORK_PER_SECOND = 1e8  # the kernels' units of work that one core does, roughly
SECONDS_PER_ROUND = 0.1


class Budget:
    """Time left for one thread. If ``counted``, only ``spend`` moves its clock."""

    def __init__(self, seconds: float, halted: Callable[[], bool], *, counted: bool) -> None:
        self.counted = counted
        self._halted = halted
        self._spent = [0.0]  # shared with its parts
        self._began = self.now()
        self.seconds = seconds
        self._pause = math.inf

    def now(self) -> float:
        return self._spent[0] if self.counted else time.monotonic()

    def spend(self, work: float) -> None:
        self._spent[0] += work / WORK_PER_SECOND

    @property
    def left(self) -> float:
        return self._began + self.seconds - self.now()

    @property
    def share_used(self) -> float:
        return 1 - self.left / self.seconds if 0 < self.seconds < math.inf else 0

    def over(self) -> bool:
        return self.left <= 0 or self._halted()

    def pausing(self, seconds: float) -> "Budget":
        """All that is left, for work that should ``pause`` at its first break after so long."""
        part = self.part(self.left)
        part._pause = self.now() + seconds
        return part

    def pause(self) -> bool:
        return self.over() or self.now() >= self._pause

    def halted(self) -> bool:
        """Whether the whole solve has ended, rather than this part's time."""
        return self._halted()

    def part(self, seconds: float, until: Callable[[], bool] | None = None) -> "Budget":
        """The next so many seconds of this, or less if ``until`` comes true."""
        halted = self._halted if until is None else lambda: self._halted() or until()
        part = Budget(min(seconds, self.left), halted, counted=self.counted)
        part._spent, part._began, part._pause = self._spent, self.now(), self._pause
        return part
