"""Writing a project and its plan for people and for other programs."""

from lipto_engine.exporters.declaration import ExportOptions
from lipto_engine.exporters.exporting import export
from lipto_engine.exporters.formats import FORMATS

__all__ = ["FORMATS", "ExportOptions", "export"]
