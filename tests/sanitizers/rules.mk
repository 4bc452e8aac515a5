SANITIZED = $(BUILD)/sanitized-$(notdir $(firstword $(CC)))
# Instrumented loops are slow to unroll, and Clang cannot vectorise them.
SANITIZE = -O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all -DNUFFT_NO_UNROLLING \
    $(if $(findstring clang,$(CC)),-Wno-pass-failed)

.PHONY: test-sanitized

# The sanitizers' shadow memory cannot live under a cap on address space.
test-sanitized: ## the C tests and the command's, under AddressSanitizer and UBSan
	@LSAN_OPTIONS=suppressions=$(abspath tests/sanitizers/leaks):print_suppressions=0 \
	    PYTEST_ADDOPTS='-k "not under_caps"' $(MAKE) --no-print-directory test-compiled \
	    BUILD=$(SANITIZED) TEST_VENV=$(TEST_VENV) CFLAGS='$(SANITIZE)'
