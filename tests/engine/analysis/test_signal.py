"""Against the real GNPy."""

import sys
from dataclasses import replace

import pytest
from pytest import approx

from lipto_engine.analysis.signal import simulator
from lipto_engine.analysis.signal.quality import signal_quality
from lipto_engine.analysis.signal.reach import derive_reaches
from lipto_engine.errors import InputError
from lipto_engine.model import LineRate
from tests.engine.analysis.plans import solved, square

ZR = LineRate("400G", 400, 23, regenerator_power=5, required_osnr_db=23.4, spacing_ghz=75)
needs_gnpy = pytest.mark.skipif(bool(simulator.missing_gnpy()), reason="GNPy is not installed")


@needs_gnpy
def test_gsnr_is_that_of_the_worst_stretch_and_a_shortfall_is_marked():
    paths = [("AB", "400G", 1), ("BC", "400G", 1), ("ABC", "400G", 1, {"regenerators": ("B",)})]
    project = solved([("AB", 400), ("BC", 800)], paths, [], rates=(ZR,))

    long, regenerated, short = signal_quality(project, project.plan)

    # From GNPy's own transmission_simulation, with 80 km spans and 60 GBd on 75 GHz.
    assert (short.gsnr_db, long.gsnr_db) == approx((25.1, 22.9), abs=0.15)
    assert (regenerated.index, regenerated.stretch) == (2, ("B", "C"))
    assert regenerated.gsnr_db == long.gsnr_db
    assert (short.falls_short, long.falls_short) == (False, True)


@needs_gnpy
def test_a_derived_reach_is_the_last_step_that_meets_the_osnr():
    rates = (ZR, replace(ZR, name="hopeless", required_osnr_db=60), LineRate("plain", 10, 1, 5))
    project = solved([("AB", 400)], [], [], rates=rates)

    derived = derive_reaches(project).applied(project)

    km, *others = (rate.reach_km for rate in derived.rates)
    assert others == [None, 5]
    links = [("AB", 400), ("BC", km - 400), ("BD", km - 390)]
    line = solved(links, [("ABC", "400G", 1), ("ABD", "400G", 1)], [], rates=rates)
    assert [(q.index, q.falls_short) for q in signal_quality(line, line.plan)] == [
        *((1, True), (0, False))
    ]


@needs_gnpy
def test_a_reach_ends_before_the_first_length_that_falls_short():
    # Five spans of 78 km give 25.0 dB, though six of 70 km give more than 25.2.
    project = solved([("AB", 550)], [], [], rates=(replace(ZR, required_osnr_db=25.2),))

    assert 320 < derive_reaches(project).km["400G"] < 390


def test_without_gnpy_the_message_says_how_to_get_it(monkeypatch):
    monkeypatch.setattr(simulator, "find_spec", lambda name: None)
    with pytest.raises(InputError, match=r'not installed.*pip install "lipto\[gnpy\]"'):
        signal_quality(square(), square().plan)

    monkeypatch.setattr(sys, "frozen", True, raising=False)
    with pytest.raises(InputError, match=r"leaves out.*gnpy-path-request"):
        derive_reaches(square())
