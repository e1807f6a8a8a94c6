"""Reading a file within the stated limits, and decoding its Unicode and JSON."""

import json
import os
import re
from collections import Counter
from pathlib import Path
from typing import Any

from lipto_engine.errors import InputError
from lipto_engine.model.limits import MAX_FILE_BYTES, MAX_NESTING, shown

_SURROGATE_ESCAPE = re.compile(r"\\u[dD][89a-fA-F]")


def read_bytes(path: str | os.PathLike[str], most_bytes: int | None = None) -> bytes:
    most_bytes = most_bytes or MAX_FILE_BYTES
    try:
        with Path(path).open("rb") as stream:
            # A pipe or a device states no size, so the read is capped as well.
            if os.fstat(stream.fileno()).st_size <= most_bytes:
                data = stream.read(most_bytes + 1)
                if len(data) <= most_bytes:
                    return data
    except OSError as error:
        cause = f"cannot be read ({(error.strerror or str(error)).lower()})"
        raise InputError(cause, "Check the name and the folder", str(path)) from None
    limit = f"{most_bytes // 10**6} MB"
    raise InputError(f"the file is over the limit of {limit}", "Use a smaller one", str(path))


def decode_unicode(data: bytes) -> str:
    """Decode UTF-8, UTF-16 or UTF-32, with or without a byte-order mark."""
    try:
        return data.decode(json.detect_encoding(data))
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            "the text is not Unicode", "Save the file as UTF-8", item=f"line {line}"
        ) from None


def read_own_json(path: str | os.PathLike[str], most_bytes: int | None = None) -> Any:
    """Read one of LIPTO's files. A key given twice is refused, as saving would lose one value."""
    return parse_json(decode_unicode(read_bytes(path, most_bytes)), unique_keys=True)


def parse_json(text: str, *, unique_keys: bool = False) -> Any:
    too_deep = InputError(
        f"the file nests deeper than the limit of {MAX_NESTING} levels", "Flatten it"
    )
    if not text.strip():
        raise InputError("the file is empty", "Choose another file")
    try:
        value = json.loads(text, object_pairs_hook=_unique_keys if unique_keys else None)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(
            f"broken JSON ({error.msg.removesuffix(' at').removesuffix(' starting')})",
            "Look there for a missing or extra comma, quote or bracket",
            item=f"line {error.lineno}, column {error.colno}",
        ) from None
    except RecursionError:
        raise too_deep from None
    except ValueError:
        raise InputError("a number has thousands of digits", "Shorten it") from None
    level = [value]
    for _ in range(MAX_NESTING):
        level = [
            child
            for parent in level
            if isinstance(parent, dict | list)
            for child in (parent.values() if isinstance(parent, dict) else parent)
            if type(child) is dict or type(child) is list
        ]
    if level:
        raise too_deep
    if _SURROGATE_ESCAPE.search(text):
        _require_whole_characters(value)
    return value


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data = dict(pairs)
    if len(data) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"the key {shown(key)} stands twice in {shown(data)}", "Keep one of them")
    return data


def _require_whole_characters(value: Any) -> None:
    try:
        json.dumps(value, ensure_ascii=False).encode()
    except UnicodeEncodeError as error:
        escape = ascii(error.object[error.start])
        raise InputError(f"the escape {escape} is half a character", "Remove it") from None
