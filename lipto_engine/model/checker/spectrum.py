"""Checking a plan's slots against the fibres of each link."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from lipto_engine.model.checker.lightpaths import MeasuredLightpath, label
from lipto_engine.model.checker.network import IndexedProject, Pair


def slot_faults(network: IndexedProject, lit: list[MeasuredLightpath]) -> Iterator[str]:
    fibres = {pair: link.fibres for pair, link in network.links.items() if link.fibres is not None}
    if not fibres:
        return
    equipment = network.project.equipment
    grid = (equipment and equipment.wavelengths_per_fibre) or 0
    # For each link, by how much the number of users changes at each slot.
    changes: dict[Pair, Counter[int]] = defaultdict(Counter)
    for path, rate, _, _, stretches, _ in lit:
        chosen = path.first_slots
        if len(chosen) != path.count or any(len(firsts) != len(stretches) for firsts in chosen):
            yield f"{label(path)}: first_slots needs a slot for each lightpath on each stretch."
            continue
        for firsts in chosen:
            for first, stretch in zip(firsts, stretches, strict=True):
                if first % 1 or not 1 <= first <= grid - rate.slots + 1:
                    yield (
                        f"{label(path)}: a width of {rate.slots} from slot {first}"
                        f" does not fit in slots 1 to {grid}."
                    )
                for link in stretch:
                    if link in fibres:
                        changes[link][first] += 1
                        changes[link][first + rate.slots] -= 1
    for link, by_slot in changes.items():
        users = 0
        for slot in sorted(by_slot):
            users += by_slot[slot]
            if users > fibres[link]:
                yield (
                    f"Link {' > '.join(link)}: the lightpaths in slot {slot} need {users:,}"
                    f" of its {fibres[link]:,} fibres."
                )
                break
