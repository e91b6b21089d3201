# The benchmark of the interfaces. Included by the Makefile.

CLIENTS := $(BUILD)/bench-clients

# The very CaDiCaL that is inside Corelax, with its own IPASIR functions.
CADICAL_ALONE = $$(ls -t $(BUILD)/build/cadical-*/out/libccadical.a | head -n 1)

.PHONY: bench-bindings
bench-bindings: $(CLIENTS)/Replay.class
	$(PYTHON) benches bindings --clients $(CLIENTS) --jar $(JAR) $(ARGUMENTS)

$(CLIENTS)/Replay.class: $(wildcard benches/bindings/*.[ch]* benches/bindings/*.java) $(HEADERS) $(JAR)
	mkdir -p $(@D)
	$(CC) -O2 -Iinclude benches/bindings/replay.c $(LINK) -o $(@D)/c
	$(CXX) -O2 -std=c++17 -Iinclude -Ibindings/cpp benches/bindings/replay.cpp $(LINK) -o $(@D)/cpp
	$(CC) -O2 -Iinclude benches/bindings/ipasir.c $(LIBRARIES)/libipasircorelax.a $(SYSTEM_LIBRARIES) -o $(@D)/ipasir
	$(CC) -O2 -Iinclude benches/bindings/ipasir.c $(CADICAL_ALONE) $(SYSTEM_LIBRARIES) -o $(@D)/cadical
	javac -cp $(JAR) -d $(@D) benches/bindings/Replay.java
