"""Baseline: Example 1 with single customers, as two SimPy processes. Usage: processes.py LOTS"""

import sys
import time
from collections.abc import Iterator
from random import expovariate, random, seed

import simpy

DEMAND, SCREENING_RATE, LOTS_PER_SHIPMENT, SIZE, STOCKOUT, IMPATIENCE = 50_000, 175_200, 4, 1663, 0.00860252, 0.2


class Shop:
    def __init__(self, clock: simpy.Environment) -> None:
        self.clock, self.emptied = clock, clock.event()
        self.good = self.defective = self.waiting = self.customers = 0
        self.money = self.charged_until = self.lot_due = 0.0

    def charge(self) -> None:
        now = self.clock.now
        self.money -= (now - self.charged_until) * (5 * (self.good + self.defective) + 4 * self.waiting)
        self.charged_until = now

    def supplier(self, lots: int) -> Iterator[simpy.Event]:
        for lot in range(lots):
            self.lot_due = self.clock.now + STOCKOUT
            yield self.clock.timeout(STOCKOUT)
            self.charge()
            if lot % LOTS_PER_SHIPMENT == 0:
                self.money, self.defective = self.money - 50, 0
            bad = int(0.04 * random() * SIZE + random())
            share = self.waiting / (SIZE - bad)
            screening = bad * SIZE / SCREENING_RATE * (share**2 + (1 - share) ** 2)
            self.money += 50 * (SIZE - bad) + 20 * bad - 100 - 25.5 * SIZE - 5 * screening
            self.good, self.defective, self.waiting = SIZE - bad - self.waiting, self.defective + bad, 0
            self.emptied = self.clock.event()
            yield self.emptied

    def arrivals(self) -> Iterator[simpy.Event]:
        while True:
            yield self.clock.timeout(expovariate(DEMAND))
            self.charge()
            self.customers += 1
            if self.good > 0:
                self.good -= 1
                if self.good == 0:
                    self.emptied.succeed()
            elif expovariate(IMPATIENCE) < self.lot_due - self.clock.now:
                self.money -= 26
            else:
                self.waiting += 1


def main(lots: int) -> None:
    seed(1)
    clock = simpy.Environment()
    shop = Shop(clock)
    clock.process(shop.arrivals())
    began = time.perf_counter()
    clock.run(until=clock.process(shop.supplier(lots)))
    taken = time.perf_counter() - began
    print(f"profit {shop.money / clock.now:.0f} lots_per_second {lots / taken:.5g} customers_per_second {shop.customers / taken:.5g}")


if __name__ == "__main__":
    main(int(float(sys.argv[1])))
