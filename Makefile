# make            the program and the libraries        make test     every test
# make install    to PREFIX, under DESTDIR             make lint     every linter
# make dist       a relocatable archive of the same    make header   regenerates include/corelax.h
# make jar        the Java binding                     make format   formats Rust, C, C++ and Java
# make uninstall  with the variables of install        make notices  regenerates the licence notices

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
CARGO ?= cargo
CARGO_TARGET_DIR ?= target
PYTHON ?= python3
MAVEN ?= mvn --batch-mode --no-transfer-progress

# Tests use the dev profile, in which the solver checks its invariants.
PROFILE ?= $(if $(filter test test-% lint,$(MAKECMDGOALS)),dev,release)
PROFILE := $(PROFILE)
# Whether the archive and the jar are built with Zig for glibc 2.17, rather than for this machine.
PORTABLE ?= $(if $(filter dev,$(PROFILE)),no,yes)

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
PLATFORM := linux-$(shell uname -m)
# Make cannot take a space in a path. Building and installing work with a relative one too.
TARGET := $(if $(word 2,$(CURDIR)),$(CARGO_TARGET_DIR),$(abspath $(CARGO_TARGET_DIR)))
BUILD := $(TARGET)/$(patsubst dev,debug,$(PROFILE))
LIBRARIES := $(BUILD)/lib
SHIPPED := $(BUILD)$(if $(filter yes,$(PORTABLE)),/portable)
JNI_LIBRARY := $(BUILD)/jni/$(PLATFORM)/libcorelax_jni.so
JNI_OBJECTS := $(patsubst bindings/java/src/main/c/%.c,$(SHIPPED)/jni-objects/%.o,$(wildcard bindings/java/src/main/c/*.c))
JAR := $(BUILD)/java/corelax-$(VERSION).jar

HEADERS := $(wildcard include/*.h bindings/cpp/*.hpp bindings/cpp/corelax/*.hpp)
SOURCES := $(shell find src -type f) build.rs Cargo.toml Cargo.lock packaging/libraries.sh packaging/exported-symbols.txt
SYSTEM_LIBRARIES = $$(cat $(LIBRARIES)/system-libraries)
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Werror
JDK = $(or $(JAVA_HOME),$(shell dirname "$$(dirname "$$(readlink -f "$$(command -v javac)")")"))
CARGO_FLAGS = --locked --profile $(PROFILE) --target-dir "$(TARGET)"

.PHONY: all jar jni header FORCE
.DELETE_ON_ERROR:
# Cargo, which does most of the work, is parallel by itself.
.NOTPARALLEL:

all: $(LIBRARIES)/libcorelax.a

# Cargo runs only if a source is newer, so that `make && sudo make install` does not need it as root.
$(LIBRARIES)/libcorelax.a: $(SOURCES)
	sh packaging/toolchain.sh $(CARGO) build $(CARGO_FLAGS) $(CARGO_TARGETS)
	sh packaging/libraries.sh $(BUILD)/libcorelax.a $(LIBRARIES) $(VERSION)

MAVEN_BUILD = $(MAVEN) --file bindings/java -Dcorelax.profile=$(PROFILE) -Dcorelax.target=$(TARGET) \
  -Dcorelax.portable=$(PORTABLE)

jar: $(JAR)
	@echo $(JAR)

$(JAR): $(JNI_LIBRARY) THIRD-PARTY-NOTICES.txt bindings/java/pom.xml $(shell find bindings/java/src/main -name '*.java')
	$(MAVEN_BUILD) --quiet -Dmaven.test.skip package
	touch $@

jni: $(JNI_LIBRARY)

JNI_CC = $(if $(filter yes,$(PORTABLE)),ZIG=$${ZIG:-$$(sh packaging/zig.sh $(TARGET))} packaging/zig-cc.sh,$(CC)) -O2

$(SHIPPED)/jni-objects/%.o: bindings/java/src/main/c/%.c bindings/java/src/main/c/marshal.h include/corelax.h
	mkdir -p $(@D)
	$(JNI_CC) -x c -std=c11 -fPIC -fvisibility=hidden $(filter-out -Werror,$(WARNINGS)) $(CFLAGS) -Iinclude \
	  -isystem "$(JDK)/include" -isystem "$(JDK)/include/linux" -c $< -o $@

# Never unloaded, because threads that have solved may still hold its thread-local destructors.
$(SHIPPED)/libcorelax_jni.so: $(JNI_OBJECTS) $(SHIPPED)/lib/libcorelax.a
	echo '{ global: Java_*; local: *; };' >$@.exports
	$(JNI_CC) -shared $(LDFLAGS) -Wl,--version-script=$@.exports,--gc-sections,-z,defs,-z,nodelete $^ \
	  $$(cat $(SHIPPED)/lib/system-libraries) -o $@

# Compared every time, since PORTABLE may have changed.
$(JNI_LIBRARY): $(SHIPPED)/libcorelax_jni.so FORCE
	@install -C -D $< $@

CHECK_HEADER = $(CARGO) test --quiet --locked --manifest-path packaging/header/Cargo.toml --target-dir "$(TARGET)/header"

header:
	CORELAX_WRITE_HEADER=1 $(CHECK_HEADER)

include packaging/install.mk
include packaging/checks.mk
include benches/bindings/bench.mk
include tests/proofs/proofs.mk
include bindings/python/python.mk
