PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt

# The tests start hundreds of processes, which would each compile the project anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: install run test lint lint-python lint-js bench drill chromium

install: .venv/.run

run: .venv/.run
	@CADWEB_DATA="$(CURDIR)/.demo" DATABASE_URL= REDIS_URL= \
		exec $(BIN)/cadweb up --demo --traffic --port $(PORT)

test: .venv/.test chromium
	$(BIN)/pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder $(ARGS)

bench: .venv/.test
	$(BIN)/python -m bench $(ARGS)

drill: .venv/.test
	$(BIN)/python -m drill $(ARGS)

lint: lint-python lint-js

lint-python: .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	data=$$(mktemp -d) && trap 'rm -rf "$$data"' EXIT && export CADWEB_DATA="$$data" DATABASE_URL= \
		&& $(BIN)/cadweb check --fail-level WARNING \
		&& $(BIN)/cadweb makemigrations --check --dry-run

lint-js: node_modules/.installed .venv/.run
	data=$$(mktemp -d) && trap 'rm -rf "$$data"' EXIT \
		&& CADWEB_DATA="$$data" DATABASE_URL= $(BIN)/python -m frontend.declarations >api.d.ts
	npm run --silent lint

# Without Chromium the browser tests are skipped, and say how to get it.
chromium:
	@if ! command -v chromium >/dev/null && [ "$$(id -u)" = 0 ] && command -v apt-get >/dev/null; then \
		echo "Installing Chromium for the browser tests..."; \
		apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -qq -y chromium >/dev/null \
			|| echo "Chromium could not be installed."; \
	fi

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("cadweb needs Python 3.11 or newer: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.run: pyproject.toml constraints.txt | $(BIN)/pip
	@echo "Installing cadweb into .venv (a minute or two, the first time)..."
	$(PIP) --editable .
	@touch $@

.venv/.test: .venv/.run
	$(PIP) --editable '.[test]'
	@touch $@

.venv/.lint: .venv/.test
	$(PIP) --editable '.[lint]'
	@touch $@

node_modules/.installed: package.json
	npm install --no-package-lock --no-audit --no-fund
	@touch $@
