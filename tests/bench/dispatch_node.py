"""The programs that run on each node of the dispatch benchmark, chosen by the first argument."""

import socket
import sys
import time
from pathlib import Path


def spin_until(cpu_seconds: float) -> None:
    while time.thread_time() < cpu_seconds:
        pass


def backend(port: str, speed: str) -> None:
    """Serves /WORK/DEADLINE one at a time, spending WORK / speed seconds of CPU, overhead included."""
    with socket.create_server(("127.0.0.1", int(port)), backlog=4096) as listener:
        while True:
            start = time.thread_time()
            with listener.accept()[0] as client:
                try:
                    work, deadline = map(float, client.recv(4096).split()[1].split(b"/")[1:])
                    if time.monotonic() < deadline:
                        spin_until(start + work / float(speed))
                        client.sendall(b"HTTP/1.0 200 OK\r\nContent-Length: 0\r\n\r\n")
                except (IndexError, OSError):  # a health check, or a client that gave up
                    pass


def neighbour(cpus: str, turn: str, turns: str, seconds: str, origin: str) -> None:
    """Uses this many CPUs, during one turn of so many seconds in every few since the origin."""
    pause = 0.05
    while True:
        start = time.monotonic()
        if (start - float(origin)) // float(seconds) % int(turns) == int(turn):
            spin_until(time.thread_time() + float(cpus) * pause)
        time.sleep(max(0.0, start + pause - time.monotonic()))


def raw_agent(port: str, usage_file: str, quota: str) -> None:
    """Answers agent-checks with the idle percentage of the last second, as feedback agents do."""
    def used() -> float:
        words = Path(usage_file).read_text().split()
        return float(words[0]) / 1e9 if len(words) == 1 else float(words[1]) / 1e6

    with socket.create_server(("127.0.0.1", int(port))) as listener:
        idle, before, since = 100, used(), time.monotonic()
        while True:
            if (elapsed := time.monotonic() - since) >= 1:
                idle = max(1, round(100 * (1 - (used() - before) / elapsed / float(quota))))
                before, since = used(), time.monotonic()
            listener.settimeout(max(0.001, since + 1 - time.monotonic()))
            try:
                with listener.accept()[0] as client:
                    client.recv(16)
                    client.sendall(f"{idle}%\n".encode())
            except OSError:
                pass


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
