"""Results of the paper's methods, kept so that they need not be run for every comparison."""

import json
from pathlib import Path

from benchmarks.probe import Result

FILE = Path(__file__).with_name("paper_baselines.json")


def baselines(auto: Result) -> Result:
    """The kept results for those networks of ``auto`` that pose the very same problem."""
    kept = json.loads(FILE.read_bytes())
    return {
        name: result | {"measured": kept["measured"]}
        for name, result in kept["networks"].items()
        if name in auto and auto[name].get("fingerprint") == result["fingerprint"]
    }
