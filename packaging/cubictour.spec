# PyInstaller spec for Linux, Windows and macOS. Build with `./run bundle`, which also makes the icons and the archive.
import sys
from importlib.metadata import version
from pathlib import Path, PurePath

from PyInstaller.utils.hooks import collect_data_files, collect_submodules

ROOT = Path(SPECPATH).parent
ICONS = ROOT / "build" / "icons"

# For --version. The installed metadata would also tell where the checkout lies.
METADATA = Path(workpath) / "METADATA"
METADATA.write_text(f"Metadata-Version: 2.1\nName: cubictour\nVersion: {version('cubictour')}\n")

UNUSED_MODULES = """
    Cython IPython PIL _pytest dask distributed hypothesis lxml matplotlib mypy pandas psutil pydoc_data pytest
    _hashlib _ssl readline setuptools sqlite3 tkinter yaml PySide6.QtNetwork PySide6.QtDBus PySide6.QtTest
    scipy.fft scipy.integrate scipy.interpolate scipy.io scipy.ndimage scipy.optimize scipy.signal scipy.stats
""".split()

UNUSED_FILES = """
    Qt/translations/ PySide6/translations/ /egldeviceintegrations/ /generic/ /tls/ /networkinformation/ qeglfs qlinuxfb
    qminimal qvnc qvkkhrdisplay qgtk3 qpdf qtiff qwebp qwbmp qtga qicns qtvirtualkeyboard Qt6EglFS Qt6EglFs Qt6Network
    Qt6Pdf Qt6Qml Qt6Quick Qt6VirtualKeyboard .egg-info/ cubictour-
""".split()

# Graphics drivers are loaded into the process, and need the system's own, possibly newer, copies of these.
SYSTEM_LIBRARIES = ("libstdc++.so", "libgcc_s.so")

# What the program and Qt's X11 plugin take from the build machine. The rest comes with plugins that are left out.
KEPT_SYSTEM_LIBRARIES = """
    *python* libz.* libbz2.* liblzma.* libzstd.* libffi.* libexpat.* libuuid.* libxcb-* libxkbcommon*
    libXau.* libXdmcp.* libbsd.* libmd.*
""".split()


def wanted(entry):
    name = PurePath(entry[0]).as_posix()
    return not name.startswith(SYSTEM_LIBRARIES) and not any(part in name for part in UNUSED_FILES)


analysis = Analysis(
    [str(ROOT / "app" / "cubictour_app" / "__main__.py")],
    pathex=[str(ROOT / "solver"), str(ROOT / "app")],
    hiddenimports=[*collect_submodules("cubictour"), *collect_submodules("cubictour_app")],
    datas=[
        (str(ROOT / "resources" / "__init__.py"), "cubictour_app/resources"),
        (str(ROOT / "resources" / "icons"), "cubictour_app/resources/icons"),
        (str(ROOT / "docs"), "cubictour_app/manual"),
        *collect_data_files("cubictour", includes=["__init__.pyi"]),
        (str(METADATA), "cubictour.dist-info"),
    ],
    excludes=UNUSED_MODULES,
)
if sys.platform == "linux":
    analysis.exclude_system_libraries(KEPT_SYSTEM_LIBRARIES)
archive = PYZ(analysis.pure)


def program(name, console):
    icon = str(ICONS / "cubictour.ico") if sys.platform == "win32" else None
    return EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon, upx=False)


# Windows and macOS tell programs with a terminal from those without, so there the window has a program of its own.
programs = [program("cubictour", console=True)]
if sys.platform != "linux":
    programs.append(program("Cubic Tour", console=False))

folder = COLLECT(
    *programs, list(filter(wanted, analysis.binaries)), list(filter(wanted, analysis.datas)), name="cubictour", upx=False
)

if sys.platform == "darwin":
    OTHERS = "g6 s6 graphml gexf gml hcp plc obj stl ply off gltf glb 3mf".split()
    BUNDLE(
        folder,
        name="Cubic Tour.app",
        icon=str(ICONS / "cubictour.icns"),
        bundle_identifier="org.cubictour.cubictour",
        version=version("cubictour"),
        info_plist={
            "CFBundleExecutable": "Cubic Tour",
            "LSBackgroundOnly": False,
            "NSHighResolutionCapable": True,
            "CFBundleDocumentTypes": [
                {"CFBundleTypeName": title, "CFBundleTypeExtensions": extensions, "CFBundleTypeRole": role}
                for title, extensions, role in [
                    ("Cubic Tour document", ["cubictour"], "Editor"),
                    ("Graph or mesh", OTHERS, "Viewer"),
                ]
            ],
        },
    )
