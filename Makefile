# `install` puts the command on this machine. Each other target makes .venv and installs what it needs there.
PYTHON ?= python3
PREFIX ?= /opt/mailbot
BINDIR ?= /usr/local/bin
BIN := .venv/bin
CHECK_PYTHON = $(PYTHON) -c 'import sys; sys.exit("mailbot needs Python 3.11 or later: make PYTHON=python3.11" if sys.version_info < (3, 11) else 0)'

# Else each of the many processes that the tests start compiles the package again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: boot demo install test lint bench soak bench-uploads

demo: .venv/demo.installed
	$(BIN)/mailbot demo $(FILES) $(if $(SERVE),--serve)

# The umask lets the service's user read it all. Making the venv again mends it after an upgrade of Python.
install:
	@$(CHECK_PYTHON)
	@umask 022; mkdir -p "$(PREFIX)" "$(BINDIR)" 2>/dev/null; test -w "$(PREFIX)" -a -w "$(BINDIR)" || { echo "Cannot write to $(PREFIX) and $(BINDIR). Run: sudo make install" >&2; exit 1; }
	@$(PYTHON) -c 'import ensurepip' 2>/dev/null || { apt-get update -qq && apt-get install -qq -y python3-venv; }
	umask 022; $(PYTHON) -m venv "$(PREFIX)"
	umask 022; "$(PREFIX)/bin/pip" install --quiet --disable-pip-version-check '.$(if $(EXTRAS),[$(EXTRAS)])'
	ln -sf "$(PREFIX)/bin/mailbot" "$(BINDIR)/mailbot"
	@echo "Installed. Next: mailbot init. After an upgrade: sudo mailbot install"

# More workers than a small machine has cores, since many tests wait for a server.
test: .venv/dev.installed
	$(BIN)/pytest -q -n 4 --dist worksteal -rs

lint: .venv/dev.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/dev.installed
	$(BIN)/python -m benchmarks.speed $(NAMES)

bench-uploads: .venv/dev.installed
	$(BIN)/python -m benchmarks.uploads

soak: .venv/dev.installed
	$(BIN)/python -m benchmarks.soak

# Needs root, debootstrap and QEMU; docs/operating.md says more.
ARCH ?= amd64
BOOT_FOLDER ?= build/boot
boot: .venv/dev.installed
	tests/boot/image.sh "$(BOOT_FOLDER)/$(ARCH)" $(ARCH)
	$(BIN)/python -m tests.boot "$(BOOT_FOLDER)/$(ARCH)" $(ARCH)

.venv/%.installed: pyproject.toml
	@$(CHECK_PYTHON)
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check $(PIP_OPTIONS) --editable '.[$*]'
	touch $@
