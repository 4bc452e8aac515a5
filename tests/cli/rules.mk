include cli/table/objects.mk

$(patsubst %.c,$(BUILD)/%,$(wildcard tests/cli/test_*.c)): $(DATA_TABLE_OBJECTS)

TEST_COMMANDS += $(foreach test,$(wildcard tests/cli/test_*.py),"$(PYTHON) -B $(test)")
TEST_NEEDS += $(BUILD)/nufht
