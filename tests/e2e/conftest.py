"""Starts the real program, and Debian's servers beside it, all on loopback."""

import pytest

from harness import Agent, Processes


@pytest.fixture
def processes(tmp_path):
    started = Processes(tmp_path)
    yield started
    started.stop()


@pytest.fixture
def start_agent(processes):
    return lambda *flags, **settings: Agent(processes, *flags, **settings)
