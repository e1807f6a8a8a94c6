"""The plan in the field: its bill of materials, wavelengths, failures and signal quality."""

from lipto_gui.analysis.panel import AnalysisPanel

__all__ = ["AnalysisPanel"]
