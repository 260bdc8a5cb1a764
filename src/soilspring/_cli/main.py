"""The `soilspring` program: its commands, and what becomes of errors and warnings."""

import atexit
import gc
import sys
import warnings
from collections.abc import Sequence
from functools import cache
from typing import Annotated

import typer

from soilspring._cli.console import note
from soilspring._cli.discovery import command_names, load_command
from soilspring._cli.headings import GroupsOptions
from soilspring._cli.interrupts import INTERRUPTED, watch_for_interrupt
from soilspring._cli.repeats import WarnsOfRepeats
from soilspring._model.errors import InputError

BAD_INPUT = 2
_OBJECTS_BETWEEN_COLLECTIONS = 50_000
"""At Python's default, a tenth of the time goes in searching modules and figures for garbage."""


class _Command(WarnsOfRepeats, GroupsOptions):
    """What every command does beyond typer's own."""


def main(arguments: Sequence[str] | None = None) -> None:
    """Run one command line, by default the process's own, and exit with its status."""
    if arguments is None:  # the process is this program's own
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        atexit.register(gc.freeze)  # spares the last collection, of everything that was imported
        watch_for_interrupt()
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    _set_encoding()
    try:
        with warnings.catch_warnings():
            tell_once = cache(note)
            warnings.showwarning = lambda message, *_, **__: tell_once(f"Warning: {message}")
            build_app(arguments[0] if arguments else None)(arguments, prog_name="soilspring")
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except InputError as error:
        note(f"Error: {error}")
        sys.exit(BAD_INPUT)
    except OSError as error:
        note(f"Error: {error.filename}: {error.strerror}" if error.filename else f"Error: {error}")
        sys.exit(BAD_INPUT)


def build_app(chosen: str | None = None) -> typer.Typer:
    """The application. If ``chosen`` names a command, no other is imported."""
    app = typer.Typer(
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    app.callback()(_program)
    names = command_names()
    for name in [chosen] if chosen in names else names:
        command = load_command(name)
        summary = (command.__doc__ or "").partition("\n")[0]  # given, so that it is not cut short
        app.command(name, cls=_Command, short_help=summary)(command)
    return app


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"soilspring {version('soilspring')}")
        raise typer.Exit


def _program(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Dynamic impedances of circular foundations in layered soil, with a known error.

    Results go to standard output and to files; progress and notes go to standard error.
    A list is a,b,c or start:stop:step, with the stop included.
    """


def _set_encoding() -> None:
    """Redirected output is UTF-8, as every file is: a code page cannot hold ν or a layer's name."""
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")
