"""Keeping NumPy's matrix products on the thread that asks for them."""

import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

_lock, _limit = threading.Lock(), ExitStack()
_users: list[None] = []


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """After each product the library's own threads spin, on cores that a solve needs.

    The limit holds for the whole process, so the last of several solves lifts it.
    """
    import numpy as np  # noqa: F401  # only a loaded library can be limited
    from threadpoolctl import threadpool_limits

    with _lock:
        if not _users:
            _limit.enter_context(threadpool_limits(1, "blas"))
        _users.append(None)
    try:
        yield
    finally:
        with _lock:
            _users.pop()
            if not _users:
                _limit.close()
