# Regression checks; see docs/regressions.md.

GATE = $(BUILD)/bin/tgbench gate configs/gate.yaml tests/compare/gate.json

.PHONY: gate gate-update error-rates
gate: all ## check work counters and instruction counts against the committed baseline
	@$(GATE) $(GATE_FLAGS)

gate-update: all ## renew that baseline
	@$(GATE) --update

error-rates: all $(BUILD)/tests/compare/tool_slowed ## measure how often the comparisons are wrong
	@rm -rf $(BUILD)/error-rates
	@tests/compare/error-rates $(BUILD) $(BUILD)/error-rates
