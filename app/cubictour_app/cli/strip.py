"""Turn meshes into one triangle strip each, or into strips with the fewest GPU indices."""

import argparse
import os
import re
import threading
from collections import Counter
from pathlib import Path
from typing import Any

import cubictour as ct

from .common import (
    ANSWERED,
    BAD_INPUT,
    STOPPED,
    add_json,
    add_seed,
    add_time_limit,
    complain,
    interruptible,
    print_json,
    printable,
    progress_line,
)
from .outputs import check_output
from .strip_report import Record, describe, mesh_record, scene_record

EXTENSIONS = (".obj", ".ply", ".glb", ".gltf", ".json", ".h")
_SEARCH_OPTIONS = ("goal", "cache", "max_length", "degenerates", "seed", "time_limit")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("meshes", nargs="+", metavar="MESH", help="an OBJ, STL, PLY, OFF, glTF, GLB or 3MF file, or example:NAME")
    add(
        "-o",
        "--output",
        metavar="OUT",
        help="write .obj, .ply, .glb, .gltf, or an index buffer as .json or .h; for several meshes, a folder",
    )
    add(
        "--extension",
        type=lambda text: "." + text.lower().lstrip("."),
        choices=EXTENSIONS,
        metavar="EXT",
        help="what to write into a folder (default: the input's own format, or else glb)",
    )
    add(
        "--keep-scene",
        action="store_true",
        help="change only the indices of a glTF, GLB or OBJ file, and keep all else in it",
    )
    add(
        "--goal",
        choices=("single", "compact"),
        help="one strip for each connected part (the default, without --cache), or the fewest GPU indices",
    )
    add("--cache", type=int, metavar="N", help="compact strips that also miss a cache of N vertices less often")
    add("--no-split", action="store_true", help="add no triangle, even if that takes more strips")
    add(
        "--ignore-seams",
        action="store_true",
        help="let strips run over UV, normal and material seams; each point keeps the look of one side",
    )
    add(
        "--layout",
        choices=("restart", "stitched", "separate", "list"),
        default="restart",
        help="how an index buffer parts its strips (default: restart); list is plain triangles, in any format",
    )
    add("--max-length", type=int, metavar="N", help="at most N indices in a strip")
    add("--no-degenerates", dest="degenerates", action="store_false", help="use no degenerate triangles")
    add("--index-bits", type=int, choices=(16, 32), help="with 16, part a large mesh into draws that fit")
    add("--centre-line", action="store_true", help="write the strips' centre lines as OBJ polylines")
    for dest, abbreviations in (("no_split", "--n --no --no-"), ("ignore_seams", "--i"), ("centre_line", "--c")):
        add(*abbreviations.split(), dest=dest, action="store_true", help=argparse.SUPPRESS)
    add_time_limit(parser)
    add_seed(parser)
    add_json(parser)


def run(args: argparse.Namespace) -> int:
    """A model that fails does not keep the others from being written."""
    args.goal = args.goal or ("single" if args.cache is None else "compact")
    _check_options(args)
    failed = stopped = False
    cancel = threading.Event()
    for source, output in zip(args.meshes, _outputs(args), strict=True):
        try:
            record, cancel = _strip(source, output, args)
        except ct.InputError as error:
            complain(str(error))
            failed = True
            continue
        if args.json:
            print_json(record)
        else:
            print("\n".join(map(printable, describe(record))), flush=True)
        stopped |= record["status"] == ct.Status.STOPPED or cancel.is_set()
        if cancel.is_set():
            break
    return BAD_INPUT if failed else STOPPED if stopped else ANSWERED


def _strip(source: str, output: str | None, args: argparse.Namespace) -> tuple[Record, threading.Event]:
    """The report, and the event that Ctrl+C sets."""
    search: dict[str, Any] = {key: getattr(args, key) for key in _SEARCH_OPTIONS}
    form: dict[str, Any] = {"layout": args.layout, "index_bits": args.index_bits}
    if output is not None:
        _check_name(Path(output), args.centre_line)
        check_output(Path(output), *args.meshes)
    if output is not None and args.keep_scene:
        with interruptible() as cancel, progress_line() as progress:
            report = ct.strip_scene(source, output, **search, **form, progress=progress, cancel=cancel)
        return scene_record(source, output, args.goal, report), cancel
    mesh = ct.read_mesh(source)
    with interruptible() as cancel, progress_line() as progress:
        seams = args.ignore_seams
        result = ct.stripify(
            mesh, split=not args.no_split, ignore_seams=seams, **search, progress=progress, cancel=cancel
        )
    report = ct.report_strips(result, ".json" if output is None else Path(output).suffix, **form)
    warnings = () if output is None else ct.write_strips(result, output, **form, centre_line=args.centre_line)
    record = mesh_record(source, output, mesh, result, report)
    for warning in (*warnings, *report.notices):
        complain(f"{source}: {warning}" if len(args.meshes) > 1 else warning)
        if args.json:
            record["notices"].append(warning)
    return record, cancel


def _check_options(args: argparse.Namespace) -> None:
    if args.keep_scene and args.output is None:
        raise ct.InputError("--keep-scene writes a copy of the model; name it with -o.")
    if args.keep_scene and (args.ignore_seams or args.centre_line):
        raise ct.InputError("--keep-scene changes only indices, so it cannot go with --ignore-seams or --centre-line.")
    if args.cache is not None and args.goal != "compact":
        raise ct.InputError("--cache is for --goal compact.")
    if args.layout == "stitched" and not args.degenerates:
        raise ct.InputError("--layout stitched joins strips with degenerate triangles, which --no-degenerates forbids.")
    ct.stripify_indices([], **{key: getattr(args, key) for key in _SEARCH_OPTIONS})  # refuses a wrong value just once


def _check_name(path: Path, centre_line: bool) -> None:
    allowed = EXTENSIONS[:1] if centre_line else EXTENSIONS
    if path.suffix.lower() not in allowed:
        what = "the centre line" if centre_line else "strips"
        raise ct.InputError(f"Cannot write {what} to {path.name!r}: the extension must be {' or '.join(allowed)}.")


def _outputs(args: argparse.Namespace) -> list[str | None]:
    """A folder is made if need be."""
    if args.output is None:
        return [None] * len(args.meshes)
    folder = Path(args.output)
    if not (os.path.isdir(folder) or args.output.endswith(("/", os.sep))):  # noqa: PTH112 (pathlib raises on a long name)
        if len(args.meshes) == 1 and (folder.suffix or not args.extension):
            if args.extension not in (None, folder.suffix.lower()):
                raise ct.InputError(f"--extension is for a folder, and {args.output} names a file of another kind.")
            return [args.output]
        if folder.suffix.lower() in EXTENSIONS:
            raise ct.InputError(f"Several meshes go into a folder, but {args.output} is the name of a file.")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ct.InputError(f"Cannot make the folder {folder}: {error.strerror}.") from None
    return [str(folder / name) for name in _names(args.meshes, ".obj" if args.centre_line else args.extension)]


def _names(sources: list[str], extension: str | None) -> list[str]:
    """Models of one name get their old extension added, and then a number, so that none overwrites another's files."""
    bare = (re.sub(r"(?i)^example:|\.(gz|xz|bz2)$", "", "stdin" if source == "-" else source) for source in sources)
    paths = list(map(Path, bare))
    stems = Counter(_folded(path.stem) for path in paths)
    taken, names = set(), []
    for path in paths:
        stem = wish = path.stem if stems[_folded(path.stem)] == 1 else path.name.replace(".", "_")
        number = 1
        while _folded(stem) in taken or (stem != path.stem and _folded(stem) in stems):
            number += 1
            stem = f"{wish}_{number}"
        taken.add(_folded(stem))
        own = path.suffix.lower()
        names.append(stem + (extension or (own if own in (".obj", ".ply", ".gltf") else ".glb")))
    return names


def _folded(stem: str) -> str:
    """As the names of materials and textures beside a file have it, on a disk that ignores case."""
    return re.sub(r"[^\w.]", "_", stem).casefold()
