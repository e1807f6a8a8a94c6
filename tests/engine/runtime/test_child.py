"""Children talk to their parent, say when they end, and never outlive it."""

import os
import signal
import time
from contextlib import suppress

import psutil
import pytest

from lipto_engine import InputError, UnroutableError
from lipto_engine.runtime.child import Child, Ended


@pytest.fixture
def start(request, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(request.path.parent), prepend=os.pathsep)

    def start(function):
        child = Child(f"child_targets:{function}")
        request.addfinalizer(child.kill)
        return child

    return start


def receive(child):
    return child.inbox.get(timeout=60)[1]


def test_messages_arrive_whole_and_in_order_though_the_child_prints(start):
    child = start("echo")
    messages = [b"x" * 5_000_000, None, "Zürich"]
    for message in messages:
        child.send(message)
    assert [receive(child) for _ in messages] == messages


def test_errors_keep_their_text_between_processes(start):
    child = start("echo")
    for error in (InputError("cause", "Remedy", "file", "row 2"), UnroutableError(("A > B",))):
        child.send(error)
        assert str(receive(child)) == str(error)


def test_a_crash_ends_the_messages_and_sending_stays_harmless(start):
    child = start("crash")
    assert isinstance(receive(child), Ended)
    child.send("too late")


def test_a_stuck_child_can_be_killed(start):
    child = start("hang")
    receive(child)
    child.kill()
    assert isinstance(receive(child), Ended)
    assert not child.alive


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
def test_ctrl_c_is_left_to_the_parent(start):
    child = start("echo")
    for message in ("before", "after"):
        child.send(message)
        assert receive(child) == message
        os.kill(child.pid, signal.SIGINT)


def test_a_child_ends_when_its_parent_is_killed(start):
    child = start("start_a_grandchild")
    grandchild = psutil.Process(receive(child))

    child.kill()

    deadline = time.monotonic() + 60
    with suppress(psutil.NoSuchProcess):
        while grandchild.status() != psutil.STATUS_ZOMBIE:
            assert time.monotonic() < deadline
            time.sleep(0.02)


def test_descriptor_0_is_not_left_on_the_pipe(start):
    assert receive(start("read_descriptor_0")) == b""
