"""What the children of test_child.py run. It imports little, so that they start quickly."""

import os
import threading

from lipto_engine.runtime.child import Child


def echo(parent):
    while True:
        print("a library's chatter", flush=True)
        parent.send(parent.inbox.get())


def crash(parent):
    raise RuntimeError("on purpose")


def hang(parent):
    parent.send("hanging")
    threading.Event().wait()


def start_a_grandchild(parent):
    grandchild = Child(f"{__name__}:hang")
    grandchild.inbox.get()
    parent.send(grandchild.pid)
    threading.Event().wait()


def read_descriptor_0(parent):
    parent.send(os.read(0, 1))
