"""A quick look through an XLSX archive, before any parser sees it."""

import html
import io
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field

from lipto_engine.errors import InputError
from lipto_engine.importers import limits
from lipto_engine.importers.tables.cell_styles import unit_in_format
from lipto_engine.importers.tables.sheet import Merge
from lipto_engine.model.limits import MAX_NESTING

_CHUNK = 1 << 20
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(\w+)/")
_USUAL = rb"http://schemas.openxmlformats.org/\1/2006/"
_LARGE_BYTES = 500_000
_MOST_TEXT_BYTES = 500_000_000  # if every cell held the longest shared text
_UNCOMPUTED = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")
_HIDDEN_ROW = re.compile(rb'<row [^<>]{0,200}hidden="(?:1|true)"')
_STRIKE = rb'<(?:\w{1,9}:)?strike(?: val="(?:1|true)")? ?[/>]'
_STRUCK_TEXT = re.compile(_STRIKE + rb"(?:[^<]|<(?!/r>)){0,400}?<t(?: [^<>]{0,40})?>([^<]{1,60})")
_FORMAT = re.compile(rb'formatCode="([^"]{1,255})"')
_MERGE = re.compile(rb'mergeCell ref="([A-Z]{1,3})([0-9]{1,7}):\1([0-9]{1,7})"')
_XML_START = re.compile(rb"[\xef\xbb\xbf\xfe\xff\s]*(?:<|$)")
_ANY_CELL = re.compile(rb"[<:]c[\s>/]")
_CELL = re.compile(rb'<c r="([A-Z]{1,2})([0-9]{1,7})"')
_ERROR_OR_ESCAPE = re.compile(rb"""t=["']e["']|_x[0-9A-Fa-f]{4}_""")


@dataclass(slots=True)
class Survey:
    """What the XML shows.

    Attributes:
        large_and_plain: it may go to calamine. That is many times faster than openpyxl, but it
            blanks error cells, and allocates a sheet's whole rectangle and each cell's text.
        uncomputed: some formula has no saved result.
        hidden_rows: some row is hidden or filtered out.
        strict: it was saved as Strict Open XML.
        styled: some style strikes its cells through, or shows a unit.
        struck_texts: the struck-through parts of cells whose other text stands.
        merges: by the name of the sheet's part.
    """

    large_and_plain: bool
    uncomputed: bool = False
    hidden_rows: bool = False
    strict: bool = False
    styled: bool = False
    struck_texts: list[str] = field(default_factory=list)
    merges: dict[str, list[Merge]] = field(default_factory=dict)


def unpacked_size(archive: zipfile.ZipFile, noun: str, remedy: str) -> int:
    """Refuse a bomb. zipfile never unpacks more than a part's stated size."""
    parts = archive.infolist()
    if len(parts) > limits.MAX_ARCHIVE_PARTS:
        raise limits.too_large(limits.MAX_ARCHIVE_PARTS, "parts")
    unpacked = sum(part.file_size for part in parts)
    packed = sum(part.compress_size for part in parts)
    if unpacked > min(limits.MAX_UNPACKED_BYTES, limits.MAX_PACKING_RATIO * packed + 5 * _CHUNK):
        raise InputError(
            f"the {noun} unpacks to {unpacked / 1e6:,.0f} MB, and the limit is"
            f" {limits.MAX_UNPACKED_BYTES // 10**6} MB,"
            f" or {limits.MAX_PACKING_RATIO} times its size",
            remedy,
        )
    return unpacked


def as_transitional(archive: zipfile.ZipFile) -> bytes:
    """A workbook in Strict Open XML with the usual namespaces, which the libraries need."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as copy:
        for part in archive.infolist():
            if part.filename.endswith((".xml", ".rels")):
                copy.writestr(part.filename, _STRICT.sub(_USUAL, archive.read(part)))
    return packed.getvalue()


def survey(archive: zipfile.ZipFile) -> Survey:
    """Refuse a bomb, entities and deep nesting."""
    parts = archive.infolist()
    unpacked = unpacked_size(archive, "workbook", "Save the sheets that you need as CSV")
    found = Survey(unpacked > _LARGE_BYTES and "xl/workbook.xml" in archive.namelist())
    cell_count = longest_text = 0
    for part in parts:
        depth = height = width = 0
        for xml in _pieces(archive, part):
            if b"<!ENTITY" in xml:
                raise limits.entities_error()
            depth += _opened(xml)
            if depth > MAX_NESTING:
                raise limits.too_deep()
            found.strict |= part.filename.endswith(".rels") and bool(_STRICT.search(xml))
            found.uncomputed |= bool(_UNCOMPUTED.search(xml))
            found.hidden_rows |= b"hidden=" in xml and bool(_HIDDEN_ROW.search(xml))
            _note_styles(xml, part.filename, found)
            if not found.large_and_plain or part.filename.endswith("calcChain.xml"):
                continue
            cells = _CELL.findall(xml) if "sheet" in part.filename else []
            if cells:
                letters, numbers = map(set, zip(*cells, strict=True))
                height = max(height, *map(int, numbers))
                width = max(width, *map(_column_number, letters))
                cell_count += len(cells)
            if "sharedstrings" in part.filename.lower():
                longest_text = max(longest_text, *map(len, xml.split(b"</si>")))
            found.large_and_plain = (
                len(cells) == len(_ANY_CELL.findall(xml))
                and height * width <= limits.MAX_CELLS
                and cell_count * longest_text <= _MOST_TEXT_BYTES
                and not _ERROR_OR_ESCAPE.search(xml)
            )
    return found


def _note_styles(xml: bytes, part: str, found: Survey) -> None:
    if part.endswith("styles.xml"):
        formats = map(_text, _FORMAT.findall(xml))
        found.styled |= bool(re.search(_STRIKE, xml)) or any(map(unit_in_format, formats))
    elif b"strike" in xml and ("sheet" in part or "sharedstrings" in part.lower()):
        found.struck_texts += map(_text, _STRUCK_TEXT.findall(xml))
    if b"mergeCell " in xml:
        found.merges.setdefault(part, []).extend(
            Merge(_column_number(letters) - 1, int(first), int(last))
            for letters, first, last in _MERGE.findall(xml)
        )


def _text(xml: bytes) -> str:
    return html.unescape(xml.decode(errors="replace"))


def _pieces(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> Iterator[bytes]:
    """An XML part in pieces, cut before a tag. Pictures and the like give none."""
    with archive.open(part) as stream:
        rest = b""
        while chunk := stream.read(_CHUNK):
            xml = rest + chunk.replace(b"\0", b"")  # UTF-16 too
            if stream.tell() == len(chunk) and not _XML_START.match(xml):
                return
            cut = xml.rfind(b"<", len(xml) // 2)
            xml, rest = (xml[:cut], xml[cut:]) if cut > 0 else (xml, b"")
            yield xml
        yield rest


def _opened(xml: bytes) -> int:
    """How many more elements this XML opens than it closes."""
    return xml.count(b"<") - 2 * xml.count(b"</") - sum(map(xml.count, (b"/>", b"<?", b"<!")))


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("@")) * 26**place for place, letter in enumerate(letters[::-1]))
