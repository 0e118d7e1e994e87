"""Builds the C++ kernels, and again only those that changed. Everything else is in setup.cfg."""

import hashlib
import os
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import nanobind
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

NATIVE = Path("dtk_tools", "native")
NANOBIND = Path(nanobind.include_dir()).parent

# No -march: vector instructions are chosen at run time. No fused multiply-add: it would make a
# seed's answer depend on the machine. Python's own flags ask for debugging information, which takes
# a third of the time.
FLAGS = ["-std=c++17", "-O2", "-g0", "-ffp-contract=off", "-fvisibility=hidden", "-pthread"]
FLAGS += ["-fno-strict-aliasing", "-DNB_COMPACT_ASSERTIONS"]
FLAGS += os.environ.get("DTK_TOOLS_FLAGS", "").split()
STRICT = ["-Wall", "-Wextra", "-Werror"] if os.environ.get("DTK_TOOLS_STRICT") else []


def is_current(target: Path) -> bool:
    """By the list of headers that the compiler left beside the object file."""
    try:
        needs = re.findall(r"(?<!\S)dtk_tools/\S+", target.with_suffix(".d").read_text())
        return all(os.path.getmtime(need) < target.stat().st_mtime for need in needs)
    except OSError:
        return False


class BuildChanged(build_ext):
    def build_extension(self, extension):
        settings = repr((self.compiler.compiler_so, FLAGS, STRICT, nanobind.__version__))
        settings += self.get_ext_filename(extension.name)
        self.objects = Path("build", "objects", hashlib.sha256(settings.encode()).hexdigest()[:8])
        self.objects.mkdir(parents=True, exist_ok=True)
        jobs = int(os.environ.get("DTK_TOOLS_BUILD_JOBS") or min(4, os.cpu_count() or 1))
        with ThreadPoolExecutor(jobs) as pool:
            # The binding library's own code is never in an inner loop.
            library = pool.submit(self.compiled, NANOBIND / "src" / "nb_combined.cpp", "-w", "-Og")
            shared = self.precompiled(NATIVE / "base" / "libraries.hpp")
            units = [
                pool.submit(self.compiled, Path(source), *STRICT, "-include", shared)
                for source in extension.sources
            ]
            objects = [job.result() for job in [*units, library]]
        self.compiler.link_shared_object(
            objects, self.get_ext_fullpath(extension.name), extra_postargs=FLAGS, target_lang="c++"
        )

    def precompiled(self, header):
        """The compiler takes `NAME.gch` in place of an included NAME beside it."""
        copy = self.objects / header.name
        self.copy_file(header, copy)
        self.compile(header, Path(f"{copy}.gch"), "-xc++-header")
        return str(copy)

    def compiled(self, source, *flags):
        return self.compile(source, self.objects / f"{source.parent.name}.o", *flags)

    def compile(self, source, target, *flags):
        if not is_current(target):
            others = [NANOBIND / "include", NANOBIND / "ext" / "robin_map" / "include"]
            includes = [f"-isystem{folder}" for folder in [*others, *self.include_dirs]]
            command = [*self.compiler.compiler_so, *FLAGS, *flags, f"-I{NATIVE}", *includes]
            self.spawn([*command, "-MMD", "-c", str(source), "-o", str(target)])
        return str(target)


def size_of_folder(source: Path) -> int:
    return sum(path.stat().st_size for path in source.parent.glob("*.?pp"))


# The largest go first, so that the jobs end together.
SOURCES = sorted(NATIVE.rglob("*.cpp"), key=size_of_folder, reverse=True)
setup(
    ext_modules=[Extension("dtk_tools.native._core", list(map(str, SOURCES)))],
    cmdclass={"build_ext": BuildChanged},
)
