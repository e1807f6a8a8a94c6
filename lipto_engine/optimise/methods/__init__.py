"""The methods, each declared in a file of its own. The command and the window read this list."""

from importlib import import_module

from lipto_engine.optimise.methods.declaration import Method

_MODULES = (
    "auto",
    "pruning",
    "rounding",
    "exact",
)

DECLARED: dict[str, Method] = {
    method.name: method
    for method in (import_module(f"{__name__}.{name}").METHOD for name in _MODULES)
}
