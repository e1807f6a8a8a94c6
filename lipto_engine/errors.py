"""The failures that LIPTO explains to its user. Anything else is a bug."""

from dataclasses import dataclass


class LiptoError(Exception):
    """A failure whose text is fit to show as it is."""


@dataclass(eq=False)
class InputError(LiptoError, ValueError):
    """Bad input: what is wrong, how to mend it and, where known, the file and the row or item."""

    cause: str
    remedy: str = ""
    file: str = ""
    item: str = ""

    def __post_init__(self) -> None:
        self.args = (self.cause, self.remedy, self.file, self.item)  # so that it pickles

    def __str__(self) -> str:
        place = ", ".join(part for part in (self.file, self.item) if part)
        text = f"{place}: {self.cause}." if place else f"{self.cause[:1].upper()}{self.cause[1:]}."
        return f"{text} {self.remedy}." if self.remedy else text

    def located(self, file: object = "", item: str = "") -> "InputError":
        """The same error, with the parts of its place that it lacked."""
        return InputError(self.cause, self.remedy, self.file or str(file), self.item or item)


class OutputError(LiptoError):
    """A file could not be written. Any older file of that name is untouched."""


class SolverError(LiptoError):
    """A solver process failed before it had a plan."""


class NoPlanError(LiptoError):
    """No valid plan exists, or none was found. The text says which."""


@dataclass(eq=False)
class ShortageError(NoPlanError):
    """The fibres, or the installed lightpaths, are too few for the traffic.

    Attributes:
        proven: no plan exists. If False, none was found, and a longer run may find one.
        links: the links whose fibres run out, the worst first.
        pairs: the pairs of routers whose installed lightpaths run out, the worst first.
        period: in a schedule, the name of the period that has no plan.
    """

    cause: str
    remedy: str
    proven: bool
    links: tuple[tuple[str, str], ...] = ()
    pairs: tuple[tuple[str, str], ...] = ()
    period: str | None = None

    def __post_init__(self) -> None:
        self.args = (self.cause, self.remedy, self.proven, self.links, self.pairs, self.period)

    def __str__(self) -> str:
        head = "No plan exists" if self.proven else "No plan was found"
        head += "" if self.period is None else f" for period {self.period}"
        return f"{head}: {self.cause}. {self.remedy}."


@dataclass(eq=False)
class UnroutableError(NoPlanError):
    """Some demands cannot be carried. ``reasons`` has a sentence for each."""

    reasons: tuple[str, ...]

    def __post_init__(self) -> None:
        self.args = (self.reasons,)

    def __str__(self) -> str:
        count = len(self.reasons)
        head = "1 demand cannot" if count == 1 else f"{count:,} demands cannot"
        return "\n  ".join([f"{head} be carried:", *self.reasons])
