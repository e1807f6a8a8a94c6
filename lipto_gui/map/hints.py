"""What the note at the foot of the map advises."""

from lipto_gui.map.actions import TOOLS
from lipto_gui.map.pointer import Tool
from lipto_gui.map.stage import Stage


def next_step(stage: Stage, tool: Tool) -> str:
    project = stage.document.project
    if tool in (Tool.NODE, Tool.LINK, Tool.DEMAND, Tool.LIGHTPATH):
        return f"{TOOLS[tool][-1]}. Esc when done."
    if len(project.nodes) < 2:
        return ""
    if not project.links or not (project.demands or stage.network.degrees.all()):
        return "Drag one node onto another to link them."
    if not project.demands:
        return "Add traffic: press D and drag from node to node, or use the Traffic menu."
    return ""
