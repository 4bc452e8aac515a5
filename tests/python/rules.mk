PYTHON_TESTS_READY := $(BUILD)/python-tests/ready

$(PYTHON_TESTS_READY): tests/python/requirements.txt
	$(make_environment)

TEST_NEEDS += $(PYTHON_TESTS_READY)
TEST_COMMANDS += tests/python/run

.PHONY: test-python
test-python: libraries $(PYTHON_TESTS_READY) ## the Python package's tests alone
	@BUILD=$(BUILD) tests/run tests/python/run
