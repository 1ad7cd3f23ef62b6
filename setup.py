"""Finds the packages and kernels. Compiling is parallel, and incremental through the build folder."""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext

SOLVER = Path("solver")
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "cdivision": True,
    "initializedcheck": False,
}
OPTIMISE = os.environ.get("CUBICTOUR_FLAGS", "/O2" if sys.platform == "win32" else "-O3 -g0").split()


def kernels() -> list[Extension]:
    sources = sorted(SOLVER.rglob("*.pyx"))
    names = [".".join(path.relative_to(SOLVER).with_suffix("").parts) for path in sources]
    return [
        Extension(name, [path.as_posix()], extra_compile_args=OPTIMISE)
        for name, path in zip(names, sources, strict=True)
    ]


class BuildKernels(build_ext):
    """An editable install builds in a temporary folder, where every kernel would look out of date."""

    def run(self) -> None:
        if self.editable_mode:
            self.build_lib = "build/kernels"
        super().run()


if __name__ == "__main__":
    cores = os.cpu_count() or 1
    setup(
        packages=[*find_packages("solver"), *find_packages("app"), "cubictour_app.resources", "cubictour_app.manual"],
        package_dir={
            "cubictour": "solver/cubictour",
            "cubictour_app": "app/cubictour_app",
            "cubictour_app.resources": "resources",
            "cubictour_app.manual": "docs",
        },
        package_data={
            "": ["py.typed", "*.pyi"],
            "cubictour_app.resources": ["icons/*"],
            "cubictour_app.manual": ["*.md", "images/*"],
        },
        include_package_data=False,
        ext_modules=cythonize(
            kernels(),
            build_dir="build/cython",
            include_path=["solver"],
            compiler_directives=DIRECTIVES,
            nthreads=cores if sys.platform == "linux" else 0,
            quiet=True,
        ),
        cmdclass={"build_ext": BuildKernels},
        options={"build_ext": {"parallel": cores}},
    )
