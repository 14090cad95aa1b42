BIN := .venv/bin
NEW_ENOUGH := -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null
PYTHON ?= $(shell for each in python3 python3.14 python3.13 python3.12 python3.11 python; do \
	$$each $(NEW_ENOUGH) && echo $$each && exit; done; echo python3)
# A .venv is made again if its Python is too old or gone, or if it was left without pip.
NEW_VENV := $(shell $(BIN)/python $(NEW_ENOUGH) && $(BIN)/python -c 'import pip' 2>/dev/null || echo venv)
PYTEST := $(BIN)/pytest --numprocesses auto --dist worksteal

.PHONY: run check test lint venv

run: .venv/run.stamp
	$(BIN)/lateralize serve $(ARGS)

check: lint
	$(PYTEST) -q -m "not slow" $(ARGS)

# Recordings of real audio come last, on a quiet machine. Status 5: ARGS chose no such test.
test: .venv/dev.stamp
	$(PYTEST) -m "not alone" $(ARGS) || [ $$? = 5 -a -n '$(ARGS)' ]
	$(BIN)/pytest -m alone $(ARGS) || [ $$? = 5 -a -n '$(ARGS)' ]

lint: .venv/dev.stamp node_modules/.stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-logo
	$(BIN)/mypy
	npm run --silent lint

venv:
	@$(PYTHON) $(NEW_ENOUGH) || { \
		echo "Lateralize needs Python 3.11 or newer, but $(PYTHON) is $$($(PYTHON) -V 2>/dev/null || echo missing)."; \
		echo "Install one, and run make again. If it is not on the PATH: make PYTHON=/path/to/python3"; \
		exit 1; } >&2
	$(PYTHON) -m venv --clear .venv

.venv/run.stamp: pyproject.toml $(NEW_VENV)
	$(BIN)/python -m pip install --quiet --editable .
	@touch $@

.venv/dev.stamp: pyproject.toml $(NEW_VENV)
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	@touch $@ .venv/run.stamp

node_modules/.stamp: package-lock.json
	npm ci --silent
	@touch $@
