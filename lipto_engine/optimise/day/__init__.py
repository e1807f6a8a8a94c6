"""The schedule: which installed lightpaths are lit in each period."""
