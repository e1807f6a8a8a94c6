"""Compiles two small kernels, and prints what they do. A test runs it in a process of its own."""

import json
from typing import Annotated, NamedTuple

import numpy as np

from lipto_engine.errors import SolverError
from lipto_engine.optimise.kernels import kernel
from lipto_engine.optimise.native import machine
from lipto_engine.optimise.native.groups import KernelGroup
from lipto_engine.optimise.native.layout import Array, describe
from lipto_engine.optimise.native.translation import translate

CHOICE = np.dtype([("row", "i4"), ("total", "f8")], align=True)


class TrialState(NamedTuple):
    choice: Annotated[Array, CHOICE, 1]
    table: Annotated[Array, "f8", 2]


@kernel
def total(table, row):
    cells, result = table[row], 0.0
    for column in range(len(cells)):
        result += cells[column]
    return result


@kernel
def add_rows(state: TrialState) -> None:
    choice = state.choice[0]
    choice.total = total(state.table, choice.row) + total(state.table, 0)


@kernel
def allocate(state: TrialState) -> None:
    state.choice[0].total = total(state.table, len(np.empty(state.choice[0].row)))


def outcome(function, row):
    state = TrialState(np.array([(row, -1)], CHOICE), np.arange(6.0).reshape(2, 3))
    words = describe(state)
    return function(words.ctypes.data), float(state.choice[0]["total"])


if __name__ == "__main__":
    bitcode, report = translate(KernelGroup(TrialState, (add_rows,))), {}
    levels = list(machine.processors())
    for level in levels[levels.index(machine.this_processor()) :]:
        code = machine.object_code(bitcode, ["add_rows"], level)
        function = machine.load(code, ["add_rows"])["add_rows"]
        report.setdefault("outcomes", []).append(
            {row: outcome(function, row) for row in (1, 2, -3)}
        )
    try:
        bitcode = translate(KernelGroup(TrialState, (allocate,)))
        machine.object_code(bitcode, ["allocate"], levels[-1])
    except SolverError as error:
        report["refusal"] = str(error)
    print(json.dumps(report))
