"""The table of targets, from results whose answers are worked out by hand."""

from benchmarks import tables
from benchmarks.figures import Known


def run(power, bound, **more):
    figures = {"power": power, "bound": bound, "gap": 1 - bound / power, "optimal": power == bound}
    return figures | {"seconds": 10, "history": [(1, power)]} | more


def result(nodes, *runs, **more):
    setting = {"nodes": nodes, "demands": 9, "limit": 10, "fingerprint": "f"}
    return setting | {"peak_mb": 100, "total_mb": 200, "runs": list(runs)} | more


def rows(known=None, **results):
    """Each row's cells after the first, by its case."""
    lines = tables.sections(results, known or {})["targets"].split("\n\n")[0].splitlines()
    cells = [line[2:-2].split(" | ") for line in lines[2:]]
    return {case: rest for case, *rest in cells}


def test_a_row_takes_each_median_and_says_by_how_much_it_misses():
    found = rows(
        auto={
            "a": result(11, run(100, 99), run(100, 96), run(100, 50)),
            "b": result(100, run(100, 92), total_mb=2500),
            "too large": result(101, run(100, 1)),
        }
    )
    assert found == {
        "Backbones, 11–100 nodes (2), 10 s": [
            "mean gap 5%, worst 10%",
            "6%, 8%",
            "1 to 3",
            "missed: mean gap by 1 point",
        ],
        "All runs (3)": ["memory 2 GB", "2.5 GB", "1 to 3", "missed: memory by 0.5 GB"],
    }


def test_a_failed_run_misses_its_target():
    found = rows(hard={"drawn-a": result(8, run(9, 9)), "drawn-b": result(8, failed="crashed")})
    assert found["Drawn, 8 nodes (2), 10 s"][1::2] == ["`drawn-b`: crashed", "missed"]


def test_sparse_networks_say_what_they_are_held_against():
    hard = {f"sparse-{name}": result(20, run(102, 85)) for name in "abc"}
    highs = {"sparse-a": result(20, textbook={"power": 100, "bound": 100})}
    found = rows({"sparse-b": Known(101)}, hard=hard, highs=highs)
    assert found["Sparse, against the optimum, 10 s"][1] == "2%, 15%"
    assert found["Sparse, against the best plan known, 10 s"][1] == "0.99%, 15.8%"
    assert found["Sparse, against these runs' best plan, 10 s"][1] == "0%, 16.7%"


def test_highs_is_compared_only_on_the_same_problem_in_the_same_time():
    ahead = {"power": 50, "bound": 50}
    found = rows(
        auto={name: result(12, run(100, 90)) for name in "abcd"},
        highs={
            "a": result(12, textbook={"power": 125, "bound": 100}),
            "b": result(12, textbook={"power": None, "bound": 0}),
            "c": result(12, textbook=ahead, limit=30),
            "d": result(12, textbook=ahead, fingerprint="other"),
        },
    )
    assert found["Behind HiGHS (2)"][1::2] == ["-20%, 10%", "missed: bound by 10 points"]


def test_exact_is_timed_on_what_auto_proves():
    hard = {"drawn-a": result(6, run(9, 9, seconds=2)), "drawn-b": result(7, run(9, 8))}
    exact = {"drawn-a": result(6, run(9, 8, seconds=10)), "drawn-b": result(7, run(9, 8))}
    found = rows(hard=hard, exact=exact)
    assert found["`exact` against `auto` (2)"][1] == "1, 5×"
    assert found["Drawn, up to 7 nodes (2), 10 s"][3] == "missed: 1 unproven, gap by 11.1 points"


def test_a_long_run_counts_with_the_plan_that_it_had_at_each_moment():
    history = [(1, 150), (4, 126), (6, 110), (100, 90)]
    long = result(500, run(90, 80, history=history, shorter=[(5, 120), (10, 100)]))
    found = rows(long={"mesh": long})
    assert found["500 nodes, stopped early, against shorter runs"][1] == "10%"


def test_the_days_are_held_against_free_designs_and_each_other():
    day = {"power": 108, "seconds": 10, "quickest": 0.5}
    found = rows(
        day={
            "geant-day": result(22, day, periods=12, free={"power": 100}),
            "geant-ten-days": result(22, day | {"quickest": 6}, periods=120, total_mb=300),
        }
    )
    assert found["12 periods against free designs, 10 s"][1::2] == ["8%", "met"]
    assert found["120 periods against 12"][1::2] == ["12×, 1.5×", "missed: time by 2×"]
