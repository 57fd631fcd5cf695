"""What `fit lstm SERIES` does, in PyTorch: the same network, batches, optimiser and looks at the held-out rows."""

import importlib
import sys
import time
from typing import Any

torch: Any = importlib.import_module("torch")  # by name, so that the type check does not need it installed
HIDDEN, WINDOW, BATCH, STEPS, RATE, BETWEEN_LOOKS = 16, 8, 16, 2000, 0.01, 50


def train(panel: Any) -> tuple[float, float]:
    windows, outcomes = panel[:-1].unfold(0, WINDOW, 1).permute(2, 0, 1).contiguous(), panel[WINDOW:]
    trained_on = len(panel) * 4 // 5 - WINDOW
    start = time.perf_counter()
    memory, read_out = torch.nn.LSTM(panel.shape[1], HIDDEN), torch.nn.Linear(HIDDEN, panel.shape[1])
    adam = torch.optim.Adam([*memory.parameters(), *read_out.parameters()], RATE)

    def loss(rows: Any) -> Any:
        return torch.nn.functional.mse_loss(read_out(memory(windows[:, rows])[0][-1]), outcomes[rows])

    least = float("inf")
    for step in range(1, STEPS + 1):
        adam.zero_grad()
        loss(torch.randint(trained_on, [BATCH])).backward()
        adam.step()
        if step % BETWEEN_LOOKS == 0:
            with torch.no_grad():
                least = min(least, loss(slice(trained_on, None)).item())
    return time.perf_counter() - start, least


if __name__ == "__main__":
    torch.set_num_threads(1)
    torch.manual_seed(1)
    values = torch.tensor(list(map(float, sys.stdin.read().split()))).reshape(-1, int(sys.argv[1]))
    print(*min(train(values) for _ in range(3)))
