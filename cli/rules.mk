include cli/table/objects.mk

all: $(BUILD)/nufht

$(BUILD)/nufht: $(call objects,$(wildcard cli/*.c)) $(DATA_TABLE_OBJECTS) $(BUILD)/libnufht.a
	$(LINK) $^ $(LIBS) -o $@
