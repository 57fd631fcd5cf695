"""Starts the real program, and Debian's servers beside it, all on loopback."""

import pytest

from harness import Agent, Processes
from stand_in import StandIn


@pytest.fixture
def processes(tmp_path):
    started = Processes(tmp_path)
    yield started
    started.stop()


@pytest.fixture
def start_agent(processes):
    return lambda *flags, **settings: Agent(processes, *flags, **settings)


@pytest.fixture
def serve():
    servers = []

    def start(*arguments):
        servers.append(StandIn(*arguments))
        return servers[-1]

    yield start
    for server in servers:
        server.shutdown()
        server.server_close()
