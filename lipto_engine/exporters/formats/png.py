"""The map as a PNG picture."""

from lipto_engine.exporters.declaration import IMAGE_FLAGS, ExportFormat, ExportRequest, MenuEntry
from lipto_engine.exporters.image import export_image


def write_map(request: ExportRequest) -> list[str]:
    return export_image(request.project, request.plan, request.path, request.options.image)


# Its dialog offers every format that takes ``map_only``.
_ENTRY = MenuEntry(
    "Map as &Image…",
    "map",
    "PNG, SVG or PDF, at a size that you choose",
    "image",
    "image",
    "Ctrl+Shift+E",
)
FORMAT = ExportFormat(".png", "PNG", "the map, as a picture", write_map, IMAGE_FLAGS, (_ENTRY,))
