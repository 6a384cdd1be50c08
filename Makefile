PYTHON ?= python3
BIN := .venv/bin
BOOK ?= $(lastword $(sort $(wildcard books/sweden/[0-9]*.beancount)))
PORT ?= 5000

.PHONY: report serve test benchmark

report: .venv/installed
	@for book in books/*/[0-9]*.beancount; do \
		echo "bean-check $$book"; $(BIN)/bean-check "$$book" || exit 1; \
	done
	$(BIN)/paygo statements sweden
	$(BIN)/paygo statements sweden-2018
	$(BIN)/paygo report sweden -o build/sweden.html
	$(BIN)/paygo report sweden-2018 -o build/sweden-2018.html
	@echo "The latest Swedish report is $(CURDIR)/build/sweden-2018.html"

serve: .venv/installed
	$(BIN)/fava --host 127.0.0.1 --port $(PORT) "$(BOOK)"

# A test that lacks Chromium, pdftotext or a Japanese font is listed last, as NOT TESTED.
test: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pytest --numprocesses=auto --maxprocesses=4

benchmark: .venv/installed-dev
	@for script in benchmarks/bench_*.py; do $(BIN)/python "$$script" || exit 1; done

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[fava,pdf]"
	@touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	@touch $@ .venv/installed
