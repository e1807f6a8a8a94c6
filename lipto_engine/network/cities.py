"""The world's larger cities, by name. The list is from GeoNames (CC BY 4.0)."""

import difflib
import unicodedata
from dataclasses import dataclass
from functools import cache

from lipto_engine.storage.resources import resource_path


@dataclass(frozen=True, slots=True)
class City:
    name: str
    region: str  # the country, after the state in the United States
    lon: float
    lat: float

    def __str__(self) -> str:
        return f"{self.name}, {self.region}"


def folded(name: str) -> str:
    """A name without its case, accents, spaces and punctuation, for matching."""
    plain = unicodedata.normalize("NFKD", name.casefold()).translate(_STROKED)
    return "".join(filter(str.isalnum, plain))


_STROKED = str.maketrans("łøđıħ", "lodih")  # Unicode does not take these letters apart


def find_city(name: str) -> City | None:
    """The largest city of that name. "Valencia, Spain" chooses among namesakes."""
    town, _, region = name.partition(",")
    wanted = folded(region)
    matches = (city for city in _by_name().get(folded(town), ()) if wanted in folded(city.region))
    return next(matches, None)


def suggest_cities(start: str, limit: int = 8) -> list[City]:
    """The largest cities whose names begin with ``start``, exact matches first."""
    key = folded(start.partition(",")[0])
    if not key:
        return []
    found = dict.fromkeys(_by_name().get(key, ()))
    for name, cities in _by_name().items():
        if len(found) >= limit:
            break
        if name.startswith(key):
            found |= dict.fromkeys(cities)
    return list(found)[:limit]


def nearest_city(name: str) -> City | None:
    """The city that a slightly misspelt name most likely means. Its first letter must be right."""
    key = folded(name.partition(",")[0])
    alike = [other for other in _by_name() if other[:1] == key[:1]]
    nearest = difflib.get_close_matches(key, alike, n=1, cutoff=0.8)
    return _by_name()[nearest[0]][0] if nearest else None


@cache
def _by_name() -> dict[str, list[City]]:
    """The file lists cities largest first, each with its folded names."""
    cities: dict[str, list[City]] = {}
    for line in resource_path("geo", "cities.tsv").read_text(encoding="utf-8").splitlines():
        name, region, lon, lat, *keys = line.split("\t")
        city = City(name, region, float(lon), float(lat))
        for key in keys:
            cities.setdefault(key, []).append(city)
    return cities
