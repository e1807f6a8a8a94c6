"""Copying a part of a network, and pasting it into the same project or another."""

from collections.abc import Collection
from dataclasses import replace

from lipto_engine.model import Project
from lipto_engine.network import layout
from lipto_engine.network.edits import copied, free_name, pin_layout, placed, refresh_lengths
from lipto_engine.network.geography import Position, centred, flatten, middle, unflatten


def copy_fragment(project: Project, ids: Collection[int]) -> Project:
    """The chosen nodes and the ends of the chosen links, with all that lies between them."""
    names = {node.name for node in project.nodes if node.id in ids}
    names |= {end for link in project.links if link.id in ids for end in (link.a, link.b)}
    return Project(
        rates=(),
        equipment=project.equipment,
        periods=project.periods,
        nodes=tuple(node for node in pin_layout(project).nodes if node.name in names),
        links=tuple(link for link in project.links if {link.a, link.b} <= names),
        demands=tuple(d for d in project.demands if d.source in names and d.target in names),
    )


def paste_fragment(project: Project, fragment: Project, centre: Position) -> Project:
    """Add copies of a fragment's items, under free names, with their middle at ``centre``.

    Counts of fibres need a project that says how many slots a fibre has, and traffic by period one
    with as many periods. In any other project they are left behind.
    """
    if not fragment.nodes:
        return project
    geographic = project.geographic
    drawn = layout.positions(fragment)
    if fragment.geographic:
        origin = middle(drawn.values())
        offsets = {name: flatten(place, origin) for name, place in drawn.items()}
    else:
        offsets = centred(drawn)
    taken = {node.name for node in project.nodes}
    names, nodes = {}, []
    for node in fragment.nodes:
        name = names[node.name] = free_name(taken, node.name)
        taken.add(name)
        x, y = offsets[node.name]
        place = unflatten((x, y), centre) if geographic else (centre[0] + x, centre[1] + y)
        nodes.append(placed(copied(node, name=name), place, geographic))
    has_slots = project.equipment and project.equipment.wavelengths_per_fibre
    links = [
        copied(link, a=names[link.a], b=names[link.b], fibres=link.fibres if has_slots else None)
        for link in fragment.links
    ]
    same_periods = len(project.periods) == len(fragment.periods)
    demands = [
        copied(
            demand,
            source=names[demand.source],
            target=names[demand.target],
            by_period=demand.by_period if same_periods else None,
        )
        for demand in fragment.demands
    ]
    pasted = replace(
        project,
        nodes=(*pin_layout(project).nodes, *nodes),
        links=project.links + tuple(links),
        demands=project.demands + tuple(demands),
    )
    return refresh_lengths(pasted)
