"""Gathers the licences of all that PyInstaller put into the bundle, from the packages that it came from."""

import ast
import json
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterator
from importlib.metadata import Distribution, distribution, distributions
from pathlib import Path

LICENCE_FILE = re.compile(r"(^|/)(licen[sc]e|copying|notice|third_party_notices)[^/]*$", re.IGNORECASE)
COMMON_LICENCES = Path("/usr/share/common-licenses")

QT_NOTICE = """\
Qt and Qt for Python are used unchanged, under the GNU Lesser General Public License, version 3:
https://www.gnu.org/licenses/lgpl-3.0.html
They are separate shared libraries in the PySide6 and shiboken6 folders, which you may replace with your own builds.
Their source code is at https://code.qt.io/
They hold code of others under permissive licences, among it ICU, PCRE2, HarfBuzz, libpng, libjpeg-turbo, MD4C and
parts of FreeType. So this software is based in part on the work of the Independent JPEG Group and of the FreeType Team.
The notices of all of it are at https://doc.qt.io/qt-6/licenses-used-in-qt.html"""

# The audit: what is compiled into each package's binaries besides its own code, where its own notices do not say.
# A package with binaries that is not named here stops the build.
COMPILED_IN = {
    "charset-normalizer": "the run time of mypyc (MIT), by Jukka Lehtosalo and others",
    "highspy": "pybind11 (BSD-3-Clause), by Wenzel Jakob",
    "numpy": "",
    "pyinstaller": "",
    "pyside6-essentials": "",
    "python-calamine": "the Rust standard library (MIT OR Apache-2.0)",
    "scipy": "SuperLU (BSD-3-Clause), by the Regents of the University of California through Lawrence Berkeley "
    "National Laboratory; ARPACK (BSD-3-Clause), by Rice University; PROPACK (BSD-3-Clause), by Rasmus Munk Larsen; "
    "Boost.Math (BSL-1.0); Cephes (BSD-3-Clause), by Stephen L. Moshier; Faddeeva (MIT), by the Massachusetts "
    "Institute of Technology; pybind11 (BSD-3-Clause), by Wenzel Jakob; Pythran (BSD-3-Clause), by Serge Guelton",
    "shiboken6": "",
}
BINARY = re.compile(r"\.(so|pyd|dll|dylib)(\.|$)")
QT_MODULE = re.compile(r"Qt6([A-Z]\w+)")
LGPL_QT_MODULES = {"Core", "DBus", "Gui", "OpenGL", "OpenGLWidgets", "Svg", "Widgets"}
LGPL_QT_MODULES |= {"WaylandClient", "WaylandEglClientHwIntegration", "WlShellIntegration", "XcbQpa"}
"""Qt's wheel also holds modules that are offered under the GPL alone."""


def notices(work_folder: Path) -> str:
    sources = _bundled_files(work_folder)
    packages = _packages(sources)
    _audit(packages, sources)
    sections = [
        (
            f"Python {sys.version.split()[0]}",
            _read(Path(sysconfig.get_path("stdlib"), "LICENSE.txt"), Path(sys.base_prefix, "LICENSE.txt")),
        ),
        ("Qt", "\n\n".join([QT_NOTICE, _read(COMMON_LICENCES / "LGPL-3"), _read(COMMON_LICENCES / "GPL-3")])),
        *map(_package_notice, packages),
        *_system_notices(sources),
        *((name, _read(COMMON_LICENCES / name)) for name in ("Apache-2.0", "LGPL-2.1")),
    ]
    rule = "=" * 100
    return (
        "Cubic Tour includes the software below. Licences given by name are at https://spdx.org/licenses/\n"
        + "".join(f"\n{rule}\n{title}\n{rule}\n{text.strip()}\n" for title, text in sections)
    )


def _bundled_files(work_folder: Path) -> set[Path]:
    """PyInstaller's tables of contents end in a list of (name, source, kind)."""
    tables = (
        ast.literal_eval((work_folder / name).read_text("utf-8"))[-1] for name in ("PYZ-00.toc", "COLLECT-00.toc")
    )
    return {Path(source) for table in tables for _, source, _ in table if source}


def _packages(sources: set[Path]) -> list[Distribution]:
    found = {"pyinstaller": distribution("pyinstaller")}
    for package in distributions():
        if package.name != "cubictour" and any(Path(str(file.locate())) in sources for file in package.files or ()):
            found[package.name.lower()] = package
    return [found[name] for name in sorted(found)]


def _name(package: Distribution) -> str:
    return package.name.lower().replace("_", "-")


def _audit(packages: list[Distribution], sources: set[Path]) -> None:
    unknown = {module for path in sources for module in QT_MODULE.findall(path.name)} - LGPL_QT_MODULES
    for package in packages:
        binaries = {Path(str(file.locate())) for file in package.files or () if BINARY.search(file.name)}
        if binaries & sources and _name(package) not in COMPILED_IN:
            unknown.add(package.name)
    if unknown:
        sys.exit(f"Check the licences of {', '.join(sorted(unknown))} in notices.py, or leave them out in the spec.")


def _crates(package: Distribution) -> Iterator[str]:
    """The Rust crates in a package, from its bill of materials."""
    for file in package.files or ():
        if file.name.endswith(".cyclonedx.json"):
            for part in json.loads(file.read_text("utf-8"))["components"]:
                if part.get("scope") != "excluded":
                    licences = " AND ".join(entry.get("expression", "") for entry in part.get("licenses", ()))
                    yield f"{part['name']} {part['version']} ({licences}), by {part.get('author', 'its authors')}"


def _package_notice(package: Distribution) -> tuple[str, str]:
    texts = [_read(Path(str(file.locate()))) for file in package.files or () if LICENCE_FILE.search(file.as_posix())]
    declared = package.metadata.get("License-Expression") or package.metadata.get("License") or ""
    text = "\n\n".join(dict.fromkeys(texts)) or f"Licence: {declared}"
    if parts := [*filter(None, COMPILED_IN.get(_name(package), "").split("; ")), *_crates(package)]:
        text += "\n\nCompiled into it:" + "".join(f"\n- {part}" for part in parts)
    return f"{package.name} {package.version}", text


def _system_notices(sources: set[Path]) -> Iterator[tuple[str, str]]:
    """Only Debian and its relatives can say which package a library came from."""
    libraries = [f"*/{path.name}" for path in sources if path.as_posix().startswith(("/lib/", "/usr/lib/"))]
    if libraries and shutil.which("dpkg"):
        owners = subprocess.run(["dpkg", "--search", *libraries], capture_output=True, text=True, check=False).stdout
        for package in sorted(set(re.findall(r"^([a-z0-9][a-z0-9.+-]+):", owners, re.MULTILINE))):
            yield package, _read(Path("/usr/share/doc", package, "copyright")) or "See this package in Debian."


def _read(*candidates: Path) -> str:
    return next((path.read_text("utf-8", "replace") for path in candidates if path.is_file()), "")
