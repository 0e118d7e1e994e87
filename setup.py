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
        jobs = int(os.environ.get("DTK_TOOLS_BUILD_JOBS") or min(4, os.cpu_count() or 1))
        settings += repr((self.get_ext_filename(extension.name), jobs, FOLDERS))
        self.objects = Path("build", "objects", hashlib.sha256(settings.encode()).hexdigest()[:8])
        self.objects.mkdir(parents=True, exist_ok=True)
        with ThreadPoolExecutor(1) as pool:
            # The binding library's own code is never in an inner loop.
            library = pool.submit(self.compiled, NANOBIND / "src" / "nb_combined.cpp", "-w", "-Og")
            objects = self.joined(jobs) or self.apart(jobs)
            objects.append(library.result())
        self.compiler.link_shared_object(
            objects, self.get_ext_fullpath(extension.name), extra_postargs=FLAGS, target_lang="c++"
        )

    def joined(self, jobs):
        """A first build has one unit for each job, in which the folders share their templates."""
        units = [self.objects / f"joined{at}" / "unit.cpp" for at in range(jobs)]
        targets = [self.objects / f"{unit.parent.name}.o" for unit in units]
        if any(target.exists() and not is_current(target) for target in targets):
            return []
        turns = [*range(jobs), *reversed(range(jobs))]
        for at, unit in enumerate(units):
            own = (source for n, source in enumerate(SOURCES) if turns[n % len(turns)] == at)
            unit.parent.mkdir(exist_ok=True)
            unit.write_text("".join(f'#include "{s.relative_to(NATIVE)}"\n' for s in own))
        with ThreadPoolExecutor(jobs) as pool:
            return list(pool.map(lambda unit: self.compiled(unit, *STRICT), units))

    def apart(self, jobs):
        """Once something has been changed, each folder is a unit, so that the next change is quick."""
        flags = [*STRICT, "-include", self.precompiled(NATIVE / "base" / "libraries.hpp")]
        with ThreadPoolExecutor(jobs) as pool:
            return list(pool.map(lambda source: self.compiled(source, *flags), SOURCES))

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


# The slowest to compile go first, so that the jobs end together.
FOLDERS = (
    "cliques",
    "rows",
    "formats",
    "columns",
    "base",
    "covers",
    "sat",
    "partitions",
    "general",
)
SOURCES = [*(NATIVE / folder / "bind.cpp" for folder in FOLDERS), NATIVE / "module.cpp"]
KERNELS = Extension("dtk_tools.native._core", list(map(str, SOURCES)))
setup(
    # The Makefile installs the commands while the kernels are still being compiled.
    ext_modules=[] if os.environ.get("DTK_TOOLS_WITHOUT_KERNELS") else [KERNELS],
    cmdclass={"build_ext": BuildChanged},
)
