"""Parsing the command line, and turning failures into messages and exit statuses."""

import argparse
import importlib
import io
import os
import sys
from collections.abc import Callable, Sequence

from lipto_engine.errors import LiptoError, NoPlanError
from lipto_engine.version import __version__

# Command, then its module and its line in --help. Only the chosen module is imported.
COMMANDS = {
    "solve": ("solve", "find the lightpaths that carry a project's traffic on the least power"),
    "schedule": ("schedule", "find which lightpaths can sleep in each period of the day"),
    "check": ("check", "check a plan or a schedule against its project"),
    "import": ("import_files", "make a project from other tools' files, GIS fibre maps and tables"),
    "export": ("export", "write a map, a report, tables, GIS or GNPy files, or the programme"),
    "analyse": ("analyse", "show a plan's equipment, wavelengths, failures and signal quality"),
    "sweep": ("sweep", "solve over a range of traffic, or of a rate's or a rule's value"),
    "costs": ("costs", "show what each design rule, or each kind of protection, costs in power"),
    "reproduce": ("reproduce", "repeat the paper's experiments and test its claims"),
    "prepare": ("prepare", "compile the search now, rather than during the first solve"),
}


def main(arguments: Sequence[str], open_window: Callable[[str | None], int]) -> int:
    """Run a command and return its exit status. The engine has no window, so it is handed one."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # On Windows, a file or a pipe would get a code page that lacks most letters.
            encoding = None if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    arguments = list(arguments)
    if not arguments or _names_a_file(arguments[0]):
        arguments.insert(0, "gui")
    options = _parser(arguments[0]).parse_args(arguments)
    try:
        return open_window(options.file) if options.command == "gui" else options.run(options)
    except LiptoError as error:
        print(f"lipto: {error}", file=sys.stderr)
        return 1 if isinstance(error, NoPlanError) else 2
    except KeyboardInterrupt:
        print("lipto: interrupted", file=sys.stderr)
        return 130
    except BrokenPipeError:  # the reader, such as `head`, has all it wants
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _names_a_file(word: str) -> bool:
    """Tell `lipto FILE` from a command, and from a misspelt one."""
    if word in (*COMMANDS, "gui") or word.startswith("-"):
        return False
    return not word.isalpha() or os.path.exists(word)  # noqa: PTH110  (never raises)


def _parser(chosen: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="lipto",
        usage="lipto [FILE] | lipto COMMAND ...",
        description="Design IP-over-WDM networks that carry their traffic on the least power."
        " With no command, LIPTO opens its window.",
        epilog="Exit status: 0 done; 1 no plan exists or none was found, or the checked plan is"
        " invalid; 2 bad input or usage. `lipto COMMAND --help` describes a command.",
    )
    parser.add_argument("--version", action="version", version=f"lipto {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", prog="lipto", required=True)
    window = commands.add_parser("gui", help="open the window")
    window.add_argument("file", nargs="?", metavar="FILE", help="a project, or a file to import")
    for name, (module_name, summary) in COMMANDS.items():
        sentence = f"{summary[0].upper()}{summary[1:]}."
        command = commands.add_parser(name, help=summary, description=sentence)
        if name == chosen:
            module = importlib.import_module(f"{__package__}.{module_name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    return parser
