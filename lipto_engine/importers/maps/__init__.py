"""Fibre maps. Each format gives a ``FibreMap``, and ``network`` makes a draft of that."""
