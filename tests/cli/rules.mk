include cli/table/objects.mk

$(patsubst %.c,$(BUILD)/%,$(wildcard tests/cli/test_*.c)): $(DATA_TABLE_OBJECTS)
$(BUILD)/tests/cli/test_numbers: $(call objects,cli/digits.c)

TEST_COMMANDS += "$(PYTEST) tests/cli"
TEST_NEEDS += $(BUILD)/nufht

.PHONY: test-command
test-command: $(BUILD)/nufht python-test-tools ## the command's tests alone
	@BUILD=$(BUILD) tests/run "$(PYTEST) tests/cli"
