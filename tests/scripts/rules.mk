TEST_COMMANDS += tests/scripts/run
