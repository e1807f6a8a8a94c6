"""A second opinion on optical signal quality, from GNPy. It is optional, and loads on first use."""
