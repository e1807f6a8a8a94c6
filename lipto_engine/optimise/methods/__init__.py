"""The methods, each declared in a file of its own. The command and the window read this list."""

from lipto_engine.optimise.methods import auto, exact, pruning, rounding
from lipto_engine.optimise.methods.declaration import Method

DECLARED: dict[str, Method] = {
    method.name: method
    for method in (
        auto.METHOD,
        pruning.METHOD,
        rounding.METHOD,
        exact.METHOD,
    )
}
