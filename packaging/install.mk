# Installing, and the packages. Included by the Makefile.

.PHONY: install uninstall dist portable drop-in solver-folder notices

NOTICES := THIRD-PARTY-NOTICES.txt
DIST := corelax-$(VERSION)-$(PLATFORM)
DOCUMENTS = $(DESTDIR)$(PREFIX)/share/doc/corelax
# The folder of the program and the libraries that are installed.
FROM := $(BUILD)

# The system's own directories need no run-time search path; anywhere else, programs would not start without one.
RPATH = $(if $(filter /usr /usr/,$(PREFIX)),, -Wl,-rpath,$${libdir})
FILL_IN = sed -e 's|@VERSION@|$(VERSION)|' -e 's|@RPATH@|$(RPATH)|' \
  -e "s|@SYSTEM_LIBRARIES@|$$(cat $(FROM)/lib/system-libraries)|" \
  -e "s|@LIBDIR_TO_INCLUDEDIR@|$$(realpath -ms --relative-to="$(LIBDIR)" "$(PREFIX)/include")|"

install: $(FROM)/lib/libcorelax.a
	install -D -m 755 -t "$(DESTDIR)$(PREFIX)/bin" $(FROM)/corelax
	install -D -m 644 -t "$(DESTDIR)$(PREFIX)/include" include/*.h bindings/cpp/corelax.hpp
	install -D -m 644 -t "$(DESTDIR)$(PREFIX)/include/corelax" bindings/cpp/corelax/*.hpp
	install -D -m 644 -t "$(DOCUMENTS)" LICENSE $(NOTICES) README.md
	install -D -m 644 -t "$(DOCUMENTS)/docs" docs/*.*
	install -D -m 644 -t "$(DOCUMENTS)/examples" examples/*.*
	install -D -m 644 -t "$(DESTDIR)$(LIBDIR)" $(FROM)/lib/*.a
	install -m 755 $(FROM)/lib/libcorelax.so.$(VERSION) "$(DESTDIR)$(LIBDIR)"
	cp -Pf $(FROM)/lib/libcorelax.so $(FROM)/lib/libcorelax.so.0 "$(DESTDIR)$(LIBDIR)"
	install -D -m 644 -t "$(DESTDIR)$(LIBDIR)/cmake/corelax" packaging/corelax-targets.cmake
	for file in pkgconfig/corelax.pc cmake/corelax/corelax-config.cmake cmake/corelax/corelax-config-version.cmake; do \
	  $(FILL_IN) packaging/$${file##*/}.in | install -D -m 644 /dev/stdin "$(DESTDIR)$(LIBDIR)/$$file" || exit; \
	done

uninstall:
	rm -f $(patsubst %,"$(DESTDIR)$(PREFIX)/%",bin/corelax include/corelax.hpp $(wildcard include/*.h))
	rm -f $(patsubst %,"$(DESTDIR)$(LIBDIR)/%",pkgconfig/corelax.pc libcorelax.a libipasircorelax.a libipamircorelax.a \
	  libcorelax.so libcorelax.so.0 libcorelax.so.$(VERSION))
	rm -rf "$(DESTDIR)$(PREFIX)/include/corelax" "$(DESTDIR)$(LIBDIR)/cmake/corelax" "$(DOCUMENTS)"

portable: $(BUILD)/portable/lib/libcorelax.a

$(BUILD)/portable/lib/libcorelax.a: $(SOURCES) packaging/portable.sh packaging/portable.txt packaging/zig-cc.sh
	CARGO="$(CARGO)" PYTHON="$(PYTHON)" sh packaging/portable.sh $(TARGET) $(PROFILE) $(BUILD)/portable $(VERSION)

dist: $(SHIPPED)/lib/libcorelax.a
	rm -rf $(BUILD)/dist
	$(MAKE) install PROFILE=$(PROFILE) FROM=$(SHIPPED) DESTDIR=$(BUILD)/dist PREFIX=/$(DIST) LIBDIR=/$(DIST)/lib
	tar -C $(BUILD)/dist --owner=0 --group=0 -czf $(BUILD)/$(DIST).tar.gz $(DIST)
	@echo $(BUILD)/$(DIST).tar.gz

# For packaging/corelax/makefile.
drop-in: all
	install -m 644 -t "$(DESTDIR)" $(LIBRARIES)/libipasircorelax.a $(LIBRARIES)/libipamircorelax.a
	install -C -m 644 $(LIBRARIES)/system-libraries "$(DESTDIR)/LIBS"

solver-folder:
	rm -rf $(BUILD)/solver-folder
	install -D -m 644 -t $(BUILD)/solver-folder/corelax packaging/corelax/makefile packaging/corelax/LIBS LICENSE $(NOTICES)
	tar --owner=0 --group=0 -czf $(BUILD)/solver-folder/corelax/corelax.tar.gz $(FILES)
	@echo $(BUILD)/solver-folder/corelax

notices:
	$(PYTHON) -B packaging/notices.py $(NOTICES) corelax
