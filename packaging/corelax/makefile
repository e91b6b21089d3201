# Corelax as a solver of the IPASIR repository (in `sat/`) and of the IPAMIR one (in `maxsat/`). The folder's name must
# stay `corelax`, which is the solver's signature. Building needs Rust and a C++ compiler.

PROFILE ?= release
# The sources: the archive in this folder, or else the checkout that this folder lies in or is a link into.
CORELAX ?= $(if $(wildcard corelax.tar.gz),source,$(dir $(realpath makefile))../..)

.PHONY: all clean

all: $(CORELAX)/Makefile
	$(MAKE) -C $(CORELAX) drop-in PROFILE=$(PROFILE) DESTDIR="$(CURDIR)"

source/Makefile: corelax.tar.gz
	mkdir -p source
	tar -xmzf $< -C source

clean:
	rm -rf source libipasircorelax.a libipamircorelax.a
