"""All-pairs shortest distances."""

from typing import Any

from lipto_engine.optimise.kernels import kernel

FAR = 1e30  # no path; finite, so that it can be added and compared freely


@kernel
def copy_row(source: Any, target: Any) -> None:
    for column in range(len(source)):
        target[column] = source[column]


@kernel
def floyd_warshall(distance: Any, onward: Any, first_via: int) -> None:
    """In place. Without the spare row ``onward`` it would not be vectorised."""
    count = len(distance)
    for via in range(first_via, count):
        copy_row(distance[via], onward)
        for source in range(count):
            row = distance[source]
            first = row[via]
            if source != via and first < FAR:
                for target in range(count):
                    row[target] = min(row[target], first + onward[target])
