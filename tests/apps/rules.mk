$(BUILD)/tests/apps/test_helmholtz: $(HELMHOLTZ_OBJECTS) $(call objects,experiments/fig7/bumps.c)
$(BUILD)/tests/apps/test_disk: $(call objects,$(wildcard experiments/fig6/*.c)) $(STUDY_HARNESS)
