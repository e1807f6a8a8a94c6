"""What a column's heading says: the role that it may play, and its unit."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from lipto_engine.importers.units import Quantity, Unit, find_unit

# The first end and the second are "source" and "target" in links too. A "cell" is a matrix's.
Role = Literal[
    "name", "id", "lon", "lat", "x", "y", "source", "target", "km", "km_from", "gbps", "unit",
    "power", "reach_km", "power_per_km", "cell", "count", "period", "router", "fibres", "risks",
    "max_ms", "protected", "regenerator_power", "slots", "required_osnr_db", "spacing_ghz",
    "by_period", "two_way", "source_lon", "source_lat", "target_lon", "target_lat",
]  # fmt: skip


def _plain(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold()).replace("ł", "l")
    return unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", letters))


def _set(words: str) -> frozenset[str]:
    return frozenset(_plain(words).split())


# For each role, the words that prove it and the words that only suggest it.
_WORDS: dict[Role, tuple[frozenset[str], frozenset[str]]] = {
    "source": (
        _set("""source src from origin orig ingress start sender von quelle origem origen origine
             desde fuente sorgente partenza départ źródło откуда источник 起点 源"""),
        _set("a u s i o de da van od tail first"),
    ),
    "target": (
        _set("""target tgt to destination dest dst egress sink receiver nach ziel destino hasta
             destinazione cible vers arrivée arrivo naar cel куда назначение 终点 目的"""),
        _set("b z v t d j and end para do bis head second"),
    ),
    "km": (
        _set("""km kms length len distance dist kilometres kilometers miles länge laenge entfernung
             distanz distância longueur lunghezza distanza comprimento afstand lengte długość
             odległość расстояние длина 距离 长度"""),
        _set("weight longitud peso gewicht"),
    ),
    "gbps": (
        _set("""traffic demand gbps mbps tbps bandwidth bw bitrate throughput verkehr bedarf
             bandbreite trafic tráfico tráfego traffico demanda demande débit ruch трафик 流量"""),
        _set("rate volume load value amount capacity speed flow size weight kapazität"),
    ),
    "name": (
        _set("name label nom nombre nome naam nazwa имя название 名称"),
        _set("""node nodes city site location pop town router place knoten stadt standort ort ville
             nœud noeud nodo ciudad cidade città miasto узел город rate type mode transponder"""),
    ),
    "id": (_set("id"), _set("no nr number index code key")),
    "lon": (
        _set("lon lng longitude longitud longitudine längengrad долгота 经度"),
        _set("long länge"),
    ),
    "lat": (_set("lat latitude latitud latitudine breitengrad широта 纬度"), _set("breite")),
    "x": (_set("x xcoord easting"), _set("")),
    "y": (_set("y ycoord northing"), _set("")),
    "unit": (_set("unit units einheit unité unidad"), _set("")),
    "power": (
        _set("power consumption watts watt leistung puissance potencia potenza мощность"),
        _set("w energy cost"),
    ),
    "reach_km": (
        _set("reach range reichweite portée alcance portata"),
        _set("km distance length"),
    ),
}
_OTHER_FIGURES = _set(
    """id no nr index cost price delay latency capacity metric year date time count priority hops
    fibres fibers loss db ms slots channels population speed rate failure probability prob
    availability reliability utilisation utilization load quantity qty wavelengths osnr dbm bm baud
    risk srlg attenuation cap metrics igp ospf hour arrival holding departure duration"""
)
# Words that make a "power" the light's, and a "rate" the symbols' or the errors'.
_NOT_DRAWN = _set("dbm bm db launch optical regenerator regen")  # camel case splits dBm
_NOT_ALL_DRAWN = _set("tx rx output input transmit receive idle standby sleep")
_NOT_BITS = _set("baud baudrate gbaud gbd bd symbol ghz error ber fec failure loss blocking")
_NOT_LENGTH = _set(
    "id from unit units max reach hops hop queue packet prefix wave focal slack loop coil"
)
_NOT_THE_FIBRE = _set("air straight direct geodesic haversine euclidean cumulative cum strand")
_REMARKS = _set(
    """note notes comment comments remark remarks description status bemerkung kommentar remarque
    commentaire nota notas comentario uwagi примечание 备注"""
)
_NODE_WORDS = _WORDS["name"][0] | _WORDS["name"][1] | _set("id end endpoint point n")
_WORD = re.compile(r"[^\W\d_]+|\d+")
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])")
_UNIT = re.compile(r"[^\W\d_]+(?: ?/ ?[^\W\d_]+| per sec(?:ond)?)?")
_FIGURE = re.compile(r"\b\d{1,3} ?[^\W\d_][\w/]*")
_BRACKETED = re.compile(r"[(\[]([^()\[\]]+)[)\]]")


@dataclass(frozen=True, slots=True)
class Heading:
    text: str
    words: tuple[str, ...]

    def unit_of(self, quantity: Quantity, *, in_prose: bool = False) -> Unit | None:
        """The unit in "Traffic (Mbit/s)", "distanceKm" or "length_m"."""
        spaced = _CAMEL.sub(" ", self.text)
        candidates = (*_UNIT.findall(self.text)[::-1], *_UNIT.findall(spaced)[::-1])
        if not in_prose and (unit := find_unit(self.bracketed(), quantity)):
            return unit
        if in_prose:  # where "100 Gb/s" is a figure, and a letter or two may be anything
            texts = _UNIT.findall(_FIGURE.sub("", self.text))
            fitting = [t for t in texts if len(t) > 2 or t in ("km", self.bracketed())]
        else:  # one letter is a unit only behind another word
            fitting = [text for text in candidates if len(text) > 1 or text != candidates[-1]]
        return next(filter(None, (find_unit(text, quantity) for text in fitting)), None)

    def bracketed(self) -> str:
        return found[1] if (found := _BRACKETED.search(self.text)) else ""

    def names_another_figure(self) -> bool:
        return bool(_OTHER_FIGURES.intersection(self.words)) or any(
            self.fit(role) > 1 for role in ("km", "gbps", "lon", "lat", "x", "y")
        )

    def names_remarks(self) -> bool:
        return bool(_REMARKS.intersection(self.words))

    def fit(self, role: Role) -> int:
        """0 for no fit, 1 for a guess, and more the surer it is."""
        words = set(self.words)
        special: Role | None = None
        if self.words == ("km", "from"):
            special = "km_from"
        elif {"per", "km"} <= words or "/km" in self.text.casefold():
            special = "power_per_km" if words & {"power", "w", "watts"} else "cell"
        if special or role not in _WORDS:
            return 4 * (role == special)
        sure, likely = _WORDS[role]
        if role in ("source", "target"):
            return self._fit_as_end(role)
        if role == "km":
            if words & _NOT_LENGTH:
                return 0
            if not words & (sure | likely):
                return (
                    2
                    if len(words) == 1 and find_unit(self.text, "length") and self.text != "m"
                    else 0
                )
            if words & _NOT_THE_FIBRE and words & sure:
                return 2
            if self.unit_of("length"):  # beside "Route km", "Fibre km" counts every strand
                return 4 + ("route" in words)
        if (role == "power" and words & _NOT_DRAWN) or (role == "name" and words & _NOT_BITS):
            return 0
        if role == "power" and words & _NOT_ALL_DRAWN and words & sure:
            return 1
        if role == "gbps":
            if words & {"id", "name", "type", "class", "unit", "no"} or words & _NOT_BITS:
                return 0
            unit = self.unit_of("traffic")
            if unit and not words & (_WORDS["km"][0] | {"power", "reach"}):
                return (
                    3
                    if "capacity" in words
                    else 4 + bool(words & (sure - {"gbps", "mbps", "tbps"}))
                )
        if words & sure:
            return 3 if len(words) == 1 else 2
        return int(bool(words & likely) and not (role == "name" and "id" in words))

    def _fit_as_end(self, role: Role) -> int:
        sure, likely = _WORDS[role]
        rest = [word for word in self.words if word not in _NODE_WORDS]
        if rest in (["local"], ["remote"], ["neighbor"], ["neighbour"]):
            return 3 * ((role == "source") == (rest == ["local"]))
        if sure.intersection(self.words):
            return 4 + ("id" not in self.words) if len(rest) == 1 else 2
        if "end" in self.words and not rest:
            return 4 if role == "target" else 0
        digit = "1" if role == "source" else "2"
        if len(rest) == 1 and len(self.words) > 1:  # "Node A", "site_2"
            return 3 if rest[0] in likely or rest[0] == digit else 0
        return int(len(self.words) == 1 and self.words[0] in likely)


@lru_cache(maxsize=4096)
def heading_of(text: str) -> Heading:
    text = unicodedata.normalize("NFKC", text[:200]).strip()
    return Heading(text, tuple(_WORD.findall(_plain(_CAMEL.sub(" ", text)))))
