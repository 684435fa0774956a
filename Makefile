PYTHON ?= python3
BIN := .venv/bin
# durable-rules calls a function that Python 3.13 removed.
PIP := CPPFLAGS="$(CPPFLAGS) -O2 $$($(BIN)/python -c 'import sys; print("-DPyEval_CallObject=PyObject_CallObject" * (sys.version_info >= (3, 13)))')" \
	$(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: run test bench drill install install-dev lint lock

run: install
	exec $(BIN)/python manage.py serve --demo $(ARGS)

test: install-dev
	$(BIN)/python -m pytest --numprocesses 2 --dist loadgroup $(ARGS)

bench: .venv/installed-bench
	$(BIN)/python -m benchmarks $(ARGS)

drill: install-dev
	$(BIN)/python -m tests.drill.drill $(ARGS)

lint: install-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python -W ignore::RuntimeWarning manage.py makemigrations --check --dry-run

install: .venv/installed
install-dev: .venv/installed-dev

.venv/installed: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed. Name it: make PYTHON=python3.12")'
	@test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	@echo "Installing into .venv. The first time takes a minute or two."
	@$(PIP) --requirement requirements.txt
	@$(PIP) --no-deps --editable .
	@touch $@

.venv/installed-dev: .venv/installed requirements-dev.txt
	@$(PIP) --requirement requirements-dev.txt
	@touch $@

# The engines that the benchmark compares with. An older pip cannot read a dependency group itself.
.venv/installed-bench: .venv/installed
	@$(PIP) $$($(BIN)/python -c 'import tomllib; print(*tomllib.load(open("pyproject.toml", "rb"))["dependency-groups"]["bench"])')
	@touch $@

# Pins what pyproject.toml names. Needs uv.
LOCK := uv pip compile --quiet --universal --python-version 3.11 --no-annotate --custom-compile-command "make lock"
lock:
	$(LOCK) pyproject.toml --output-file requirements.txt
	$(LOCK) --group dev --constraint requirements.txt --output-file requirements-dev.txt
