"""Baseline: Example 1 with steady demand and the plain estimator, in NumPy. Usage: arrays.py LOTS"""

import math
import sys
import time

import numpy as np

DEMAND, SCREENING_RATE, LOTS_PER_SHIPMENT, SIZE, STOCKOUT, IMPATIENCE = 50_000, 175_200, 4, 1663.41, 0.00860252, 0.2
SHIPMENTS_PER_BATCH = 2048
BACKLOG = DEMAND / IMPATIENCE * -math.expm1(-IMPATIENCE * STOCKOUT)
WAITED = (BACKLOG - DEMAND * STOCKOUT * math.exp(-IMPATIENCE * STOCKOUT)) / IMPATIENCE
IF_PERFECT = 24.5 * SIZE - 100 - 50 / LOTS_PER_SHIPMENT - 4 * WAITED - 26 * (DEMAND * STOCKOUT - BACKLOG)


def batch(random: np.random.Generator) -> tuple[float, float]:
    """The money earned and the time taken by one batch of shipments."""
    fraction = 0.04 * random.random((LOTS_PER_SHIPMENT, SHIPMENTS_PER_BATCH))
    good_share = 1 - fraction
    shelf = SIZE * good_share - BACKLOG
    cycle = STOCKOUT + shelf / DEMAND
    for_backlog = BACKLOG / good_share
    screening = (fraction * (for_backlog**2 + (SIZE - for_backlog) ** 2)).sum() / SCREENING_RATE
    held = (shelf**2).sum() / (2 * DEMAND) + SIZE * (fraction.cumsum(axis=0) * cycle).sum() + screening
    return fraction.size * IF_PERFECT - 30 * SIZE * fraction.sum() - 5 * held, cycle.sum()


def main(lots: int) -> None:
    random, count = np.random.default_rng(1), lots // (LOTS_PER_SHIPMENT * SHIPMENTS_PER_BATCH)
    began = time.perf_counter()
    money, length = np.array([batch(random) for _ in range(count)]).T
    profit = money.sum() / length.sum()
    half_width = 1.96 * np.linalg.norm(money - profit * length) / length.sum()
    speed = count * LOTS_PER_SHIPMENT * SHIPMENTS_PER_BATCH / (time.perf_counter() - began)
    print(f"profit {profit:.3f} half_width {half_width:.3f} lots_per_second {speed:.5g}")


if __name__ == "__main__":
    main(int(float(sys.argv[1])))
