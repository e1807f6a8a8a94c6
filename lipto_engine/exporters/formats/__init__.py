"""The export formats. Each module declares its ``FORMAT``, and is listed here once.

The command, its help and the window's Export menu all follow from this list, in its order.
"""

from importlib import import_module

from lipto_engine.exporters.declaration import ExportFormat

_MODULES = (
    "png",
    "svg",
    "pdf",
    "html",
    "xlsx",
    "csv",
    "graphml",
    "geojson",
    "kml",
    "gnpy",
    "lp",
)

FORMATS: dict[str, ExportFormat] = {
    declared.suffix: declared
    for declared in (import_module(f"{__name__}.{name}").FORMAT for name in _MODULES)
}
