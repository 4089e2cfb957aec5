VENV ?= .venv
PYTHON := $(VENV)/bin/python
INSTALLED := $(VENV)/.installed

.PHONY: install java demo test test-quick lint benchmark

demo: install java
	$(VENV)/bin/crossnym demo --out out/demo

test: install java
	$(PYTHON) -m pytest --numprocesses 2 --dist loadfile $(PYTEST_OPTIONS)

# Every test that needs no Spark.
test-quick: install
	$(PYTHON) -m pytest --quick --numprocesses 2 --dist worksteal $(PYTEST_OPTIONS)

lint: install
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy
	$(VENV)/bin/lint-imports

benchmark: install java
	$(PYTHON) -m benchmarks.speed

install: $(INSTALLED)

# Prints the one command that installs Java, if it is missing or too old.
java: install
	@$(PYTHON) -c 'import sys; sys.excepthook = lambda _, error, __: print(error, file=sys.stderr); \
		from crossnym.engine.session import check_java; check_java()'

$(INSTALLED): pyproject.toml
	@python3 -c 'import sys; sys.exit(sys.version_info < (3, 11) and "crossnym needs python3 to be 3.11 or later.")'
	test -x $(PYTHON) || python3 -m venv $(VENV)
	$(PYTHON) -m pip install --quiet --editable '.[dev,ja,ru]'
	touch $@

-include cluster/targets.mk
