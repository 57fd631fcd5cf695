"""The programs that run on each node of the dispatch benchmark, chosen by the first argument."""

import socket
import sys
import time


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


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
