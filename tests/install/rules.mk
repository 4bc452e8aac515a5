TEST_COMMANDS += tests/install/run

.PHONY: test-install
test-install: all ## the tests of install, uninstall and dist alone
	@BUILD=$(BUILD) tests/run tests/install/run
