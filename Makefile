# make        build into .venv, after which bin/ has all commands
# make demo   solve an example          make test    every check
# make bench  us beside our peers       make paper   the paper's tables (docs/benchmarks.md)
# make fuzz   fuzz the parsers          make sanitize   the tests under ASan and UBSan

PYTHON ?= python3
VENV := .venv
PY := $(VENV)/bin/python
# Giving the environment a pip of its own takes ten seconds, so it borrows one where it can.
OWN_PIP := $(PY) -m pip
OUTER_PIP := $(PYTHON) -m pip --python $(PY)
PIP = $$(test -x $(VENV)/bin/pip && echo $(OWN_PIP) || echo $(OUTER_PIP)) --disable-pip-version-check -q
NATIVE := $(wildcard dtk_tools/native/*.cpp dtk_tools/native/*/*.?pp)
PYTHON_FILES := $(shell find dtk_tools -name '*.py')
# The packages that setup.cfg lists for the named extras, one a line.
requirements = $(PY) -c 'import configparser, sys; c = configparser.ConfigParser(); c.read("setup.cfg"); \
	print(*(c["options.extras_require"].get(e) or c["options"][e] for e in sys.argv[1:]), sep="\n")' $(1)
install = $(call requirements,$(1)) > $@.txt && $(PIP) install --no-compile -r $@.txt

# Packages are installed while the kernels compile.
ifeq ($(word 2,$(MAKECMDGOALS)),)
MAKEFLAGS += -j2
endif

.PHONY: all demo test pytest lint bench paper fuzz sanitize sanitized clean
.DELETE_ON_ERROR:

all: $(VENV)/kernels $(VENV)/compiled $(VENV)/solvers

$(PY):
	@$(PYTHON) -m venv --without-pip $(VENV)
	@$(PYTHON) -c 'import pip, sys; sys.exit(int(pip.__version__.split(".")[0]) < 23)' 2>/dev/null || \
		$(PYTHON) -m venv $(VENV) || { rm -rf $(VENV); false; }

$(VENV)/build-tools: pyproject.toml | $(PY)
	@echo "Installing into $(VENV) and compiling the kernels; this takes about a minute on two cores."
	@$(PY) -c 'import tomllib; print(*tomllib.load(open("$<", "rb"))["build-system"]["requires"], sep="\n")' > $@.txt
	@$(PIP) install --no-compile -r $@.txt
	@touch $@

$(VENV)/libraries: setup.cfg | $(VENV)/build-tools
	@$(call install,install_requires)
	@$(PY) -m compileall -q -x '/(tests|f2py|testing|distutils)/' $(VENV)/lib/*/site-packages/numpy \
		$(VENV)/lib/*/site-packages/yaml $(VENV)/lib/*/site-packages/highspy
	@touch $@

$(VENV)/kernels: setup.py $(NATIVE) $(VENV)/build-tools
	@$(PY) setup.py -q build_ext --inplace
	@touch $@

$(VENV)/built: setup.cfg $(VENV)/libraries
	@DTK_TOOLS_WITHOUT_KERNELS=1 $(PIP) install --no-deps --no-build-isolation -e . --config-settings editable_mode=compat
	@touch $@

# Where Python is told to write no bytecode, each command would compile its modules at each start.
$(VENV)/compiled: $(VENV)/built $(PYTHON_FILES)
	@$(PY) -m compileall -q dtk_tools
	@touch $@

# hermax has wheels only for common platforms, and nothing else needs it.
$(VENV)/solvers: setup.cfg | $(VENV)/built
	@$(call install,solvers) || echo "Going on without hermax: see run-maxsat --list."
	@touch $@

$(VENV)/test-tools: setup.cfg | $(VENV)/solvers
	@$(call install,test plot cluster)
	@touch $@

$(VENV)/bench-tools: setup.cfg | $(VENV)/solvers
	@$(call install,bench plot cluster)
	@touch $@

demo: all
	bin/graph2dtk examples/trees.csv | bin/ee-encode -k 3 | bin/run-maxsat | bin/decode-solution

test: lint pytest

pytest: all $(VENV)/test-tools
	$(PY) -m pytest -q -n auto

lint: all $(VENV)/test-tools
	$(PY) -m ruff check .
	$(PY) -m ruff format --check .
	$(PY) -m mypy

BENCH = $(PY) -m bench $(if $(DATA),--data "$(DATA)") $(if $(LIMIT),--seconds $(LIMIT)) \
	$(if $(JOBS),--jobs $(JOBS)) $(if $(OUT),--out "$(OUT)") \
	$(if $(WITHOUT),--without "$(WITHOUT)") $(if $(QUICK),--quick)

bench: all $(VENV)/bench-tools
	$(BENCH) $(SUITE)

paper: all $(VENV)/bench-tools
	$(BENCH) paper

# A sanitized copy of the package, with its tests, so that the real build stays as it is.
SANITIZED := build/sanitized
SANITIZE := -fsanitize=address,undefined -fno-sanitize-recover=all -O1 -g1 -D_GLIBCXX_ASSERTIONS
FUZZ_SECONDS ?= 60
IN_SANITIZED = cd $(SANITIZED) && PYTHONPATH=$$PWD ASAN_OPTIONS=detect_leaks=0 \
	LD_PRELOAD="$$($(CXX) -print-file-name=libasan.so) $$($(CXX) -print-file-name=libstdc++.so)" \
	$(CURDIR)/$(PY)

sanitized: $(VENV)/build-tools
	@mkdir -p $(SANITIZED) && cd $(SANITIZED) && rm -rf bench dtk_tools tests
	@tar -c --exclude='*.so' README.md setup.* bench bin docs dtk_tools examples man tests | tar -x -C $(SANITIZED)
	cd $(SANITIZED) && DTK_TOOLS_FLAGS="$(SANITIZE)" $(CURDIR)/$(PY) setup.py -q build_ext --inplace
	@$(PY) -m compileall -q $(SANITIZED)/dtk_tools

sanitize: sanitized all $(VENV)/test-tools
	$(IN_SANITIZED) -m pytest -q -n auto $(TESTS)

fuzz: sanitized all $(VENV)/test-tools
	$(IN_SANITIZED) tests/fuzz/fuzz.py $(FUZZ_SECONDS)

clean:
	rm -rf $(VENV) build dist *.egg-info dtk_tools/native/*.so examples/out
