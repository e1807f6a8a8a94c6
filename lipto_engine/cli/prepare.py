"""``lipto prepare``"""

import argparse
import sys


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """It takes none."""


def run(options: argparse.Namespace) -> int:
    from lipto_engine.optimise.native import cache, compiler, library

    if not cache.BUNDLED and not library.object_path().exists():
        print("Compiling the search. This happens once, and takes about a minute.", file=sys.stderr)
        library.start_compiling(tied=True, besides=1)
        try:
            compiler.compile_once()  # here too, not only in children, so that a failure can be seen
        finally:
            library.stop_compiling()
    library.ready()  # a bundle that has lost its files says so
    print("The search is ready.")
    return 0
