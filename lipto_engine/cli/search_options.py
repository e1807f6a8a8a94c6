"""The options that the commands which search have in common."""

import argparse


def add_limits(parser: argparse.ArgumentParser, time_help: str, work_note: str = "") -> None:
    add = parser.add_argument
    add("--time-limit", type=float, metavar="SECONDS", help=time_help)
    add(
        "--work-limit",
        type=int,
        metavar="ROUNDS",
        help=f"in place of a time limit, so that the run repeats exactly{work_note}",
    )


def add_seed_and_cores(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--seed", type=int, default=0, metavar="N", help="for the random choices (default: 0)")
    add("--cores", type=int, metavar="N", help="how many to use (default: all)")
