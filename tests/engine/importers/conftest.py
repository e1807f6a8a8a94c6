"""Writing small files, and importing them."""

import itertools

import openpyxl
import pytest

from lipto_engine.errors import InputError
from lipto_engine.importers.importing import import_files
from lipto_engine.importers.options import TABLE_KINDS, Options


class Result:
    def __init__(self, imported):
        self.project = project = imported.project
        self.names = [node.name for node in project.nodes]
        self.links = [(link.a, link.b, link.km) for link in project.links]
        self.origins = [link.km_from for link in project.links]
        self.demands = [(d.source, d.target, d.gbps) for d in project.demands]
        self.rates = [(r.name, r.gbps, r.power, r.reach_km) for r in project.rates]
        self.warnings = "\n".join(imported.notes.warnings)
        self.remarks = "\n".join(imported.notes.remarks)


@pytest.fixture
def write(tmp_path):
    """A file of text, of bytes, or of a workbook's sheets, with a suffix that says nothing."""
    numbers = itertools.count(1)

    def write(content):
        path = tmp_path / f"file{next(numbers)}.dat"
        if isinstance(content, dict):
            book = openpyxl.Workbook(write_only=True)
            for title, rows in content.items():
                sheet = book.create_sheet(title)
                for row in rows:
                    sheet.append(row)
            book.save(path)
        elif isinstance(content, str | bytes):
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        else:
            return content
        return path

    return write


@pytest.fixture
def read(write):
    def read(network=None, **more):
        tables = {kind: write(more.pop(kind)) for kind in TABLE_KINDS if kind in more}
        periods = [*map(write, more.pop("periods", ()))]
        return Result(import_files(write(network), tables, Options(**more), periods))

    return read


@pytest.fixture
def refusal(read):
    def refusal(network=None, **more):
        with pytest.raises(InputError) as caught:
            read(network, **more)
        assert caught.value.file
        return str(caught.value)

    return refusal
