"""Requests that are small on the wire and costly to answer."""

import json
import resource
from pathlib import Path

import pytest

from harness import eventually, fetch

SIGNALS = [f"{'x' * 50}{number}" for number in range(100)]


def varint(number):
    return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + varint(number >> 7)


def field(number, data):
    return varint(number << 3 | 2) + varint(len(data)) + data


def snappy(data):
    """Literals, and copies of the 60 bytes before wherever those repeat."""
    packed = varint(len(data))
    for start in range(0, len(data), 60):
        block = data[start:start + 60]
        repeats = start > 0 and block == data[start - 60:start]
        packed += bytes([59 << 2 | 2, 60, 0]) if repeats else bytes([len(block) - 1 << 2]) + block
    return packed


def read_request(*patterns, queries=1):
    matchers = b"".join(field(3, b"\x08\x02" + field(2, b"signal") + field(3, each.encode())) for each in patterns)
    return snappy(field(1, b"\x10" + varint(2 ** 62) + matchers) * queries)


@pytest.fixture
def agent(start_agent):
    """With a week's curve for each of 100 signals. It dies if it takes as much memory as its unit allows."""
    def cap_memory():
        resource.setrlimit(resource.RLIMIT_DATA, (512 << 20, 512 << 20))

    started = start_agent(config='horizons = ["10s", "7d"]', preexec_fn=cap_memory)
    fetch(started.url + "/v1/samples", json.dumps([{"signal": name, "value": 1} for name in SIGNALS]).encode())
    eventually(lambda: started.get("/metrics")[1].count('tracker="mean"') >= len(SIGNALS))
    return started


def peak_megabytes(agent):
    return int(Path(f"/proc/{agent.process.pid}/status").read_text().split("VmHWM:")[1].split()[0]) / 1000


def test_costly_reads_are_refused_by_name_and_stay_small(agent):
    for body, limit in [
        (read_request(r"\pL" * 43_000), "128 groups"),
        (read_request("a{0,1000}b" * 12_000), "128 groups"),
        (read_request(*["(.?){1000}"] * 32), "250 ms"),
        (read_request("a{0,1000}" * 128), "too large"),
        (read_request(".?" * 60_000), "too large"),
    ]:
        status, answer = fetch(agent.url + "/api/v1/read", body)
        assert status == 400 and limit in answer, limit
    assert peak_megabytes(agent) < 100
    eventually(lambda: "foreload_remote_read_refusals_total 5" in agent.get("/metrics")[1])
    assert agent.log().count("refused a remote read") == 1


def test_the_largest_answers_stay_small(agent):
    status, answer = fetch(agent.url + "/api/v1/read", read_request(".*", queries=8))
    assert status == 200 and len(answer) > 1e6
    for path in "/v1/signals", "/page/history", "/page/history?range=days", "/v1/plan":
        assert agent.get(path)[0] == 200
    assert peak_megabytes(agent) < 100
