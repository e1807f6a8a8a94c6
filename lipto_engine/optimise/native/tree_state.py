"""The memory of the branch and cut for small networks: a dense simplex tableau for each depth."""

from typing import Annotated, NamedTuple

from lipto_engine.optimise.native.layout import Array
from lipto_engine.optimise.native.records import Flag, Index, Struct


class TreeControl(Struct):
    cutoff: float  # a node whose bound is above this is pruned
    floor: float  # the least bound of any node that could be neither pruned nor split
    work: int
    work_limit: int
    depth: Index
    found: Flag  # the variables hold a solution in whole numbers


class Level(Struct):
    """The node at a depth, and the branching that made it."""

    parent_value: float
    distance: float  # that the branching moved its variable
    rows: Index
    variable: Index
    side: Index
    reported: Flag


class Variable(Struct):
    cost: float
    value: float
    reduced: float
    gain_down: float  # the sum of what branching added to the bound, for each unit moved
    gain_up: float
    tries_down: float
    tries_up: float
    column: Index  # of the tableau, or ~row
    whole: Flag


class Constraint(Struct):
    """Σ terms ≥ least, or = least if ``equal``. Its terms are ``TreeState.terms[start:end]``."""

    least: float
    start: Index
    end: Index
    equal: Flag


class Term(Struct):
    coefficient: float
    variable: Index


class TableauLine(Struct):
    """A row or a column of the tableau."""

    value: float
    norm: float
    owner: Index  # a variable, or ~constraint for that one's sum


class TreeState(NamedTuple):
    control: Annotated[Array, TreeControl.dtype, 1]
    levels: Annotated[Array, Level.dtype, 1]
    variables: Annotated[Array, Variable.dtype, 1]
    constraints: Annotated[Array, Constraint.dtype, 1]
    terms: Annotated[Array, Term.dtype, 1]
    # Row r's value is Σ tableau[r, c] × column c's value. Row 0 is the objective.
    tableau: Annotated[Array, "f8", 3]  # [depth, row, column]
    rows: Annotated[Array, TableauLine.dtype, 2]
    columns: Annotated[Array, TableauLine.dtype, 2]
    limits: Annotated[Array, "f8", 3]  # [depth, low | high, variable]
    spare_row: Annotated[Array, "f8", 1]
