"""How large a file may be in ways other than bytes, so that a bad one is refused at once."""

from lipto_engine.errors import InputError
from lipto_engine.model.limits import MAX_NESTING

MAX_ROWS = 1_048_576  # a spreadsheet's
MAX_COLUMNS = 16_384
MAX_CELLS = 5_000_000  # a matrix of the most nodes has 4 million
MAX_ELEMENTS = 2_000_000  # of XML, JSON or GML; the most demands take 1 million
MAX_UNPACKED_BYTES = 200_000_000
MAX_ARCHIVE_PARTS = 10_000
MAX_FEATURES = 100_000  # of a map
MAX_VERTICES = 2_000_000  # of a map's lines
MAX_PACKING_RATIO = 100  # real workbooks stay under 30


def too_large(limit: int, what: str) -> InputError:
    return InputError(f"the file has more {what} than the limit of {limit:,}", "Use a smaller one")


def too_deep() -> InputError:
    return InputError(f"the file nests deeper than the limit of {MAX_NESTING} levels", "Flatten it")


def entities_error() -> InputError:
    return InputError(
        "the XML declares entities, which are never expanded",
        "Remove its DOCTYPE, and write the values out",
    )
