"""Puts the buffers of a glTF together again as one, without the data of the accessors that were replaced.

Accessors and buffer views keep their numbers, since extensions and extras may refer to them in ways that we cannot
know. Only a view that held replaced data shrinks, to the accessors that remain in it.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from .data import COMPONENTS, WIDTHS, Document, Json, objects_in, size

ALIGNMENT = 8  # Data keeps its offset modulo this; metadata tables need all eight.
_VIEW_KEYS = ("bufferView", "values", "arrayOffsets", "stringOffsets")  # The last three are those of metadata tables.

Span = tuple[int, int, int]  # a buffer, and the start and end of some bytes in it


class Packer:
    """Call `retire` for each accessor whose data goes, then `pack`, then `add_view` for the new data."""

    def __init__(self, document: Document) -> None:
        self.binary = bytearray()
        self._document, self._json = document, document.json
        self._retired: set[int] = set()
        self._free: list[int] = []

    def retire(self, accessor: Json) -> None:
        self._retired.update(place["bufferView"] for place, _ in _places(accessor, self._document))
        for key in ("bufferView", "byteOffset", "sparse"):
            accessor.pop(key, None)

    def pack(self) -> None:
        views: list[Json] = self._json.get("bufferViews", [])
        tenants = self._tenants(self._retired - self._views_named_elsewhere())
        self._free = sorted((number for number, own in tenants.items() if not own), reverse=True)
        ranges = [view for number, view in enumerate(views) if number not in tenants]
        ranges += [entry for view in views for entry in objects_in(view.get("extensions")) if "buffer" in entry]
        hollow = self._hollow_buffers()
        held = [(entry, _span(entry)) for entry in ranges if entry["buffer"] not in hollow]
        moved = self._copy([span for _, span in held] + [span for own in tenants.values() for _, span in own])
        for entry in ranges:
            entry["buffer"] = hollow.get(entry["buffer"], 0)
        for entry, (buffer, start, _) in held:
            entry["byteOffset"] = moved.offset(buffer, start)
        for number, own in tenants.items():
            if own:
                _shrink(views[number], own, moved)
        buffers = self._json.get("buffers", [])
        main: Json = next((entry for number, entry in enumerate(buffers) if number not in hollow), {})
        self._json["buffers"] = [{key: main[key] for key in ("name", "extras") if key in main}]
        self._json["buffers"] += [buffers[number] for number in hollow]

    def add_view(self, content: bytes, **details: int) -> int:
        """Takes the number of a view that fell empty, if there is one."""
        views = self._json.setdefault("bufferViews", [])
        self.binary += bytes(-len(self.binary) % 4)
        view = {"buffer": 0, "byteOffset": len(self.binary), "byteLength": len(content), **details}
        self.binary += content
        if not self._free:
            views.append(view)
            return len(views) - 1
        number = self._free.pop()
        views[number] = {key: views[number][key] for key in ("name", "extras") if key in views[number]} | view
        return number

    def finish(self) -> None:
        """A view may not be empty, so one that is left over gets a byte."""
        while self._free:
            self.add_view(b"\0")

    def _views_named_elsewhere(self) -> set[int]:
        others = {key: value for key, value in self._json.items() if key != "accessors"}
        extended = [accessor.get("extensions") for accessor in self._json.get("accessors", [])]
        named = (entry.get(key) for entry in objects_in([others, extended]) for key in _VIEW_KEYS)
        return {number for number in named if type(number) is int}

    def _tenants(self, views: set[int]) -> dict[int, list[tuple[Json, Span]]]:
        """For each view, the accessors and sparse parts that remain in it, with their bytes from a multiple of four."""
        tenants: dict[int, list[tuple[Json, Span]]] = {number: [] for number in views}
        for accessor in self._json.get("accessors", []):
            for place, length in _places(accessor, self._document):
                if place["bufferView"] in tenants:
                    buffer, start, end = _span(self._document.item("bufferViews", place["bufferView"]))
                    offset = size(place, "byteOffset")
                    span = (buffer, min(start + offset - offset % 4, end), min(start + offset + length, end))
                    tenants[place["bufferView"]].append((place, span))
        return tenants

    def _hollow_buffers(self) -> dict[int, int]:
        """The new numbers of the buffers with no data, which compressed views decode into."""
        buffers = enumerate(self._json.get("buffers", []))
        numbers = [number for number, entry in buffers if "uri" not in entry and entry.get("extensions")]
        return {number: place for place, number in enumerate(filter(self._document.lacks_data, numbers), 1)}

    def _copy(self, spans: list[Span]) -> "_Moves":
        merged: list[list[int]] = []
        for buffer, start, end in sorted(spans):
            if merged and merged[-1][0] == buffer and start <= merged[-1][2]:
                merged[-1][2] = max(merged[-1][2], end)
            else:
                merged.append([buffer, start, end])
        moves = _Moves()
        for buffer, start, end in merged:
            self.binary += bytes((start - len(self.binary)) % ALIGNMENT)
            moves.add(buffer, start, len(self.binary))
            self.binary += self._document.bytes_of(buffer, start, end - start)
        return moves


class _Moves:
    """Where the bytes of the old buffers went."""

    def __init__(self) -> None:
        self._starts: dict[int, list[tuple[int, int]]] = defaultdict(list)

    def add(self, buffer: int, start: int, new_start: int) -> None:
        self._starts[buffer].append((start, new_start))

    def offset(self, buffer: int, old: int) -> int:
        starts = self._starts[buffer]
        start, new_start = starts[bisect_right(starts, old, key=lambda pair: pair[0]) - 1]
        return new_start + old - start


def _shrink(view: Json, tenants: list[tuple[Json, Span]], moved: _Moves) -> None:
    starts = [moved.offset(buffer, start) for _, (buffer, start, _) in tenants]
    first, last = min(starts), 0
    for (place, (_, start, end)), new_start in zip(tenants, starts, strict=True):
        place["byteOffset"] = new_start - first + size(place, "byteOffset") % 4
        last = max(last, new_start + end - start)
    view |= {"buffer": 0, "byteOffset": first, "byteLength": last - first}


def _span(entry: Json) -> Span:
    return entry["buffer"], size(entry, "byteOffset"), size(entry, "byteOffset") + size(entry, "byteLength")


def _places(accessor: Json, document: Document) -> Iterator[tuple[Json, int]]:
    """The objects of an accessor that name a view, each with the length of its data there."""
    component = np.dtype(COMPONENTS[accessor["componentType"]]).itemsize
    columns = int(accessor["type"][3]) if accessor["type"].startswith("MAT") else 0
    element = columns * -(-columns * component // 4) * 4 if columns else WIDTHS[accessor["type"]] * component
    if "bufferView" in accessor:
        stride = max(size(document.item("bufferViews", accessor["bufferView"]), "byteStride"), element)
        yield accessor, max(size(accessor, "count") - 1, 0) * stride + element
    if sparse := accessor.get("sparse"):
        count = size(sparse, "count")
        yield sparse["indices"], count * np.dtype(COMPONENTS[sparse["indices"]["componentType"]]).itemsize
        yield sparse["values"], count * element
