PYTHON ?= python3
BIN := .venv/bin

.PHONY: report test benchmark

report: .venv/installed
	@for book in books/*/[0-9]*.beancount; do \
		echo "bean-check $$book"; $(BIN)/bean-check "$$book" || exit 1; \
	done
	$(BIN)/paygo statements sweden
	$(BIN)/paygo statements sweden-2018

test: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pytest

benchmark: .venv/installed-dev
	@for script in benchmarks/bench_*.py; do $(BIN)/python "$$script" || exit 1; done

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[fava]"
	@touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	@touch $@ .venv/installed
