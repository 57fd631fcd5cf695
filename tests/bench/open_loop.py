"""Load that arrives when it arrives, however slow the answers are."""

import asyncio
import random
import time

PATIENCE = 10.0  # seconds until a request is given up
MEAN_WORK = 0.002  # seconds of CPU
LEAST_WORK = 0.0003  # above a back end's own overhead


async def request(port: int, work: float, due: float) -> float:
    """The latency from when it was due. A refusal or a failure counts as given up."""
    try:
        async with asyncio.timeout(PATIENCE):
            reader, writer = await asyncio.open_connection("127.0.0.1", port)
            try:
                writer.write(f"GET /{work:.6f}/{due + PATIENCE:.3f} HTTP/1.0\r\n\r\n".encode())
                if b" 200 " in await reader.readline():
                    return time.monotonic() - due
            finally:
                writer.close()
    except OSError:
        pass
    return PATIENCE


def latencies(port: int, cpus: float, warm_up: float, seconds: float, seed: int) -> list[float]:
    """Poisson arrivals that ask for this many CPUs. One seed gives the same requests."""
    async def run() -> list[float]:
        noise, start, offset, sent = random.Random(seed), time.monotonic(), 0.0, []
        while (offset := offset + noise.expovariate(cpus / MEAN_WORK)) < warm_up + seconds:
            await asyncio.sleep(start + offset - time.monotonic())
            work = LEAST_WORK + noise.expovariate(1 / (MEAN_WORK - LEAST_WORK))
            sent.append((offset, asyncio.create_task(request(port, work, start + offset))))
        return [await task for offset, task in sent if offset >= warm_up]

    return asyncio.run(run())
