"""Load that arrives when it arrives, however slow the answers are."""

import asyncio
import random
import time

PATIENCE = 10.0  # seconds until a request is given up
MEAN_WORK = 0.002  # seconds of CPU
LEAST_WORK = 0.0003  # above a back end's own overhead


async def request(port: int, work: float, due: float, in_session: bool) -> float:
    """The latency from when it was due. A refusal or a failure counts as given up."""
    try:
        async with asyncio.timeout(PATIENCE):
            reader, writer = await asyncio.open_connection("127.0.0.1", port)
            try:
                cookie = "Cookie: session=1\r\n" if in_session else ""
                writer.write(f"GET /{work:.6f}/{due + PATIENCE:.3f} HTTP/1.0\r\n{cookie}\r\n".encode())
                if b" 200 " in await reader.readline():
                    return time.monotonic() - due
            finally:
                writer.close()
    except OSError:
        pass
    return PATIENCE


def latencies(ports: list[int], cpus: float, warm_up: float, seconds: float, seed: int,
              session_share: float = 0) -> list[float]:
    """Poisson arrivals that ask for this many CPUs, each at any of the ports. One seed gives the same requests.

    If some are to have a session's cookie, the latencies are theirs alone.
    """
    async def run() -> list[float]:
        noise, start, offset, sent = random.Random(seed), time.monotonic(), 0.0, []
        while (offset := offset + noise.expovariate(cpus / MEAN_WORK)) < warm_up + seconds:
            await asyncio.sleep(start + offset - time.monotonic())
            work = LEAST_WORK + noise.expovariate(1 / (MEAN_WORK - LEAST_WORK))
            port, in_session = ports[int(noise.random() * len(ports))], noise.random() < session_share
            counts = offset >= warm_up and (in_session or not session_share)
            sent.append((counts, asyncio.create_task(request(port, work, start + offset, in_session))))
        return [await task for counts, task in sent if counts]

    return asyncio.run(run())
