# shellcheck shell=bash
# What the shell tests of installation and of Python share. Source it from the checkout's root.

BUILD=${BUILD:-build}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# The makes that run here are not part of the one that started the tests.
unset MAKEFLAGS MFLAGS MAKELEVEL

# Runs a function, stopping at its first failing command, and reports it for tests/run.
run_case() {
    (
        set -euxo pipefail
        "$1"
    ) >"$scratch/log" 2>&1
    # Inside an `if`, the subshell would ignore set -e.
    local status=$?
    if ((status == 0)); then
        echo "ok $1"
    else
        tail -n 30 "$scratch/log" | sed 's/^/# /'
        echo "not ok $1"
    fi
}

# first_block LANGUAGE PAGE prints the first code block in that language, and fails if there is none.
first_block() {
    awk -v start="\`\`\`$1" '$0 == start { inside = 1; next }
        inside && /^```/ { found = 1; exit } inside; END { exit !found }' "$2"
}
