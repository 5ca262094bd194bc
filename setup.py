"""Has CMake build the package's C extension, with the library linked into it."""

import hashlib
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import BaseError

ROOT = Path(__file__).resolve().parent

NEEDS = (
    "molt needs CMake, a C compiler, and the headers of Python, cJSON, Expat and zlib. On Debian: "
    "apt-get install cmake make gcc python3-dev libcjson-dev libexpat1-dev zlib1g-dev"
)


def version() -> str:
    """Return the version that CMakeLists.txt gives."""
    return re.findall(r"project\(molt VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0]


class BuildWithCMake(build_ext):
    """Builds the target molt_python."""

    def build_extension(self, ext: Extension) -> None:
        # CMake refuses a build folder that has been copied along with its checkout.
        checkout = hashlib.sha256(os.fsencode(ROOT)).hexdigest()[:8]
        folder = Path(self.build_temp).resolve() / checkout
        off = [f"-DMOLT_{name}=OFF" for name in ("BUILD_COMMAND", "BUILD_TESTS", "INSTALL")]
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(len(os.sched_getaffinity(0)))
        try:
            subprocess.run(
                ["cmake", "-S", ROOT, "-B", folder, "-DMOLT_BUILD_PYTHON=ON", *off,
                 "-DCMAKE_DISABLE_FIND_PACKAGE_MPI=ON", f"-DPython3_EXECUTABLE={sys.executable}"],
                check=True,
            )
        except (FileNotFoundError, subprocess.CalledProcessError) as error:
            raise BaseError(NEEDS) from error
        self.spawn(["cmake", "--build", str(folder), "--target", "molt_python", "--parallel", jobs])
        target = Path(self.get_ext_fullpath(ext.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(folder / "python/molt/_native.abi3.so", target)


setup(
    version=version(),
    ext_modules=[Extension("molt._native", sources=[], py_limited_api=True)],
    cmdclass={"build_ext": BuildWithCMake},
    options={"build": {"build_base": "build/pip"}, "bdist_wheel": {"py_limited_api": "cp311"}},
)
