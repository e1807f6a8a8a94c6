"""Slots of spectrum for lightpaths."""
