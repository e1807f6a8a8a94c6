"""A project's links while files add to them: new ones, and lengths or rules for the others."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from lipto_engine.errors import InputError
from lipto_engine.importers.draft import Span, too_many
from lipto_engine.importers.summary import Notes, some
from lipto_engine.model import Link
from lipto_engine.model.limits import KM_TOLERANCE, MAX_COUNTS, shown
from lipto_engine.model.wording import count_text


class LinkList:
    """``unmeasured`` and ``stated`` are places in ``links``: with no length yet, or a new one."""

    def __init__(self, links: Iterable[Link] = ()) -> None:
        self.links = list(links)
        self.unmeasured: set[int] = set()
        self.stated: set[int] = set()

    def follow(self, moved: Collection[str]) -> None:
        """Measure again those links of ``moved`` nodes that have no stated length."""
        self.unmeasured |= {
            index
            for index, link in enumerate(self.links)
            if link.km_from != "stated" and (link.a in moved or link.b in moved)
        }

    def add(self, spans: Iterable[Span], notes: Notes) -> None:
        existing = self._by_pair()
        filled, ruled, doubled = 0, 0, []
        for span in spans:
            beside = existing.get(frozenset(span[:2]))
            index = self._meant_by(span, beside or [])
            try:
                if beside is None or index is None:
                    doubled += [f"{span.a} - {span.b}"] * (beside is not None)
                    self._append(span)
                    continue
                beside.remove(index)
                link = self.links[index] = replace(self.links[index], **span.rules or {})
            except InputError as error:
                raise error.located(item=span.where) from None
            ruled += bool(span.rules)
            if span.km is not None and link.km_from != "stated":
                self.links[index] = replace(link, km=span.km, km_from=span.km_from)
                self.unmeasured.discard(index)
                self.stated.add(index)
                filled += 1
        if filled:
            notes.remark(f"Gave a stated length to {count_text(filled, 'existing link')}.")
        if ruled:
            notes.remark(f"Set the rules of {count_text(ruled, 'existing link')}.")
        if doubled:
            notes.warn(f"Added beside links that were already there: {some(doubled)}.")

    def add_risks(self, entries: Sequence[Span], notes: Notes) -> None:
        """Parallel links share a duct, so each of them gets the risk."""
        existing = self._by_pair()
        names: dict[str, None] = {}
        for entry in entries:
            if not (places := existing.get(frozenset(entry[:2]))):
                cause = f"no link joins {shown(entry.a)} and {shown(entry.b)}"
                raise InputError(cause, "Add the link, or remove the row", item=entry.where)
            risks = (entry.rules or {}).get("risks", ())
            names |= dict.fromkeys(risks)
            for index in places:
                link = self.links[index]
                self.links[index] = replace(link, risks=(*link.risks, *risks))
        if names:
            notes.remark(f"Took {count_text(len(names), 'shared risk')}: {some(names)}.")

    def clear_risks(self) -> None:
        self.links = [replace(link, risks=()) if link.risks else link for link in self.links]

    def _by_pair(self) -> dict[frozenset[str], list[int]]:
        places = defaultdict(list)
        for index, link in enumerate(self.links):
            places[frozenset((link.a, link.b))].append(index)
        return dict(places)

    def _meant_by(self, span: Span, beside: list[int]) -> int | None:
        """The link that ``span`` only says more about: its rules, or the length that it lacks."""
        for index in beside if span.rules else ():
            if span.km is None or abs(self.links[index].km - span.km) <= KM_TOLERANCE:
                return index
        lacking = (index for index in beside if self.links[index].km_from != "stated")
        return None if span.km is None else next(lacking, None)

    def _append(self, span: Span) -> None:
        if len(self.links) >= MAX_COUNTS["links"]:
            raise too_many("links")
        (self.unmeasured if span.km is None else self.stated).add(len(self.links))
        origin = "estimate" if span.km is None else span.km_from
        self.links.append(Link(span.a, span.b, span.km or 0, origin, **span.rules or {}))
