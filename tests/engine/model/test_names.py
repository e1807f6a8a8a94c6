import pytest

from lipto_engine.model.project import nearest_name

KNOWN = ["Gdańsk", "Łódź", "Bodø", "Gießen", "Bern", "BERN", "Lodi", "Åre", "Are"]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("Gdansk", "Gdańsk"),
        ("lodz", "Łódź"),
        ("Bodo", "Bodø"),
        ("GIESSEN", "Gießen"),
        ("Gdnask ", "Gdańsk"),
        ("Bern", "Bern"),
        ("åre", "Åre"),
        ("Tokyo", None),
        ("", None),
    ],
)
def test_a_name_is_found_whatever_its_accents(typed, meant):
    assert nearest_name(typed, KNOWN) == meant
