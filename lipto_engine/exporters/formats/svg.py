"""The map as an SVG drawing."""

from lipto_engine.exporters.declaration import IMAGE_FLAGS, ExportFormat
from lipto_engine.exporters.formats.png import write_map

FORMAT = ExportFormat(".svg", "SVG", "the map, as a drawing", write_map, IMAGE_FLAGS, menu=())
