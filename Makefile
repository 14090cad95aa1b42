PYTHON ?= python3
BIN := .venv/bin
PYTEST := $(BIN)/pytest --numprocesses auto --dist worksteal

.PHONY: run check test lint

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

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/run.stamp: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	@touch $@

.venv/dev.stamp: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	@touch $@ .venv/run.stamp

node_modules/.stamp: package-lock.json
	npm ci --silent
	@touch $@
