PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
RIVALS = .venv-rivals

.PHONY: demo test lint bench docs pictures browser

demo: $(VENV)/installed
	cd sample_baskets && for line in "compute basket.yaml" "split AAPL 2:1 --dry-run" "compute market-cap.yaml" "compute cpi.yaml"; \
	do printf '\n$$ indexcalc %s\n' "$$line"; "$(abspath $(BIN))/indexcalc" $$line || exit 1; done

test: $(VENV)/installed-test
	$(BIN)/pytest -q

lint: $(VENV)/installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# ONLY names some of the benchmarks, as in: make bench ONLY="quarterly ticks"
bench: $(VENV)/installed $(RIVALS)/installed
	$(BIN)/python benchmarks/run.py --rivals $(RIVALS)/bin/python $(ONLY)

# Rewrites the output of the examples in the docs. Read the diff before you commit it.
docs: $(VENV)/installed-test
	INDEXCALC_REWRITE_DOCS=1 $(BIN)/pytest -q tests/test_docs.py

# Needs Chromium or Chrome on PATH.
pictures: $(VENV)/installed
	$(BIN)/python docs/make_pictures.py

# Prints factsheets to PDF, and lays them out for a phone. Needs that browser, and pdftotext.
browser: $(VENV)/installed-test
	$(BIN)/pytest -q tests/render/in_browser.py

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e .
	touch $@

$(VENV)/installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e ".[$*]"
	touch $@

$(RIVALS)/installed:
	$(PYTHON) -m venv $(RIVALS)
	$(RIVALS)/bin/python -m pip install -q pandas polars duckdb pyspark bt vectorbt pyindexnum -e .
	touch $@
