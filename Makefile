# Every target sets up what it needs in VENV. PYTHON picks the interpreter for a new one.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

DEMO_FILES := mrbayes/consensus.con.tre beast/summary.tree made/prophyle.nw

.PHONY: demo test bench ete4 compatibility

demo: $(VENV)/has-all
	cd compat_fixtures && $(abspath $(BIN))/nwka roundtrip $(DEMO_FILES)

test: $(VENV)/has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/pytest -q -n auto

# ETE4 is measured where it compiles.
bench: $(VENV)/has-bench
	-$(MAKE) $(VENV)/has-ete4
	$(BIN)/python -m benchmarks.run $(ARGS)

# ETE4 is compiled from source. Its tests are skipped until this has been run.
ete4: $(VENV)/has-ete4

compatibility: $(VENV)/has-all $(VENV)/has-ete4 $(VENV)/has-skbio
	sed '/^| file /,$$d' docs/reference/libraries.md > $(VENV)/libraries.md
	cd compat_fixtures && $(abspath $(BIN))/nwka roundtrip */ --markdown >> $(abspath $(VENV))/libraries.md
	mv $(VENV)/libraries.md docs/reference/libraries.md

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

# pip compiles what it installs, but not an editable package.
$(VENV)/has-%: pyproject.toml | $(BIN)/python
	$(BIN)/pip install -q -e ".[$*]"
	$(BIN)/python -m compileall -q nwka_bridge
	touch $@
