"""The `cubictour` command: picks the window or a command, and turns errors into messages and exit statuses."""

import argparse
import difflib
import io
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module

import cubictour as ct

from .common import ANSWERED, BAD_INPUT, STOPPED, complain

COMMANDS = {
    "info": "describe graphs",
    "find": "find a Hamiltonian cycle",
    "tour": "find a cheapest Hamiltonian cycle",
    "count": "count the Hamiltonian cycles",
    "list": "list the Hamiltonian cycles",
    "longest": "find a cycle or path through the most vertices",
    "strip": "turn a mesh into triangle strips",
    "export": "convert a graph, or draw it as a figure",
    "select": "print the graphs of catalogues that meet conditions",
    "census": "count the cycles of whole catalogues of graphs",
}


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its threads would only take memory and cores from ours
    sys.stderr = sys.stderr or io.StringIO()  # else messages would go to standard output
    if sys.stdout is None and words and words[0] in COMMANDS:
        complain("Standard output is closed, so the answer would be lost.")
        return BAD_INPUT
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        status = _run_command(words[0], words[1:]) if words and words[0] in COMMANDS else _open_window(words)
        if sys.stdout:
            sys.stdout.flush()
    except ct.StoppedError as error:
        complain(str(error))
        return STOPPED
    except ct.CubicTourError as error:
        complain(str(error))
        return BAD_INPUT
    except MemoryError:
        complain("There is not enough memory for this input.")
        return BAD_INPUT
    except ImportError as error:
        short = any(words in str(error) for words in ("failed to map segment", "annot allocate memory", "bad_alloc"))
        complain(
            "There is not enough memory to load the libraries." if short else f"A library is missing or broken: {error}"
        )
        return BAD_INPUT
    except KeyboardInterrupt:
        return STOPPED
    except OSError as error:
        # What is still buffered would fail again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        if isinstance(error, BrokenPipeError):
            return ANSWERED
        complain(str(error))
        return BAD_INPUT
    return status


def _run_command(name: str, words: list[str]) -> int:
    """Only the chosen command's module is imported, which keeps start-up short."""
    command = import_module(f"{__package__}.{name}")
    parser = argparse.ArgumentParser(prog=f"cubictour {name}", description=command.__doc__)
    command.add_arguments(parser)
    digit_limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)  # counts are exact at any size
    on_terminate = signal.signal(signal.SIGTERM, _unwind)
    try:
        return int(command.run(parser.parse_intermixed_args(words)))
    finally:
        sys.set_int_max_str_digits(digit_limit)
        signal.signal(signal.SIGTERM, on_terminate)


def _unwind(number: int, _: object) -> None:
    """End as the signal would, but by way of the blocks that remove drafts and temporary files."""
    signal.signal(number, signal.SIG_DFL)
    sys.exit(128 + number)


def _open_window(words: list[str]) -> int:
    listing = "\n".join(f"  {name:8}{summary}" for name, summary in COMMANDS.items())
    parser = argparse.ArgumentParser(
        prog="cubictour",
        usage="cubictour [FILE...]\n       cubictour COMMAND ...",
        description="Hamiltonian cycles, cheapest tours and triangle strips. With no command, opens the window.",
        epilog=f"commands (each has --help):\n{listing}\n\nTry: cubictour tour example:dodecahedron",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("files", nargs="*", metavar="FILE", help="graphs, meshes or example:NAME to open in tabs")
    parser.add_argument("--version", action="store_true", help="show the version and exit")
    args, rest = parser.parse_known_args(words)
    first = args.files[0] if args.files else ""
    is_word = not ("." in first or ":" in first or os.path.lexists(first))
    if is_word and (near := difflib.get_close_matches(first, COMMANDS, n=1)):
        parser.error(f"there is no command or file {first!r}; did you mean {near[0]!r}?")
    if rest or (is_word and len(args.files) > 1):
        parser.error(f"cannot use {' '.join(words)!r}; the commands are {', '.join(COMMANDS)}")
    if args.version:
        print("cubictour", import_module("importlib.metadata").version("cubictour"))
        return ANSWERED
    from ..launch import launch

    return launch(*args.files)
