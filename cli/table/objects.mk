# The table reader. Any rules.mk that links it includes this file first.
DATA_TABLE_SOURCES := $(wildcard cli/table/*.c)
DATA_TABLE_OBJECTS := $(call objects,$(DATA_TABLE_SOURCES))
