"""Text into cells, whether commas, semicolons, tabs, bars, colons or spaces separate them."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from lipto_engine.errors import InputError
from lipto_engine.importers.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, too_large
from lipto_engine.importers.numbers import is_number
from lipto_engine.importers.tables.sheet import Row, Sheet
from lipto_engine.importers.units import find_unit

COMMENT = ("#", "//", "%")
SPACES, WIDE_SPACES, NONE = " ", "  ", "\n"

_SAMPLE_LINES = 200
_SAMPLE_CHARACTERS = 300_000
_LONGEST_LINE = 1_000_000
_LONGEST_PAIR_LINE = 200
_GUARDED = re.compile(r"'+[=+\-@\t\r\0]")
_EXCEL_HINT = re.compile(r'\A(\s*)"?sep=([^"\n])"?[,;\t]*(?=\n)', re.IGNORECASE)
_RULE = re.compile(r"[-=+|: \t]*(?:---|===)[-=+|: \t]*")  # under a header in Markdown or SQL
_GAP = re.compile(r"\s{2,}|\t")
_TWO_CELLS = re.compile(r"^\S+ {2,}[0-9]\S*$|^[0-9]+ +[0-9]{1,2}$")
_KEYS = re.compile(r"\w+(,\w+){2,}")
_WORD = re.compile(r'"([^"]*)"|(\S+)')
_CELL_OF_LINES = re.compile(r'(?<![^\n,;\t])"[^"\n]*+\n[^"]*+"(?![^\n,;\t])')
_EDGE_LENGTH = re.compile(r"'(?:km|length|dist|distance|weight)': ([^,}]+)")
_ARROW = r"\s*(?:<?-{1,2}>|<?=>|[→↔])\s*"
_NAME = r'"[^"]*"|[^\s"]{1,200}?'
# In a matrix a dash is a cell, so it joins names only before one that no matrix holds.
_DASH = r"\s+(?:--?|[–—])\s+(?!(?i:x|inf|none|null|n/?a)\b)(?=[^\W\d_]|\")"
_JOINED_PAIR = re.compile(rf"\s*+({_NAME})(?:{_ARROW}|{_DASH})({_NAME}):?(?=\s+\d|\s*$)")
_CLOCK = re.compile(r"[0-9]:[0-5][0-9]:[0-5][0-9](?![0-9])")
_TERMINAL_CODE = re.compile(r"\x1b\[[0-9;]*m|\0")


def unguarded(text: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from taking the text for a formula."""
    return text[1:] if text.startswith("'") and _GUARDED.match(text) else text


class EmptyTextError(InputError):
    """Text without a cell, which is no fault in a file that has other tables."""


def split_text(text: str, first_line: int = 1) -> Sheet:
    if text.count("\n") > MAX_ROWS:
        raise too_large(MAX_ROWS, "rows")
    if sum(map(text.count, ",;\t")) > 2 * MAX_CELLS:
        raise too_large(MAX_CELLS, "cells")
    if "\x1b" in text or "\0" in text:
        text = _TERMINAL_CODE.sub("", text)
    hint = _EXCEL_HINT.match(text)
    lines = (hint[1] + text[hint.end() :] if hint else text).split("\n")
    if max(map(len, lines)) > _LONGEST_LINE:
        raise too_large(_LONGEST_LINE, "characters on one line")
    lines[:_SAMPLE_LINES] = ["" if _is_rule(line) else line for line in lines[:_SAMPLE_LINES]]
    separator = hint[2] if hint else _separator(lines)
    sheet = Sheet([], [], separator=separator)
    guarded, cells = "'" in text, 0
    for number, fields in enumerate(_fields(lines, separator, first_line), first_line):
        row: Row = [*map(str.strip, fields)]
        sheet.add(number, [unguarded(str(cell)) for cell in row] if guarded else row)
        cells += len(fields)
        if len(fields) > MAX_COLUMNS:
            raise too_large(MAX_COLUMNS, "columns")
        if cells > MAX_CELLS:
            raise too_large(MAX_CELLS, "cells")
    if not sheet.rows:
        raise EmptyTextError("the table is empty", "Choose another file")
    _align_headers(sheet)
    return sheet


def _is_rule(line: str) -> bool:
    return len(line) < 1000 and bool(_RULE.fullmatch(line))


def _fields(lines: list[str], separator: str, first_line: int) -> Iterator[list[str]]:
    if separator == NONE:
        yield from ([line.strip().removeprefix('"').removesuffix('"')] for line in lines)
    elif separator == WIDE_SPACES:
        yield from (_GAP.split(line.strip()) for line in lines)
    elif separator == SPACES:
        yield from map(_words, lines)
    else:
        reader = csv.reader(
            (line + "\n" for line in lines), delimiter=separator, skipinitialspace=separator != "\t"
        )
        start = 1
        try:
            for fields in reader:
                to_the_end = start < reader.line_num == len(lines) and '"' not in lines[-1]
                if to_the_end and fields and fields[-1].endswith("\n"):
                    raise csv.Error  # the rest of the file went into one cell
                yield fields
                start = reader.line_num + 1
        except csv.Error:
            remedy = "Look there for a quote that is never closed"
            raise InputError(
                "a cell has no end", remedy, item=f"line {first_line + start - 1}"
            ) from None


def _words(line: str) -> list[str]:
    """The fields between spaces. A unit stays with its number."""
    if line.lstrip().startswith(COMMENT):
        return line.strip().lstrip("#/% ").split() and [line]
    if line.endswith("}"):  # networkx's edge lists end in a dictionary
        line, _, attributes = line.partition("{")
        line += " ".join(_EDGE_LENGTH.findall(attributes)[:1])
    if len(line) < _LONGEST_PAIR_LINE and (pair := _JOINED_PAIR.match(line)):
        line = f"{pair[1]} {pair[2]}{line[pair.end() :]}"
    words = [a or b for a, b in _WORD.findall(line)] if '"' in line else line.split()
    if len(words) > 3 and len(words[-1]) > 1 and find_unit(words[-1]) and is_number(words[-2]):
        words[-2:] = [" ".join(words[-2:])]
    return words


def _separator(lines: list[str]) -> str:
    top = _CELL_OF_LINES.sub("q", "\n".join(lines[: 5 * _SAMPLE_LINES])).split("\n")
    filled = [line for line in top if line.strip()][:_SAMPLE_LINES]
    while sum(map(len, filled)) > _SAMPLE_CHARACTERS and len(filled) > 2:
        del filled[len(filled) // 2 + 1 :]
    sample = [line for line in filled if not line.lstrip().startswith(COMMENT)] or filled
    if not sample:
        return NONE
    bare = [re.sub(r'"[^"]*"| \{\'[^{}]*\}$', "q", line).strip(" ") for line in sample]
    spaced = [_words(line) for line in sample]
    counts = {mark: [line.count(mark) for line in bare] for mark in "\t;|,"}
    if all(re.search(r"[,;]\t", line) for line in bare if "\t" in line and line[-1] != "\t"):
        counts["\t"] = counts["\t"] if not any(counts[","] + counts[";"]) else []
    if all(_has_decimal_commas(words) for words in spaced if "," in "".join(words)):
        counts[","] = []
    if _KEYS.fullmatch(bare[0]) and len(set(counts[","])) == 1:
        return ","  # even if every row has a list between semicolons in a cell
    rows = {mark: _rows_split(found) for mark, found in counts.items()}
    if most := max(rows.values()):
        mark = next(mark for mark, count in rows.items() if count > 0.6 * most)
        return _tabs_or_gaps(bare) if mark == "\t" else mark
    coloned = all(
        line.count(":") == 2 and is_number(line.split(":")[2]) for line in bare[1:] or bare
    )
    if coloned and not all(map(_CLOCK.search, bare[1:] or bare)):
        return ":"
    widths = Counter(map(len, spaced))
    wide = Counter(len(re.split(r"\s{2,}", line)) for line in bare).most_common(1)[0]
    if wide[0] > 1 and wide[1] > widths.most_common(1)[0][1]:
        return WIDE_SPACES
    if len(spaced[0]) == 1 and max(widths) == 2 and not is_number(spaced[0][0]):
        return NONE  # a heading over names such as "Node 1"
    numbered = sum(len(words) > 1 and any(map(is_number, words[-2:])) for words in spaced)
    return SPACES if 2 * numbered >= len(spaced) or min(widths) > 1 else NONE


def _tabs_or_gaps(lines: list[str]) -> str:
    """Tabs may only line the columns up, with spaces or with each other."""
    first = next((index for index, line in enumerate(lines) if "\t" in line.strip()), 0)
    body = lines[first:]
    cells = [[cell.strip() for cell in line.rstrip().split("\t")] for line in body]
    ragged = len({line.count("\t") for line in body[:-1] or body}) > 1
    merged = any(_TWO_CELLS.search(cell) for row in cells for cell in row)
    header = lines[first - 1] if first else ""
    for separator, split in ((WIDE_SPACES, _GAP.split), (SPACES, str.split)):
        widths = {len(split(line.strip())) for line in body}
        if len(widths) == 1 and (width := widths.pop()) > 1:
            filled = {len(row) - row.count("") for row in cells}
            untabbed = len(split(header.strip())) == width and not is_number(header.split()[0])
            if filled == {width} and (ragged or untabbed):
                return separator
            if filled != {width} and (merged or (ragged and separator == WIDE_SPACES)):
                return separator
    return "\t"


def _has_decimal_commas(words: list[str]) -> bool:
    return len(words) > 2 and all(is_number(word) for word in words if "," in word)


def _rows_split(counts: list[int]) -> int:
    """How many lines a mark splits; none unless that is most lines from its first on."""
    first = next((index for index, count in enumerate(counts) if count), len(counts))
    split = sum(map(bool, counts))
    return split if 2 * split > len(counts) - first and (split > 1 or len(counts) < 4) else 0


def _align_headers(sheet: Sheet) -> None:
    """Mend headers that have too few fields (a matrix's corner) or, between spaces, too many."""
    for index, (above, below) in enumerate(pairwise(sheet.rows[:21]), 1):
        if sheet.separator == SPACES and len(above) == 1 and str(above[0]).startswith(COMMENT):
            words = str(above[0]).lstrip("#/% ").split()
            if len(words) == len(below) > 1 and not any(map(is_number, words)):
                above[:] = ["#" + words[0], *words[1:]]
        elif len(above) == len(below) - 1 > 1 and above[0] == below[0] != "":
            labels = [row[0] for row in sheet.rows[index : index + len(above)]]
            if labels == above:
                above.insert(0, "")
        elif sheet.separator == SPACES and len(above) > len(below) > 1:
            joined = re.split(r" (?![(\[]|\w(?: |$))", " ".join(map(str, above)))
            if len(joined) == len(below) and not is_number(str(above[-1])):
                above[:] = joined
