# The Python package. Included by the Makefile.

.PHONY: python-module test-python python-notices lint-python-notices wheel check-wheel

# Cargo picks the features of shared crates by the packages that are selected. If every call in a run selects the same
# ones, the library is compiled once.
CARGO_FLAGS += $(if $(filter test test-% lint,$(MAKECMDGOALS)),--workspace)

PYTHON_PACKAGE := $(BUILD)/python
PYTHON_TESTERS := $(TARGET)/python-testers
PYTHON_BUILDERS := $(TARGET)/python-builders
PYTHON_NOTICES := bindings/python/THIRD-PARTY-NOTICES.txt
WHEELS := $(TARGET)/wheels

$(PYTHON_TESTERS)/installed: bindings/python/tests/requirements.txt
$(PYTHON_BUILDERS)/installed: bindings/python/builders.txt
$(PYTHON_TESTERS)/installed $(PYTHON_BUILDERS)/installed:
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/pip install --quiet --disable-pip-version-check --no-compile $(^:%=--requirement %)
	touch $@

# The package as a wheel holds it, for PYTHONPATH.
python-module:
	sh packaging/toolchain.sh $(CARGO) build $(filter-out --workspace,$(CARGO_FLAGS)) --workspace $(CARGO_TARGETS)
	rm -rf $(PYTHON_PACKAGE)
	mkdir -p $(PYTHON_PACKAGE)
	cp -R bindings/python/corelax $(PYTHON_PACKAGE)
	ln $(BUILD)/libcorelax_python.so $(PYTHON_PACKAGE)/corelax/_native.abi3.so

test-python: python-module $(PYTHON_TESTERS)/installed $(VERIPB)
	VERIPB="$(VERIPB)" PYTHONPATH=$(PYTHON_PACKAGE) \
	  $(PYTHON_TESTERS)/bin/python -m unittest discover -v -s bindings/python/tests $(ONLY:%=-k %)

notices: python-notices
python-notices:
	$(PYTHON) -B packaging/notices.py $(PYTHON_NOTICES) corelax-python

# Ruff and mypy find the package through their own configurations.
lint: lint-python-notices
lint-python-notices:
	$(PYTHON) -B packaging/notices.py --check $(PYTHON_NOTICES) corelax-python

# For glibc 2.17 and later. Optimising across crates gains a few percent, and takes too long for a build from source.
wheel: export CARGO_PROFILE_RELEASE_LTO = fat
wheel: export CARGO_PROFILE_RELEASE_CODEGEN_UNITS = 1
wheel: $(PYTHON_BUILDERS)/installed
	rm -rf $(WHEELS)
	zig=$$(PYTHON="$(PYTHON)" sh packaging/zig.sh "$(abspath $(TARGET))") && PATH="$${zig%/*}:$$PATH" \
	  $(PYTHON_BUILDERS)/bin/maturin build --release --zig --compatibility manylinux2014 \
	  --target-dir "$(TARGET)/portable-wheel" --out $(WHEELS)

# Too slow for `make test`: it makes two release builds, one of them from the last commit.
check-wheel: wheel
	CORELAX_WHEELS=$(WHEELS) $(PYTHON_BUILDERS)/bin/python -B -m unittest discover -v -s bindings/python/tests \
	  -p check_wheel.py $(ONLY:%=-k %)
