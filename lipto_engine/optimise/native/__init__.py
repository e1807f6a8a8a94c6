"""Turning the kernels into machine code once, and calling it without numba from then on.

Importing numba and reading its own cache takes most of a second, which is longer than a small
network takes to solve. So other processes compile object files, and solves only load those.

``groups`` sorts the kernels by state; ``translation`` makes LLVM code of a group, and ``machine``
an object file of that; ``compiler`` runs both for the ``cache``; ``library`` loads and calls.
"""
