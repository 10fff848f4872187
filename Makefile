PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed

# Another backend would keep figures out of the notebooks' outputs.
unexport MPLBACKEND
# The arrays are small, and threads only slow them down.
export OMP_NUM_THREADS := 1
export OPENBLAS_NUM_THREADS := 1

.PHONY: book read lab refresh editions bench coverage lock clean
.PHONY: test lint test-package test-chapters test-site test-editions test-oldest
.NOTPARALLEL:

book: $(READY)
	$(BIN)/jupyter-book build . -q
	@echo "Open _build/html/index.html in a browser."

# For readers: their own copies of the chapters, in my-chapters/.
read: $(READY)
	$(BIN)/python -m tools.read

# For authors: the book's source.
lab: $(READY)
	$(BIN)/jupyter lab --notebook-dir=book book/index.ipynb

# All chapters, or one: make refresh CHAPTER=3
refresh: $(READY)
	$(BIN)/python -m tools.refresh $(CHAPTER)

# The PDF, slides, student edition and in-browser edition, added to the site.
editions: book $(READY)-editions
	$(BIN)/python -m tools.editions

test: lint test-package test-chapters test-site

lint: $(READY)-checks
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

test-package: $(READY)-checks
	$(BIN)/pytest -q -n 2 -m "not site and not editions"

test-chapters: $(READY)
	$(BIN)/pytest -q -n 2 --dist loadfile -W default --nbval --nbval-current-env book

test-site: book $(READY)-checks
	$(BIN)/pytest -q -n 2 -m site tests/site

test-editions: editions $(READY)-checks
	$(BIN)/pytest -q -n 2 --dist loadfile -m editions tests/editions

# The package's tests on the oldest NumPy, SciPy and Matplotlib that it supports.
# Those have no wheels for Python 3.13.
test-oldest:
	$(PYTHON) -m venv .venv-oldest
	.venv-oldest/bin/pip install -q -r tests/requirements-oldest.txt
	.venv-oldest/bin/pytest -q -n 2 $(addprefix --ignore tests/,site project editions tools)

bench: $(READY)
	$(BIN)/python -m tools.bench

# How often the default confidence bounds miss. Rewrites book/appendix/coverage.csv.
coverage: $(READY)
	$(BIN)/python -m tools.coverage

COMPILE := $(BIN)/uv pip compile -q --universal --python-version 3.11 --no-annotate \
	--custom-compile-command "make lock"
# The last step fails if any system would need a compiler.
lock: $(READY)
	$(COMPILE) requirements.in -o requirements.txt
	for part in checks editions; do grep -v '^-e' requirements.txt | \
		$(COMPILE) requirements-$$part.in -c /dev/stdin -o requirements-$$part.txt || exit; done
	for system in windows linux x86_64-apple-darwin aarch64-apple-darwin; do \
		grep -hv '^-e' requirements*.txt | $(BIN)/uv pip compile -q - --only-binary :all: \
		--python-version 3.11 --python-platform $$system >/dev/null || exit; done

clean:
	rm -rf _build

# uv is much the quicker. It does not read pip's settings, so pip takes over if it fails.
PIP := $(BIN)/python -m pip install -q
INSTALL = $(BIN)/uv pip install -q --python $(BIN)/python -r $< || $(PIP) -r $<

# Matplotlib builds its font cache here, so that no chapter prints a notice about it.
$(READY): requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else \
		"Python 3.11 or later is needed. Name one: make PYTHON=python3.13")'
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(PIP) $$(grep '^uv==' $<)
	$(INSTALL)
	$(BIN)/python -c "import matplotlib.pyplot"
	touch $@

$(READY)-%: requirements-%.txt $(READY)
	$(INSTALL)
	touch $@
