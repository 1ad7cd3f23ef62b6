"""Mesh files of every format, written independently of the library, and measures to compare surfaces by."""

import base64
import io
import json
import struct
import zipfile

import numpy as np

CUBE = np.array([(x, y, z) for x in (0, 1) for y in (0, 1) for z in (0, 1)], float)
QUADS = np.array([(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)])
TRIANGLES = QUADS[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
PNG = b"\x89PNG\r\n\x1a\n pixels"
COMPONENT_TYPES = {"int8": 5120, "uint8": 5121, "int16": 5122, "uint16": 5123, "uint32": 5125, "float32": 5126}


def measure(mesh):
    """Triangles, area and signed volume."""
    a, b, c = np.moveaxis(mesh.positions[mesh.triangles], 1, 0)
    normals = np.cross(b - a, c - a)
    return len(a), np.linalg.norm(normals, axis=1).sum() / 2, (a * normals).sum() / 6


def wound(triangles):
    """The triangles as a sorted list, each turned to start at its least corner."""
    return sorted(min(tuple(corners[k:] + corners[:k]) for k in range(3)) for corners in map(list, triangles))


def drawn(indices, restart=None):
    """What a GPU makes of a triangle strip."""
    run = []
    for index in indices:
        run.clear() if index == restart else run.append(index)
        if len(set(run[-3:])) == 3:
            yield run[-3:] if len(run) % 2 else [run[-2], run[-3], run[-1]]


def lines(pattern, table):
    return (pattern * len(table)) % tuple(np.ravel(table).tolist())


def obj(points=CUBE, faces=QUADS):
    return (lines("v %.6f %.6f %.6f\n", points) + lines("f" + " %d" * len(faces[0]) + "\n", np.add(faces, 1))).encode()


def off(points=CUBE, faces=QUADS):
    return f"OFF\n{len(points)} {len(faces)} 0\n".encode() + _records(points, faces)


def binary_off(points=CUBE, faces=QUADS, colour=(), prefix=""):
    records = (
        struct.pack(f">{len(face) + 2}i{len(colour)}f", len(face), *face, len(colour), *colour) for face in faces
    )
    header = f"{prefix}OFF BINARY\n".encode() + struct.pack(">3i", len(points), len(faces), 0)
    return header + np.array(points, ">f4").tobytes() + b"".join(records)


def ply(points=CUBE, faces=QUADS, order=""):
    """`order` is "<" or ">" for binary."""
    kind = {"": "ascii", "<": "binary_little_endian", ">": "binary_big_endian"}[order]
    header = f"ply\nformat {kind} 1.0\nelement vertex {len(points)}\nproperty float x\nproperty float y\n"
    header += f"property float z\nelement face {len(faces)}\nproperty list uchar int vertex_indices\nend_header\n"
    if not order:
        return header.encode() + _records(points, faces)
    records = np.zeros(len(faces), [("size", "u1"), ("corners", f"{order}i4", faces.shape[1])])
    records["size"], records["corners"] = faces.shape[1], faces
    return header.encode() + points.astype(f"{order}f4").tobytes() + records.tobytes()


def text_stl(points=CUBE, faces=TRIANGLES):
    facet = " facet normal 0 0 0\n  outer loop\n" + "   vertex %e %e %e\n" * 3 + "  endloop\n endfacet\n"
    return f"solid part\n{lines(facet, points[faces])}endsolid part\n".encode()


def binary_stl(points=CUBE, faces=TRIANGLES, header=b"", colours=0):
    facets = np.zeros(len(faces), [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("colour", "<u2")])
    facets["corners"], facets["colour"] = points[faces], colours
    return header.ljust(80) + struct.pack("<I", len(faces)) + facets.tobytes()


class Gltf:
    """A document with one mesh in one node. Change `json` at will, then take `text()` or `glb()`."""

    def __init__(self, points=CUBE, faces=TRIANGLES):
        self.binary = b""
        self.json = {"asset": {"version": "2.0"}, "accessors": [], "bufferViews": []}
        self.primitive = {"attributes": {"POSITION": self.add(points, "float32")}}
        self.primitive["indices"] = self.add(np.ravel(faces), "uint32")
        self.json |= {"meshes": [{"primitives": [self.primitive]}], "nodes": [{"mesh": 0}], "scenes": [{"nodes": [0]}]}

    def view(self, content, **details):
        place = {"buffer": 0, "byteOffset": len(self.binary), "byteLength": len(content)}
        self.json["bufferViews"].append(place | details)
        self.binary += content + bytes(-len(content) % 4)
        return len(self.json["bufferViews"]) - 1

    def add(self, values, kind, **details):
        table = np.array(values, kind)
        shape = {"type": f"VEC{table.shape[1]}" if table.ndim > 1 else "SCALAR", "componentType": COMPONENT_TYPES[kind]}
        accessor = {"bufferView": self.view(table.tobytes()), "count": len(table)}
        self.json["accessors"].append(accessor | shape | details)
        return len(self.json["accessors"]) - 1

    def text(self, uri=None):
        uri = uri or "data:application/octet-stream;base64," + base64.b64encode(self.binary).decode()
        return json.dumps(self.json | {"buffers": [{"byteLength": len(self.binary), "uri": uri}]}, indent=1).encode()

    def glb(self):
        text = json.dumps(self.json | {"buffers": [{"byteLength": len(self.binary)}]}).encode()
        text += b" " * (-len(text) % 4)
        chunks = struct.pack("<I4s", len(text), b"JSON") + text + struct.pack("<I4s", len(self.binary), b"BIN\0")
        return struct.pack("<4sII", b"glTF", 2, 12 + len(chunks) + len(self.binary)) + chunks + self.binary


def unpack_gltf(path):
    """The JSON of a .glb or .gltf, and its first buffer."""
    data = path.read_bytes()
    if data.startswith(b"glTF"):
        (length,) = struct.unpack_from("<I", data, 12)
        return json.loads(data[20 : 20 + length]), data[28 + length :]
    document = json.loads(data)
    uri = document["buffers"][0]["uri"]
    return document, base64.b64decode(uri.split(",")[1]) if uri.startswith("data:") else (
        path.parent / uri
    ).read_bytes()


def accessor_values(document, binary, number):
    accessor = document["accessors"][number]
    view = document["bufferViews"][accessor["bufferView"]]
    kind = np.dtype(next(name for name, code in COMPONENT_TYPES.items() if code == accessor["componentType"]))
    width = 1 if accessor["type"] == "SCALAR" else int(accessor["type"][3])
    data = binary[view.get("byteOffset", 0) :][: view["byteLength"]]
    strides = (view.get("byteStride", width * kind.itemsize), kind.itemsize)
    return np.ndarray((accessor["count"], width), kind, data, accessor.get("byteOffset", 0), strides)


def object_3mf(number=1, points=CUBE, faces=TRIANGLES, extra=""):
    vertices = lines('<vertex x="%g" y="%g" z="%g"/>', points)
    triangles = lines('<triangle v1="%d" v2="%d" v3="%d"/>', faces)
    mesh = f"<mesh><vertices>{vertices}</vertices><triangles>{triangles}</triangles></mesh>"
    return f'<object id="{number}" type="model" {extra}>{mesh}</object>'


def model_3mf(resources=None, build='<item objectid="1"/>'):
    own = "http://schemas.microsoft.com/3dmanufacturing"
    space = f'xmlns="{own}/core/2015/02" xmlns:p="{own}/production/2015/06" xmlns:m="{own}/material/2015/02"'
    return f"<model {space}><resources>{resources or object_3mf()}</resources><build>{build}</build></model>"


def archive_3mf(model=None, others=None, packing=zipfile.ZIP_DEFLATED):
    relation = '<Relationship Target="/3D/3dmodel.model" Type="http://schemas.microsoft.com/2013/01/3dmodel"/>'
    parts = {"_rels/.rels": f"<Relationships>{relation}</Relationships>", "3D/3dmodel.model": model or model_3mf()}
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, part in (parts | (others or {})).items():
            archive.writestr(zipfile.ZipInfo(name), part, packing)
    return content.getvalue()


def text_samples():
    return {"cube.obj": obj(), "cube.off": off(), "cube.ply": ply(), "cube.stl": text_stl(), "cube.gltf": Gltf().text()}


def binary_samples():
    plys = {"little.ply": ply(order="<"), "big.ply": ply(order=">")}
    return plys | {
        "binary.stl": binary_stl(),
        "binary.off": binary_off(),
        "cube.glb": Gltf().glb(),
        "cube.3mf": archive_3mf(),
    }


def _records(points, faces):
    size = len(faces[0])
    return (lines("%.6f %.6f %.6f\n", points) + lines(f"{size}" + " %d" * size + "\n", faces)).encode()
