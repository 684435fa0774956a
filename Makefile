PYTHON ?= python3
NEWEST_PYTHON ?= python3.15
# Paths here are relative and tools run as modules, so that the checkout's own path reaches no shell or `#!` line.
VENV := .venv
BIN := $(VENV)/bin
# durable-rules calls a function that Python 3.13 removed.
FLAGS := CPPFLAGS="$(CPPFLAGS) -O2 $$($(BIN)/python -c 'import sys; print("-DPyEval_CallObject=PyObject_CallObject" * (sys.version_info >= (3, 13)))')"
PIP := $(FLAGS) $(BIN)/python -m pip install --quiet --disable-pip-version-check
PINS := .

.PHONY: run serve test quick fuzz fuzz-parsers hooks test-newest test-lowest bench drill docs reference install install-dev lint lock

run: install
	exec $(BIN)/python manage.py serve --demo $(ARGS)

serve: install
	exec $(BIN)/python manage.py serve $(ARGS)

# A third process works while the others wait for a browser or a server.
test: install-dev
	$(BIN)/python -m pytest --numprocesses 3 --dist loadgroup $(ARGS)

quick:
	$(MAKE) test ARGS="tests/rules/procedure tests/rules/test_shipped_packs.py tests/audits/request_audits/test_audit.py \
		tests/audits/request_audits/test_pages.py"

# Sends generated input to every API route.
fuzz:
	CAISO_FUZZ_DEPTH=2 $(MAKE) test ARGS=tests/api/test_fuzz.py

# Feeds changed files to the parsers.
fuzz-parsers: $(VENV)/installed-fuzz
	$(BIN)/python -m tests.fuzzing $(ARGS)

hooks: install-dev
	@$(PIP) pre-commit
	$(BIN)/python -m pre_commit install

test-newest:
	$(MAKE) test VENV=.venv-newest PYTHON="$(NEWEST_PYTHON)"

# The lowest versions that pyproject.toml allows. Needs uv, and Python 3.11, which those versions have wheels for.
test-lowest: .venv-lowest/requirements-dev.txt
	$(MAKE) test VENV=.venv-lowest PINS=.venv-lowest

bench: $(VENV)/installed-bench
	$(BIN)/python -m benchmarks $(ARGS)

drill: install-dev
	$(BIN)/python -m tests.drill.drill $(ARGS)

# Builds the manual as a site: open site/index.html. A broken link or anchor fails it.
docs: install-dev
	NO_MKDOCS_2_WARNING=1 $(BIN)/python -m mkdocs build

# Rewrites the parts of the manual that are generated from the code.
reference: install-dev
	$(BIN)/python -m tools.reference -r

lint: install-dev
	$(BIN)/python -m ruff check .
	$(BIN)/python -m ruff format --check .
	$(BIN)/python -m mypy
	$(BIN)/python -c 'from importlinter.cli import lint_imports_command; lint_imports_command()'
	$(BIN)/python -W ignore::RuntimeWarning manage.py makemigrations --check --dry-run

install: $(VENV)/installed
install-dev: $(VENV)/installed-dev

$(VENV)/installed: $(PINS)/requirements.txt $(PINS)/requirements-ocr.txt pyproject.toml
	@test -x $(BIN)/pip || { \
		"$(PYTHON)" -c 'import sys; sys.exit(0 if (3, 11) <= sys.version_info < (3, 16) else "Python 3.11 to 3.15 is needed. Name it: make PYTHON=python3.12")' && \
		"$(PYTHON)" -m venv $(VENV); }
	@echo "Installing into $(VENV). The first time takes a minute or two."
	@$(PIP) --requirement $(PINS)/requirements.txt
	@# pip may have kept a build that was made without the flag.
	@$(BIN)/python -c 'import durable_rules_engine' 2>/dev/null || \
		$(PIP) --force-reinstall --no-cache-dir --constraint $(PINS)/requirements.txt durable-rules
	@# Some systems have no wheels for OCR, and the rest of the service works without it.
	@$(PIP) --requirement $(PINS)/requirements-ocr.txt || echo "OCR could not be installed, so scans will not be read."
	@$(PIP) --no-deps --editable .
	@touch $@

$(VENV)/installed-dev: $(VENV)/installed $(PINS)/requirements-dev.txt
	@$(PIP) --requirement $(PINS)/requirements-dev.txt
	@touch $@

# The engines that the benchmark compares with. An older pip cannot read a dependency group itself.
$(VENV)/installed-bench: $(VENV)/installed
	@$(PIP) $$($(BIN)/python -c 'import tomllib; print(*tomllib.load(open("pyproject.toml", "rb"))["dependency-groups"]["bench"])')
	@touch $@

$(VENV)/installed-fuzz: $(VENV)/installed-dev
	@$(PIP) $$($(BIN)/python -c 'import tomllib; print(*tomllib.load(open("pyproject.toml", "rb"))["dependency-groups"]["fuzz"])')
	@touch $@

# Pins what pyproject.toml names. Needs uv.
LOCK := uv pip compile --quiet --universal --python-version 3.11 --no-annotate --custom-compile-command "make lock"
lock:
	$(LOCK) pyproject.toml --extra ocr --output-file requirements-ocr.txt
	$(LOCK) pyproject.toml --constraint requirements-ocr.txt --output-file requirements.txt
	$(LOCK) --group dev --constraint requirements-ocr.txt --output-file requirements-dev.txt

.venv-lowest/requirements-dev.txt: pyproject.toml
	@mkdir -p $(@D)
	$(LOCK) --upgrade --resolution lowest-direct pyproject.toml --extra ocr --output-file $(@D)/requirements-ocr.txt
	$(LOCK) --upgrade pyproject.toml --constraint $(@D)/requirements-ocr.txt --output-file $(@D)/requirements.txt
	$(LOCK) --upgrade --group dev --constraint $(@D)/requirements-ocr.txt --output-file $@
