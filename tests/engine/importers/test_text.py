import unicodedata

import pytest

TABLE = "from,to,km\nKöln,Zürich,500\n"


@pytest.mark.parametrize("form", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_unicode_in_any_form(read, form, end):
    result = read(TABLE.replace("\n", end).encode(form))
    assert (result.links, result.warnings) == ([("Köln", "Zürich", 500)], "")


@pytest.mark.parametrize(
    ("page", "a", "b"),
    [
        ("cp1252", "Größendorf", "Besançon"),
        ("cp1250", "Łódź", "Gdańsk"),
        ("cp1251", "Москва", "Новосибирск"),
        ("cp932", "東京ソフト表", "おおさか"),
        ("cp949", "서울 본사", "부산 지사"),
        ("mac_roman", "Zürich", "Málaga"),
        ("cp850", "Zürich", "Düsseldorf"),
    ],
)
def test_a_code_page_is_guessed_and_said(read, page, a, b):
    result = read(f"from,to,km\n{a},{b},5\n".encode(page))
    assert result.names == [a, b]
    assert page in result.warnings


@pytest.mark.parametrize(
    ("page", "name"),
    [("cp1250", "Węzeł"), ("cp1253", "Κόμβος"), ("cp932", "東京局"), ("cp874", "เชียงใหม่")],
)
def test_known_names_choose_the_code_page(read, page, name):
    result = read(f"from,to,km\n{name},B,5\n", demands=f"from,to,gbps\n{name},B,7\n".encode(page))
    assert result.demands == [(name, "B", 7)]


def test_the_user_can_name_the_encoding(read, refusal):
    data = "from,to,km\nČA,B,5\n".encode("cp1250")
    assert read(data, encoding="cp1250").names == ["ČA", "B"]
    assert "no known text encoding" in refusal(data, encoding="klingon")


def test_a_stray_byte_does_not_spoil_utf8(read):
    result = read(TABLE.encode() + b"Z\xfcrich,Bern,90\n")
    assert result.names == ["Köln", "Zürich", "Bern"]


def test_names_match_despite_case_spaces_and_form(read):
    typed = unicodedata.normalize("NFD", "from,to,gbps\n KÖLN ,zürich\xa0,7\n")
    assert read(TABLE, demands=typed).demands == [("Köln", "Zürich", 7)]


@pytest.mark.parametrize(
    ("data", "cause"), [(b"", "empty"), (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\xff", "does not read")]
)
def test_what_is_no_text(refusal, data, cause):
    assert cause in refusal(data)
