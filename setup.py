"""Builds the C library with the Makefile, and puts it inside the Python package."""

import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.bdist_wheel import bdist_wheel
from setuptools.command.build_ext import build_ext
from setuptools.errors import CompileError

NEEDS = {
    "a C compiler": "stdlib.h",
    "OpenMP": "omp.h",
    "FFTW 3": "fftw3.h",
    "GSL": "gsl/gsl_interp.h",
}
ADVICE = """Install what is missing, then run pip again:
    Debian, Ubuntu:  apt install build-essential libfftw3-dev libgsl-dev
    Fedora:          dnf install gcc make fftw-devel gsl-devel
For libraries elsewhere, set CPPFLAGS=-IDIR/include and LDFLAGS="-LDIR/lib -Wl,-rpath,DIR/lib"."""


def finds_header(header: str) -> bool:
    words = [
        os.environ.get("CC", "cc"),
        os.environ.get("CPPFLAGS", ""),
        os.environ.get("CFLAGS", ""),
    ]
    command = [*shlex.split(" ".join(words)), "-fopenmp", "-E", "-x", "c", "-"]
    source = f"#include <{header}>\n".encode()
    if not shutil.which(command[0]):
        return False
    return subprocess.run(command, input=source, capture_output=True, check=False).returncode == 0


class BuildLibrary(build_ext):
    def get_ext_filename(self, fullname: str) -> str:
        return os.path.join(*fullname.split(".")) + ".so"

    def build_extension(self, ext: Extension) -> None:
        missing = [
            f"{name} ({header})" for name, header in NEEDS.items() if not finds_header(header)
        ]
        missing += [] if shutil.which("make") else ["make"]
        if missing:
            raise CompileError(f"nufht cannot be built without {', '.join(missing)}.\n{ADVICE}")
        folder = os.environ.get("NUFHT_BUILD", "build/python")
        library = f"{folder}/libnufht.so"
        self.spawn(["make", f"-j{os.cpu_count() or 1}", f"BUILD={folder}", library])
        target = Path(self.get_ext_fullpath(ext.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(library, target)


class WheelForAnyPython(bdist_wheel):
    """The library is loaded by ctypes, so it depends on the platform but not on the interpreter."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


setup(
    version=re.findall(r'#define NUFHT_VERSION "(.*)"', Path("lib/nufht.h").read_text("utf-8"))[0],
    ext_modules=[Extension("nufht.libnufht", sources=[])],
    cmdclass={"build_ext": BuildLibrary, "bdist_wheel": WheelForAnyPython},
    options={"build": {"build_base": "build/setuptools"}},
)
