"""A scheduled day: its chart, its files, and the form in which the window holds it."""
