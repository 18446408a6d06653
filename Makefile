PYTHON ?= python3
CORES ?= all
BIN := $(CURDIR)/.venv/bin
READY := .venv/.ready
export PATH := $(BIN):$(PATH)

.PHONY: paper setup smoke test lint docs bench scores inference explanations

paper: $(READY)
	"$(BIN)/snakemake" --cores $(CORES) --quiet rules reason host
	@"$(BIN)/python" -m matinar.replication.article.closing

setup: $(READY)

# The last step compiles the hot loops once, before parallel jobs would each do so.
$(READY): requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed: make PYTHON=python3.11")'
	test -x .venv/bin/pip || $(PYTHON) -m venv .venv
	.venv/bin/python -m pip install --quiet -r requirements.txt -e .
	.venv/bin/python -m matinar.replication.warm_up
	touch $@

smoke: $(READY)
	"$(BIN)/snakemake" all qmle --cores $(CORES) --configfile config/smoke.yaml

test: $(READY)
	"$(BIN)/pytest" --numprocesses 2 --dist loadfile

lint: $(READY)
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	"$(BIN)/mypy"
	"$(BIN)/snakefmt" --check Snakefile workflow
	"$(BIN)/snakemake" --lint

docs: $(READY)
	"$(BIN)/sphinx-build" --quiet --fresh-env --fail-on-warning docs site
	@echo "The manual is at site/index.html."

bench: $(READY)
	"$(BIN)/python" -m benchmarks.speed

scores: $(READY)
	"$(BIN)/python" -m benchmarks.scores

inference: $(READY)
	"$(BIN)/python" -m benchmarks.inference

explanations: $(READY)
	"$(BIN)/python" -m benchmarks.explanations
