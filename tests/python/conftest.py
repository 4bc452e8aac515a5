"""Reports each test as "ok NAME" or "not ok NAME", for tests/run."""


def pytest_terminal_summary(terminalreporter):
    for outcome, verdict in (("passed", "ok"), ("failed", "not ok"), ("error", "not ok")):
        for report in terminalreporter.stats.get(outcome, []):
            terminalreporter.write_line(f"{verdict} {report.nodeid}")
