"""Runs each test in an empty folder, and reports it as "ok NAME" or "not ok NAME" for tests/run."""

import pytest


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def pytest_terminal_summary(terminalreporter):
    for outcome, verdict in (("passed", "ok"), ("failed", "not ok"), ("error", "not ok")):
        for report in terminalreporter.stats.get(outcome, []):
            terminalreporter.write_line(f"{verdict} {report.nodeid}")
