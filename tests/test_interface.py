"""What users' scripts rely on. A release may add to these lists, and never take from them."""

import inspect
import re
import subprocess
import sys

import pytest

import lipto_engine as lipto
from lipto_engine.cli.main import COMMANDS, main
from lipto_engine.storage.resources import example_path

# Parameters in order, with their defaults. Those after * are given by keyword.
SIGNATURES = {
    "load": "path",
    "save": "project path",
    "load_plan": "path",
    "save_plan": "plan path",
    "load_schedule": "path",
    "save_schedule": "schedule path",
    "check": "project plan",
    "solve": "project method='auto' * time_limit=None seed=0 bypass=True work_limit=None"
    " start=None cores=None stop=None progress=None",
    "schedule": "project * time_limit=None seed=0 bypass=True work_limit=None cores=None"
    " stop=None progress=None",
    "Node": "name x=None y=None lon=None lat=None * router=True",
    "Link": "a b km km_from='stated' * fibres=None risks=()",
    "Demand": "source target gbps * max_ms=None protected=True by_period=None",
    "LineRate": "name gbps power reach_km=None power_per_km=0 * regenerator_power=None slots=1",
    "Equipment": "switch_power=0 amplifier_power=0 span_km=None wavelengths_per_fibre=None",
    "Project": "* name='Untitled' power_unit='relative' duplex=False equipment=None rates"
    " nodes=() links=() demands=() plan=None rules installed=() periods=()",
    "Rules": "* max_fill=1 max_hops=None max_extra_ms=None protection='none' node_failures=False"
    " installed='ignore'",
    "Period": "name hours",
    "Lightpath": "route rate count=1 * regenerators=() standby=False first_slots=()",
    "Flow": "routers gbps",
    "Plan": "* method bypass=True seed=0 seconds=0 power lower_bound status lightpaths flows"
    " recovery=()",
    "Schedule": "* installed plans mean_power seconds=0",
    "ShortageError": "cause remedy proven links=() pairs=() period=None",
    "Progress": "seconds stage power lower_bound plan=None warning=None",
    "InputError": "cause remedy='' file='' item=''",
    "UnroutableError": "reasons",
}
OPTIONS = {
    "gui": "",
    "solve": "--method --no-bypass --time-limit --work-limit --seed --cores --improve --out",
    "schedule": "--no-bypass --time-limit --work-limit --seed --cores --out",
    "check": "",
    "import": "--nodes --links --demands --rates --traffic-unit --out --risks --periods"
    " --join-km --wavelengths --decimal --encoding --add-nodes --installed --install-plan"
    " --installed-rule",
    "export": "--plan --out --map-only --view --width --height --dpi --dark --table --all-cuts"
    " --no-bypass --sections --full-tables --baselines --schedule --work-order",
    "analyse": "--plan --grid --power --bill --wavelengths --cuts --cut --rules --failures"
    " --risk --node --node-failures --signal --reach --out",
    "sweep": "--vary --values --rate --pairs --variants --runs --seed --time-limit --cores"
    " --work-limit --scheduler --stepwise --out",
    "costs": "--protection --time-limit --work-limit --seed --cores --out",
    "reproduce": "--quick --out",
    "prepare": "",
}


def test_every_public_name_and_command_is_listed_here():
    assert set(lipto.__all__) == {*SIGNATURES, "LiptoError", "NoPlanError", "__version__"}
    assert set(OPTIONS) == {*COMMANDS, "gui"}


@pytest.mark.parametrize(("name", "promised"), SIGNATURES.items(), ids=SIGNATURES)
def test_a_call_that_worked_still_does(name, promised):
    parameters = inspect.signature(getattr(lipto, name)).parameters
    in_order, _, by_keyword = promised.partition("*")
    positional = [p.name for p in parameters.values() if p.kind is p.POSITIONAL_OR_KEYWORD]
    for place, word in enumerate(in_order.split()):
        assert positional[place] == word.partition("=")[0]
    defaults = dict(word.partition("=")[::2] for word in f"{in_order} {by_keyword}".split())
    for key, default in defaults.items():
        assert key in parameters
        assert not default or repr(parameters[key].default) == default
    assert all(p.default is not p.empty for p in parameters.values() if p.name not in defaults)


@pytest.mark.parametrize(("command", "promised"), OPTIONS.items(), ids=OPTIONS)
def test_a_command_keeps_its_options(command, promised, capsys):
    with pytest.raises(SystemExit, match="0"):
        main([command, "--help"], open_window=None)
    assert set(promised.split()) <= set(re.findall(r"--[a-z-]+", capsys.readouterr().out))


@pytest.mark.parametrize(
    ("arguments", "file"),
    [([], None), (["gui"], None), (["a.lipto"], "a.lipto"), (["gui", "solve"], "solve")],
)
def test_the_window_is_the_default_command(arguments, file):
    opened = []
    main(arguments, opened.append)
    assert opened == [file]


def test_commands_do_not_load_qt(tmp_path):
    script = (
        "import sys; from lipto_gui.launcher import main\n"
        "assert main() == 0 and 'PySide6' not in sys.modules"
    )
    for arguments in (
        ["solve", example_path("ring3"), "--method", "pruning", "--out", tmp_path / "p.lipto"],
        ["export", tmp_path / "p.lipto", "--out", tmp_path / "map.png"],
    ):
        assert subprocess.call([sys.executable, "-c", script, *arguments]) == 0
