"""What every test of the window shares."""

import gc

import pytest
from PySide6.QtWidgets import QApplication

import lipto_engine as lipto
from lipto_engine.storage.resources import example_path
from lipto_gui.document.background import cancel_all_jobs
from lipto_gui.look.theme import theme


@pytest.fixture(scope="session", autouse=True)
def themed(qapp):
    theme.apply("light")


@pytest.fixture(autouse=True)
def tidy_threads():
    """As in the application, garbage is collected only on the window's thread."""
    gc.disable()
    yield
    cancel_all_jobs()
    gc.collect(0)
    gc.enable()


@pytest.fixture(autouse=True)
def no_dialog_left_open():
    """It would stay the active modal one, and a later test would take it for its own."""
    yield
    while dialog := QApplication.activeModalWidget():
        dialog.hide()


@pytest.fixture
def ring():
    """The paper's Example 1: bound 1.5, rounding 3, pruning 2, optimum 2."""
    return lipto.load(example_path("ring3"))
