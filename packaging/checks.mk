# Tests and linters. Included by the Makefile.

.PHONY: test test-tools test-rust test-c test-cpp test-java test-packaging lint format

# Most tests use one core, so the packages are tested beside the rest. Their output comes last.
test: test-tools all
	@$(MAKE) --no-print-directory test-java test-packaging >$(BUILD)/packaging.log 2>&1 & packaging=$$!; \
	  $(MAKE) --no-print-directory CARGO_TARGETS="$(CARGO_TARGETS)" test-rust test-c test-cpp test-proofs test-python; \
	  status=$$?; wait $$packaging || status=1; cat $(BUILD)/packaging.log; exit $$status
	@echo "All tests passed."

test-tools:
	@sh packaging/check-tools.sh

# Built together with the Rust tests, the library is compiled once rather than once for each set of features.
test: CARGO_TARGETS = --lib --bins --tests

test-rust: all
	sh packaging/toolchain.sh $(CARGO) test $(CARGO_FLAGS)

PROGRAMS := $(BUILD)/programs
LINK = -L$(LIBRARIES) -Wl,-rpath,$(LIBRARIES) -lcorelax -lm -pthread
C_TESTS := $(patsubst %.c,$(PROGRAMS)/%,$(wildcard capi-tests/*.c))
VALGRIND = valgrind --quiet --error-exitcode=1 --leak-check=full --fair-sched=yes

$(PROGRAMS)/%: %.c capi-tests/check.h $(HEADERS) | $(LIBRARIES)/libcorelax.a
	mkdir -p $(@D)
	$(CC) -std=c11 -g $(WARNINGS) -Iinclude $< $(LINK) -o $@

$(PROGRAMS)/%.o: %.cpp bindings/cpp/tests/check.hpp $(HEADERS)
	mkdir -p $(@D)
	$(CXX) -std=c++17 -g $(WARNINGS) -Iinclude -Ibindings/cpp -c $< -o $@

# Several source files, which all include the header.
$(PROGRAMS)/cpp-tests: $(patsubst %.cpp,$(PROGRAMS)/%.o,$(wildcard bindings/cpp/tests/*.cpp)) | $(LIBRARIES)/libcorelax.a
	$(CXX) $^ $(LINK) -o $@

# Fails, and names them, if the files call fewer than all of the functions whose prefix matches.
require_calls = @nm --undefined-only --just-symbols $(2) >$(PROGRAMS)/$@.calls; \
  if grep -E '^($(1))_' packaging/exported-symbols.txt | grep -vxFf $(PROGRAMS)/$@.calls; \
  then echo "$@: the functions above are never called"; exit 1; fi

test-c: all $(C_TESTS)
	$(call require_calls,corelax|ipamir|ipasir,$(C_TESTS))
	cd $(PROGRAMS) && for test in $(C_TESTS); do $$test && $(VALGRIND) $$test >/dev/null || exit; done

test-cpp: all $(PROGRAMS)/cpp-tests
	$(call require_calls,corelax,$(PROGRAMS)/cpp-tests)
	cd $(PROGRAMS) && $(VALGRIND) ./cpp-tests

test-java: $(JNI_LIBRARY)
	mkdir -p $(PROGRAMS)
	$(call require_calls,corelax,$(JNI_OBJECTS))
	$(MAVEN_BUILD) package
	touch $(JAR)

# Installs into a temporary prefix, and builds the examples, the manual's samples and other clients against it.
test-packaging: all $(JAR)
	CORELAX_BUILD=$(BUILD) CORELAX_PROFILE=$(PROFILE) $(PYTHON) -B -m unittest discover -v -s packaging/tests $(ONLY:%=-k %)

FILES = $(wildcard $(shell git ls-files --cached --others --exclude-standard))
FORMATTED = $(filter-out include/corelax.h,$(filter %.c %.h %.cpp %.hpp %.java,$(FILES)))
LINTERS := $(TARGET)/linters/bin
INCLUDES = -Iinclude -Ibindings/cpp -isystem "$(JDK)/include" -isystem "$(JDK)/include/linux"
# Clippy and rustdoc link nothing, so build scripts need not spend minutes on compiling CaDiCaL for them.
WITHOUT_CXX = CXX=true AR=true

$(LINTERS)/ruff: packaging/linters.txt
	$(PYTHON) -m venv $(TARGET)/linters
	$(LINTERS)/pip install --quiet --disable-pip-version-check --requirement $<
	touch $@

lint: $(LINTERS)/ruff
	for manifest in $(filter %Cargo.toml,$(FILES)); do $(CARGO) fmt --check --manifest-path $$manifest || exit; done
	$(WITHOUT_CXX) $(CARGO) clippy $(CARGO_FLAGS) --all-targets -- -D warnings
	$(WITHOUT_CXX) RUSTDOCFLAGS="-D warnings" $(CARGO) doc $(CARGO_FLAGS) --no-deps --lib
	$(CHECK_HEADER)
	$(PYTHON) -B packaging/notices.py --check $(NOTICES) corelax
	$(LINTERS)/clang-format --dry-run --Werror $(FORMATTED)
	$(CC) -std=c11 -fsyntax-only $(WARNINGS) $(INCLUDES) $(filter %.c,$(FILES))
	$(CXX) -std=c++17 -fsyntax-only $(WARNINGS) $(INCLUDES) $(filter %.cpp,$(FILES))
	javac --release 11 -Xlint:all -Xdoclint:all/protected,-missing -Werror -d $(TARGET)/linters/classes \
	  $(filter-out bindings/java/src/test/%,$(filter %.java,$(FILES)))
	$(LINTERS)/shellcheck .ci/run $(filter %.sh,$(FILES))
	$(LINTERS)/ruff format --check --no-cache
	$(LINTERS)/ruff check --no-cache
	$(LINTERS)/mypy --cache-dir $(TARGET)/linters/mypy

format: $(LINTERS)/ruff
	for manifest in $(filter %Cargo.toml,$(FILES)); do $(CARGO) fmt --manifest-path $$manifest || exit; done
	$(LINTERS)/clang-format -i $(FORMATTED)
	$(LINTERS)/ruff format --no-cache
