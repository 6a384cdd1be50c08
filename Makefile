PYTHON ?= python3
BIN := .venv/bin
PORT ?= 5000

.PHONY: report serve docs test benchmark

report: .venv/installed
	@$(BIN)/python -m paygo_reports.real_systems report build

# The real systems, or else the file that BOOK names.
serve: .venv/installed
ifdef BOOK
	$(BIN)/fava --host 127.0.0.1 --port $(PORT) "$(BOOK)"
else
	@$(BIN)/python -m paygo_reports.real_systems serve --port $(PORT)
endif

# The manual as a site with search. The variable hides the notice that its theme is being retired.
docs: .venv/installed-docs
	@NO_MKDOCS_2_WARNING=1 $(BIN)/mkdocs build
	@echo "Open build/manual/index.html in a browser."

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

.venv/installed-docs: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[docs]"
	@touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	@touch $@ .venv/installed .venv/installed-docs
