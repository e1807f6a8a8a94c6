"""A text file of several tables, each under a line such as NODES, [Links] or DEMANDS_TABLE."""

import re
from contextlib import suppress
from itertools import islice

from lipto_engine.importers.limits import MAX_ROWS, too_large
from lipto_engine.importers.tables.delimited import EmptyTextError, split_text
from lipto_engine.importers.tables.guessing import kind_by_headings, kind_by_title
from lipto_engine.importers.tables.rows import is_comment
from lipto_engine.importers.tables.sheet import Sheet

_MOST_SECTIONS = 100
_TITLE = re.compile(
    r"""^[ \t]*"?(?:[#*%=\[<-]{1,9}[ ]?)?
    (?P<title>[a-z]{1,20}(?:_[a-z]{1,20}){0,3}_table
      |(?:nodes|vertices|sites|links|edges|arcs|fib(?:re|er)s|spans|demands|traffic|rates|risks)
    )
    (?:[ ]?[\]>=*-]{1,9})?:?"?(?:[ \t,;|]{1,9}"?\(?[0-9]{1,9}\)?"?)?[ \t,;|"]*$""",
    re.IGNORECASE | re.MULTILINE | re.VERBOSE,
)
_OTHER_TITLE = re.compile(r"^[ \t]*\[(?P<title>[^\W\d][\w ]{0,40})\][ \t,;]*$", re.MULTILINE)


def split_sections(text: str) -> list[Sheet]:
    """The sections as sheets, each with its own separator. A text without any gives none."""
    if text.count("\n") > MAX_ROWS:
        raise too_large(MAX_ROWS, "rows")
    titles = list(islice(_TITLE.finditer(text), _MOST_SECTIONS + 1))
    if not titles or len(titles) > _MOST_SECTIONS:
        return []
    others = islice(_OTHER_TITLE.finditer(text), _MOST_SECTIONS)
    by_start = {found.start(): found for found in (*others, *titles)}
    titles = [by_start[start] for start in sorted(by_start)]
    sheets, line, counted = [], 0, 0
    parts = [("at the top", 0, titles[0].start())]
    ends = [*(found.start() for found in titles[1:]), len(text)]
    parts += [(found["title"], found.end(), end) for found, end in zip(titles, ends, strict=True)]
    for title, start, end in parts:
        line, counted = line + text.count("\n", counted, start), start
        if not text[start:end].strip():
            continue
        with suppress(EmptyTextError):
            sheet = split_text(text[start:end], first_line=line + 1)
            sheet.title, sheet.holds = title, kind_by_title(title)
            if (
                len(sheet.rows) == 1
                and str(sheet.rows[0][-1]).isdecimal()
                and not sheet.rows[0][1:]
            ):
                continue  # a count, under a comment that says of what
            names = sheet.rows[0]  # the nodes may all stand on one line
            if sheet.holds == "nodes" and len(sheet.rows) == 1 and not kind_by_headings(sheet):
                sheet.rows, sheet.numbers = [[name] for name in names], sheet.numbers * len(names)
            if start or not all(len(row) == 1 or is_comment(row) for row in sheet.rows):
                sheets.append(sheet)
    return sheets
