SANITIZED = $(BUILD)/sanitized-$(notdir $(firstword $(CC)))
SANITIZE = -O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all
# Checks on the addresses of locals keep the kernels' vectors out of registers, which slows them
# twentyfold; AddressSanitizer still sees every access. Clang is slow to unroll checked loops.
SANITIZE_KERNELS = -O2 -fno-sanitize-address-use-after-scope \
    -fno-sanitize=pointer-overflow,null,alignment,object-size \
    $(if $(findstring clang,$(CC)),-DNUFFT_NO_UNROLLING)

.PHONY: test-sanitized

# The sanitizers' shadow memory cannot live under a cap on address space.
test-sanitized: ## the C tests and the command's, under AddressSanitizer and UBSan
	@LSAN_OPTIONS=suppressions=$(abspath tests/sanitizers/leaks):print_suppressions=0 \
	    NUFHT_TEST_BRIEF=1 PYTEST_ADDOPTS='-k "not under_caps"' \
	    $(MAKE) --no-print-directory test-compiled BUILD=$(SANITIZED) TEST_VENV=$(TEST_VENV) \
	    CFLAGS='$(SANITIZE) $(if $(findstring clang,$(CC)),-Wno-pass-failed)' \
	    KERNEL_CFLAGS='$(SANITIZE_KERNELS)'
