# Each target makes its own environment first. All that is needed is Python 3.11 or later.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: verify test lint reach mutation bench bench-quick

verify: $(VENV)/.base
	$(BIN)/budgeted solve examples/projects.csv --budget 100
	$(BIN)/budgeted-verify paper --jobs 2

test: $(VENV)/.dev
	$(BIN)/python -m pytest -n 2 $(TESTS)

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

reach: $(VENV)/.dev
	$(BIN)/python -m tests.reach

mutation: $(VENV)/.mutation
	$(BIN)/python -m tests.mutation $(MUTATION)

bench: $(VENV)/.bench
	$(BIN)/python -m compileall -q reference verify
	$(BIN)/python -m tests.benchmarks

bench-quick: $(VENV)/.bench
	$(BIN)/python -m compileall -q reference verify
	$(BIN)/python -m tests.benchmarks --quick

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "budgeted needs Python 3.11 or later; run make with PYTHON=/path/to/one")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.base: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	@touch $@

$(VENV)/.dev $(VENV)/.bench $(VENV)/.mutation: $(VENV)/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[$*]'
	@touch $@
