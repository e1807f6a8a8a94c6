"""A ZIP archive that is no workbook: a KMZ, or a set of maps or tables."""

import io
import zipfile
import zlib
from pathlib import PurePosixPath

from lipto_engine.errors import InputError
from lipto_engine.importers.formats.foreign import KNOWN_FORMATS, refuse_foreign_archive
from lipto_engine.importers.summary import Notes
from lipto_engine.importers.tables.archive import unpacked_size
from lipto_engine.model.limits import MAX_FILE_BYTES

_SUFFIXES = (".kml", ".geojson", ".json", ".csv", ".tsv")
_PICTURES = (".png", ".jpg", ".jpeg", ".gif", ".bmp", ".ico", ".xsl")
_MOST_READ = 200


def archive_parts(data: bytes, notes: Notes) -> dict[str, bytes] | None:
    """The maps and tables in an archive, by name; None for a workbook or a damaged file.

    They are read in memory, and an archive inside it is not opened.
    """
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OSError):
        return None
    with archive:
        files = [part for part in archive.infolist() if not _is_clutter(part)]
        names = [part.filename for part in files]
        wanted = [part for part in files if part.filename.casefold().endswith(_SUFFIXES)]
        is_office = "[Content_Types].xml" in names
        if is_office or not wanted:
            refuse_foreign_archive(names)
        if is_office:
            return None
        unpacked_size(archive, "archive", "Unpack it, and give the file that you need")
        if not wanted:
            raise InputError("this archive holds no map and no table", KNOWN_FORMATS)
        if len(wanted) > _MOST_READ or sum(part.file_size for part in wanted) > MAX_FILE_BYTES:
            limit = f"{_MOST_READ} files or {MAX_FILE_BYTES // 10**6} MB"
            cause = f"the archive's maps and tables are over the limit of {limit}"
            raise InputError(cause, "Unpack it, and give the file that you need")
        others = [name for name in names if not name.casefold().endswith(_SUFFIXES + _PICTURES)]
        notes.leave_out("Files in the archive", others)
        return {part.filename: _read(archive, part) for part in wanted}


def _is_clutter(part: zipfile.ZipInfo) -> bool:
    name = PurePosixPath(part.filename)
    return part.filename.endswith("/") or name.name.startswith(".") or "__MACOSX" in name.parts


def _read(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> bytes:
    remedy = "Unpack it, and give the file that you need"
    # zipfile bounds what it unpacks at once only with these two methods.
    if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError("it is packed by an unusual method", remedy, item=part.filename)
    try:
        with archive.open(part) as stream:
            return stream.read(part.file_size + 1)
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, ValueError, OSError):
        raise InputError("it is damaged or has a password", remedy, item=part.filename) from None
