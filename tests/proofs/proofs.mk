# The tests that need the proof checker. Included by the Makefile.

.PHONY: test-proofs

VERIPB ?= $(TARGET)/checker/bin/veripb

# The tests' proofs are small, so the checker is built for a short build and not for speed.
$(TARGET)/checker/bin/veripb:
	CARGO_PROFILE_DEV_DEBUG=false $(CARGO) install --quiet --locked --debug --version 3.0.2 --root "$(TARGET)/checker" veripb

test-proofs: $(VERIPB)
	VERIPB="$(VERIPB)" $(CARGO) test $(CARGO_FLAGS) --test proofs --test cli -- --ignored
	VERIPB="$(VERIPB)" $(CARGO) test $(CARGO_FLAGS) --test model_based certified -- --ignored
