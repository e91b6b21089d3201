# make            the program and the libraries        make test     every test
# make install    to PREFIX, under DESTDIR             make lint     every linter
# make dist       a relocatable archive of the same    make header   regenerates include/corelax.h
# make jar        the Java binding                     make format   formats Rust, C, C++ and Java

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
CARGO ?= cargo
CARGO_TARGET_DIR ?= target
PYTHON ?= python3
MAVEN ?= mvn --batch-mode --no-transfer-progress

# Tests use the dev profile, in which the solver checks its invariants.
PROFILE ?= $(if $(filter test test-% lint,$(MAKECMDGOALS)),dev,release)
PROFILE := $(PROFILE)

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
PLATFORM := linux-$(shell uname -m)
# Make cannot take a space in a path. Building and installing work with a relative one too.
TARGET := $(if $(word 2,$(CURDIR)),$(CARGO_TARGET_DIR),$(abspath $(CARGO_TARGET_DIR)))
BUILD := $(TARGET)/$(patsubst dev,debug,$(PROFILE))
LIBRARIES := $(BUILD)/lib
JNI_LIBRARY := $(BUILD)/jni/$(PLATFORM)/libcorelax_jni.so
JNI_OBJECTS := $(patsubst bindings/java/src/main/c/%.c,$(BUILD)/jni-objects/%.o,$(wildcard bindings/java/src/main/c/*.c))
JAR := $(BUILD)/java/corelax-$(VERSION).jar
DIST := corelax-$(VERSION)-$(PLATFORM)

HEADERS := $(wildcard include/*.h bindings/cpp/*.hpp bindings/cpp/corelax/*.hpp)
SYSTEM_LIBRARIES := -lstdc++ -lm -lpthread -ldl
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Werror
JDK = $(or $(JAVA_HOME),$(shell dirname "$$(dirname "$$(readlink -f "$$(command -v javac)")")"))
CARGO_FLAGS = --locked --profile $(PROFILE) --target-dir "$(TARGET)"

.PHONY: all install dist jar jni header
.DELETE_ON_ERROR:
# Cargo, which does most of the work, is parallel by itself.
.NOTPARALLEL:

all: $(LIBRARIES)/libcorelax.a

# Cargo runs only if a source is newer, so that `make && sudo make install` does not need it as root.
$(LIBRARIES)/libcorelax.a: $(shell find src -type f) build.rs Cargo.toml Cargo.lock packaging/libraries.sh \
                           packaging/exported-symbols.txt
	$(CARGO) build $(CARGO_FLAGS) $(CARGO_TARGETS)
	sh packaging/libraries.sh $(BUILD)/libcorelax.a $(LIBRARIES) $(VERSION)

# The system's own directories need no run-time search path; anywhere else, programs would not start without one.
RPATH = $(if $(filter /usr /usr/,$(PREFIX)),, -Wl,-rpath,$${libdir})
FILL_IN = sed -e 's|@VERSION@|$(VERSION)|' -e 's|@RPATH@|$(RPATH)|' \
  -e "s|@LIBDIR_TO_INCLUDEDIR@|$$(realpath -ms --relative-to="$(LIBDIR)" "$(PREFIX)/include")|"

install: all
	install -D -m 755 -t "$(DESTDIR)$(PREFIX)/bin" $(BUILD)/corelax
	install -D -m 644 -t "$(DESTDIR)$(PREFIX)/include" include/*.h bindings/cpp/corelax.hpp
	install -D -m 644 -t "$(DESTDIR)$(PREFIX)/include/corelax" bindings/cpp/corelax/*.hpp
	install -D -m 644 -t "$(DESTDIR)$(PREFIX)/share/doc/corelax" LICENSE README.md
	install -D -m 644 -t "$(DESTDIR)$(PREFIX)/share/doc/corelax/docs" docs/*.*
	install -D -m 644 -t "$(DESTDIR)$(LIBDIR)" $(LIBRARIES)/*.a
	install -m 755 $(LIBRARIES)/libcorelax.so.$(VERSION) "$(DESTDIR)$(LIBDIR)"
	cp -Pf $(LIBRARIES)/libcorelax.so $(LIBRARIES)/libcorelax.so.0 "$(DESTDIR)$(LIBDIR)"
	install -D -m 644 -t "$(DESTDIR)$(LIBDIR)/cmake/corelax" packaging/corelax-targets.cmake
	for file in pkgconfig/corelax.pc cmake/corelax/corelax-config.cmake cmake/corelax/corelax-config-version.cmake; do \
	  $(FILL_IN) packaging/$${file##*/}.in | install -D -m 644 /dev/stdin "$(DESTDIR)$(LIBDIR)/$$file" || exit; \
	done

dist: all
	rm -rf $(BUILD)/dist
	$(MAKE) install PROFILE=$(PROFILE) DESTDIR=$(BUILD)/dist PREFIX=/$(DIST) LIBDIR=/$(DIST)/lib
	tar -C $(BUILD)/dist --owner=0 --group=0 -czf $(BUILD)/$(DIST).tar.gz $(DIST)
	@echo $(BUILD)/$(DIST).tar.gz

MAVEN_BUILD = $(MAVEN) --file bindings/java -Dcorelax.profile=$(PROFILE) -Dcorelax.target=$(TARGET)

jar: $(JAR)
	@echo $(JAR)

$(JAR): $(JNI_LIBRARY) bindings/java/pom.xml $(shell find bindings/java/src/main -name '*.java')
	$(MAVEN_BUILD) --quiet -Dmaven.test.skip package
	touch $@

jni: $(JNI_LIBRARY)

$(BUILD)/jni-objects/%.o: bindings/java/src/main/c/%.c bindings/java/src/main/c/marshal.h include/corelax.h
	mkdir -p $(@D)
	$(CC) -std=c11 -O2 -fPIC -fvisibility=hidden $(filter-out -Werror,$(WARNINGS)) $(CFLAGS) -Iinclude \
	  -isystem "$(JDK)/include" -isystem "$(JDK)/include/linux" -c $< -o $@

# Never unloaded, because threads that have solved may still hold its thread-local destructors.
$(JNI_LIBRARY): $(JNI_OBJECTS) $(LIBRARIES)/libcorelax.a
	mkdir -p $(@D)
	$(CC) -shared $(LDFLAGS) -Wl,--exclude-libs,ALL,--gc-sections,-z,defs,-z,nodelete,--strip-debug $^ \
	  $(SYSTEM_LIBRARIES) -o $@

CHECK_HEADER = $(CARGO) test --quiet --locked --manifest-path packaging/header/Cargo.toml --target-dir "$(TARGET)/header"

header:
	CORELAX_WRITE_HEADER=1 $(CHECK_HEADER)

include packaging/checks.mk
include benches/bindings/bench.mk
