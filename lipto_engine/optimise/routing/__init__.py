"""Routing traffic over given arcs: paths within the limits, the routing LP, and tidy flows."""
