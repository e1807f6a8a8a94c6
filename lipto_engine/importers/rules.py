"""An item's design rules as other files state them, and what to tell the user of those taken."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from lipto_engine.importers.draft import Draft, RuleValues, Span, key_of
from lipto_engine.importers.options import Kind
from lipto_engine.model import Equipment

# What each rule means, by the name of its field in the model.
RULES: dict[Kind, dict[str, str]] = {
    "nodes": {"router": "whether a node has a router; one without is an optical site"},
    "links": {
        "fibres": "the most fibres that a link may light in each direction",
        "risks": "the shared risks of a link",
    },
    "demands": {
        "max_ms": "the most delay that a demand may have, in ms",
        "protected": "whether a demand must be carried during a failure",
        "by_period": "a demand's Gb/s in each period",
    },
    "rates": {
        "regenerator_power": "the power of a regenerator, so lightpaths may use them",
        "slots": "the slots of spectrum that a rate takes",
        "required_osnr_db": "the OSNR that a rate needs, in dB",
        "spacing_ghz": "a rate's channel spacing, in GHz",
    },
}

# What a status may say of a fibre.
NOT_BUILT = ("proposed", "planned", "underconstruction", "under construction")
GONE = ("decommissioned", "abandoned", "retired", "removed", "out of service")
RETURN_ADDED = "Demands marked as bidirectional got the same traffic in return."

_USUAL_WAVELENGTHS = 96  # the C band at 50 GHz
_YES = ["true", "yes", "y", "1", "ja", "oui", "si", "sí", "sim", "wahr", "vrai", "verdadero"]
_NO = ["false", "no", "n", "0", "nein", "non", "não", "falsch", "faux", "falso"]
_ANSWERS = dict.fromkeys(_YES, True) | dict.fromkeys(_NO, False)


def yes_or_no(value: Any) -> bool | None:
    """None if ``value`` says neither."""
    return _ANSWERS.get(key_of(value).strip().casefold().removesuffix(".0"))


def risk_names(value: Any, *, exported: bool = False) -> tuple[str, ...]:
    """Names in a list or in one cell. People also put commas between them, but LIPTO does not."""
    if isinstance(value, list):
        names = [*map(key_of, value)]
    else:
        text = key_of(value)
        names = text.split("; ") if exported else re.split(";" if ";" in text else "[,|]", text)
    return tuple(name if exported else name.strip() for name in names if name.strip())


def rules_in(attributes: Mapping[str, Any], kind: Kind) -> RuleValues:
    """The rules among a graph's or a map's attributes: LIPTO's own keys, with values that fit."""
    rules: dict[str, Any] = {}
    if kind == "nodes" and (router := yes_or_no(attributes.get("router"))) is not None:
        rules["router"] = router
    if kind == "links" and (risks := risk_names(attributes.get("risks"), exported=True)):
        rules["risks"] = risks
    if kind == "links" and "fibres" in attributes:
        with suppress(ValueError):
            fibres = float(key_of(attributes["fibres"]))
            if fibres.is_integer() and 0 <= fibres < 1e9:
                rules["fibres"] = int(fibres)
    return rules


def taken_text(name: str, kind: Kind, rule: str) -> str:
    return f"{name} was taken as {RULES[kind][rule]}."


def settle_fibres(
    spans: list[Span], draft: Draft, equipment: Equipment | None
) -> tuple[list[Span], Equipment | None]:
    """A count of fibres limits a design only where the slots of one fibre are known."""
    if not any(span.rules and span.rules.get("fibres") is not None for span in spans):
        return spans, equipment
    if equipment and equipment.wavelengths_per_fibre:
        draft.notes.warn(taken_text("The count of fibres", "links", "fibres"))
        return spans, equipment
    if draft.wavelengths:
        draft.notes.remark(f"Took its {draft.wavelengths:,} wavelengths per fibre too.")
        return spans, with_wavelengths(equipment, draft.wavelengths)
    if draft.verbatim:  # LIPTO wrote them, so they are limits
        draft.notes.warn(
            "The links limit their fibres, but the file does not say how many wavelengths one has,"
            f" so {_USUAL_WAVELENGTHS} were assumed. Set that in the project's equipment, or give"
            " --wavelengths."
        )
        return spans, with_wavelengths(equipment, _USUAL_WAVELENGTHS)
    draft.notes.warn(
        "The counts of fibres were not used, since they may count strands. To make them the most"
        " fibres that each link may light, first set the project's wavelengths per fibre, or give"
        " --wavelengths."
    )
    others = ({k: v for k, v in (span.rules or {}).items() if k != "fibres"} for span in spans)
    return [
        span._replace(rules=rules) for span, rules in zip(spans, others, strict=True)
    ], equipment


def with_wavelengths(equipment: Equipment | None, count: int) -> Equipment:
    return replace(equipment or Equipment(), wavelengths_per_fibre=count)
