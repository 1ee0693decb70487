PYTHON ?= python3
BIN := .venv/bin
PYTEST := $(BIN)/pytest --quiet --numprocesses=auto --maxprocesses=4 --dist=worksteal
# Without its cached bytecode, each process of a test run starts seconds later.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: install demo test quick check bench faults pins

install: .venv/installed

.venv/installed: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[dev]'
	@touch $@

demo: install
	@$(BIN)/warningpoint demo

test: install
	$(PYTEST)

# The edit loop: every test that needs no real process and no browser, but for the slow ones.
quick: install
	$(PYTEST) -m "not (processes or browser or slow)"

check: install
	$(BIN)/ruff format --check .
	$(BIN)/ruff check .
	$(BIN)/lint-imports
	$(BIN)/mypy

bench: install
	$(BIN)/python -m tests.benchmarks $(ONLY)

faults: install
	$(BIN)/python -m tests.faults $(ONLY) $(OPTIONS)

# Pins the newest versions that pyproject.toml allows.
pins:
	rm -rf .venv
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable '.[dev]'
	$(BIN)/pip freeze --exclude-editable > constraints.txt
