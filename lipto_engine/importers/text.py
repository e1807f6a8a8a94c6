"""Bytes to text: Unicode where it is, else the legacy code page that makes most sense."""

import codecs
import json
import re
import unicodedata
from collections.abc import Collection

from lipto_engine.errors import InputError
from lipto_engine.importers.names import name_key
from lipto_engine.importers.summary import Notes
from lipto_engine.model.limits import shown
from lipto_engine.network.cities import find_city

# Where the evidence is equal, the earlier one wins.
CODE_PAGES = {
    "cp1252": "Western European (Windows)",
    "cp1250": "Central European (Windows)",
    "cp1251": "Cyrillic (Windows)",
    "cp1253": "Greek (Windows)",
    "cp1254": "Turkish (Windows)",
    "cp1257": "Baltic (Windows)",
    "cp1255": "Hebrew (Windows)",
    "cp1256": "Arabic (Windows)",
    "cp1258": "Vietnamese (Windows)",
    "cp874": "Thai (Windows)",
    "cp932": "Japanese (Shift JIS)",
    "gb18030": "Simplified Chinese (GB)",
    "cp949": "Korean (Windows)",
    "cp950": "Traditional Chinese (Big5)",
    "euc_jp": "Japanese (EUC)",
    "iso8859_2": "Central European (ISO)",
    "koi8_r": "Cyrillic (KOI8)",
    "mac_roman": "Western European (Mac)",
    "cp850": "Western European (DOS)",
    "cp852": "Central European (DOS)",
    "cp866": "Cyrillic (DOS)",
}

_SAMPLE_LINES = 300
_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,100}?encoding\s*=\s*[\"']([\w.-]+)")
_FENCE = re.compile(r"\A(\s*)```\w*[ \t]*(?=\n)")
_STRAY = re.compile("[\udc80-\udcff]")
# Other scripts come out of cp1252 as runs of accented letters, or as signs amid letters.
_GARBLED = re.compile(
    r"[^\0-\x7f]{3}|[A-Za-z][¡-¿×÷›™„‚]+[A-Za-z]|[£¥³¹Ÿ]\w|\w[³¹Ÿ]|[ƒˆ‰‹‡†˜]|[^\0-\x7f][\\@^`~]"
)
_FIELD = re.compile(r"[^,;\t|\"<>=\r\n]+")


def decode(
    data: bytes, notes: Notes, known: Collection[str] = (), chosen: str | None = None
) -> str:
    """``known`` names help to tell the code page, unless the user has ``chosen`` one."""
    unicode_form = _unicode_form(data)
    if chosen and unicode_form == "utf-8":
        return _decode_as(data, chosen)
    try:
        return data.decode(unicode_form)
    except UnicodeDecodeError:
        if not unicode_form.startswith("utf-8") or b"\0" in data[:4096]:
            raise _not_text() from None
    if (declared := _DECLARED.match(data)) and not declared[1].lower().startswith(b"utf"):
        return _decode_as(data, declared[1].decode())
    if (mended := _mend_utf8(data, unicode_form)) is not None:
        notes.warn("The text is UTF-8 but for a few bytes, which were read as cp1252.")
        return mended
    page = _likeliest_page(data, known)
    text = _decode_as(data, page)
    example = re.search(r"\w{0,20}[^\0-\x7f]\w{0,20}", text[:1_000_000])
    check = f", which gives {shown(example[0])}" if example else ""
    notes.warn(
        f"The text is not Unicode. It was read as {page}, {CODE_PAGES[page]}{check}."
        " If names look wrong, choose another encoding."
    )
    return text


def is_unicode(data: bytes) -> bool:
    try:
        data.decode(_unicode_form(data))
    except UnicodeDecodeError:
        return False
    return True


def tidy(text: str) -> str:
    """Text with one kind of line end, and without a stray mark or a Markdown code fence."""
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if _FENCE.match(text):
        text = _FENCE.sub(r"\1", text).rstrip().removesuffix("```")
    if not text or text.isspace():
        raise InputError("the file is empty", "Choose another file")
    start = text[:4096]
    if len(re.findall(r"[\0-\x08\x0e-\x1a]", start)) > 2 + len(start) // 20:
        raise _not_text()
    return text


def _unicode_form(data: bytes) -> str:
    form = json.detect_encoding(data)
    start = data[:2000]
    if form == "utf-8" and 10 * start.count(0) > len(start):  # UTF-16 that starts beyond Latin
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    return form


def _not_text() -> InputError:
    return InputError(
        "the file is neither text nor a workbook", "Save it as CSV or XLSX, or choose another"
    )


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        text = data.decode(encoding)
        text.encode()  # an escaping codec can give half a character
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"the text is not in the encoding {encoding}",
            "Choose another encoding, or save the file as UTF-8",
            item=f"line {line}",
        ) from None
    except (LookupError, ValueError):
        raise InputError(
            f"{shown(encoding)} is no known text encoding", "Use one such as utf-8 or cp1252"
        ) from None
    return text


def _mend_utf8(data: bytes, form: str) -> str | None:
    """UTF-8 into which another editor has put a few letters."""
    start = data[:1_000_000].decode(form, "surrogateescape")
    strays = len(_STRAY.findall(start))
    if form == "utf-8" and len(re.findall(r"[^\0-\x7f]", start)) < 2 * strays:
        return None
    text = data.decode(form, "surrogateescape")
    return text.translate(
        {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
    )


def _likeliest_page(data: bytes, known: Collection[str]) -> str:
    """By the project's own names, else by the names of cities, else by the look of the words."""
    lines = (line[:2000] for line in data[:5_000_000].splitlines()[:200_000] if not line.isascii())
    sample = b"\n".join(list(dict.fromkeys(lines))[:_SAMPLE_LINES])
    keys = {name_key(name) for name in known if not name.isascii()}
    words: dict[str, set[str]] = {}
    for page in CODE_PAGES:
        try:
            fields = _FIELD.findall(codecs.getincrementaldecoder(page)().decode(sample))
        except UnicodeDecodeError:
            continue
        parts = {part.strip() for text in fields for part in (text, *text.split())}
        words[page] = {part for part in parts if not part.isascii()}

    def evidence(page: str) -> tuple[int, int]:
        names = sum(name_key(word) in keys for word in words[page])
        spelt = (word for word in words[page] if re.fullmatch(r"[\w .'-]+", word))
        return names, sum(map(_is_city, spelt))

    best = max(words, key=evidence)
    if any(evidence(best)):
        return best
    if "cp1252" in words and not any(map(_GARBLED.search, words["cp1252"])):
        return "cp1252"
    from charset_normalizer import from_bytes

    pages = [page for page in words if all(map(_is_spelt, words[page]))] or list(words)
    guess = from_bytes(sample, cp_isolation=pages).best()
    return guess.encoding if guess and guess.encoding in pages else pages[0]


def _is_spelt(word: str) -> bool:
    return all(letter.isascii() or unicodedata.category(letter)[0] in "LM" for letter in word)


def _is_city(word: str) -> bool:
    """A wrong code page can also give a city's letters, but with other accents or cases."""
    city = find_city(word)
    return city is not None and city.name.casefold() == word.casefold()
