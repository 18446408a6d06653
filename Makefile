PYTHON ?= python3
CORES ?= all
BIN := $(CURDIR)/.venv/bin
READY := .venv/.ready
# Two processes already fill two cores, and threads for linear algebra only slow them down.
PYTEST := OPENBLAS_NUM_THREADS=1 "$(BIN)/pytest" --numprocesses 2 --dist loadfile
export PATH := $(BIN):$(PATH)

.PHONY: paper setup smoke quick test lint docs pictures bench scores inference explanations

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

quick: $(READY)
	$(PYTEST) -m "not slow"

test: $(READY)
	$(PYTEST)

lint: $(READY)
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	"$(BIN)/mypy"
	"$(BIN)/snakefmt" --check Snakefile workflow
	"$(BIN)/snakemake" --lint

docs: $(READY)
	"$(BIN)/sphinx-build" --quiet --fresh-env --fail-on-warning docs site
	@echo "The manual is at site/index.html."

# The tutorial's own code draws them, when its test runs it.
pictures: $(READY)
	mkdir -p site
	"$(BIN)/pytest" --quiet --basetemp site/.tutorial tests/docs/test_pages.py -k tutorial.md
	cp site/.tutorial/*0/examples/*.png docs/images/

bench: $(READY)
	"$(BIN)/python" -m benchmarks.speed

scores: $(READY)
	"$(BIN)/python" -m benchmarks.scores

inference: $(READY)
	"$(BIN)/python" -m benchmarks.inference

explanations: $(READY)
	"$(BIN)/python" -m benchmarks.explanations
