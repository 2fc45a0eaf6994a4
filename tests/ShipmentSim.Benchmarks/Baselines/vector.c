/* Baseline: Example 1 with steady demand and the plain estimator, specialised by hand for one thread of vector C.
   Usage: vector LOTS */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { LANES = 8, LOTS_PER_SHIPMENT = 4, SHIPMENTS_PER_BATCH = 1024 };
typedef double reals __attribute__((vector_size(8 * LANES)));
typedef uint64_t words __attribute__((vector_size(8 * LANES)));

static const double DEMAND = 50000, SCREENING_RATE = 175200, SIZE = 1663.41, STOCKOUT = 0.00860252, IMPATIENCE = 0.2;
static const double ORDERING = 100, SHIPPING = 50, BUYING = 25.5, HOLDING = 5, BACKORDER = 4, LOST_SALE = 26, PRICE = 50, SALVAGE = 20;

/* xoshiro256+ in each lane, as a uniform on [0, 1). */
static inline reals uniform(words state[4]) {
  words result = state[0] + state[3], shifted = state[1] << 17;
  state[2] ^= state[0];
  state[3] ^= state[1];
  state[1] ^= state[2];
  state[0] ^= state[3];
  state[2] ^= shifted;
  state[3] = state[3] << 45 | state[3] >> 19;
  return (reals)(result >> 12 | 0x3ff0000000000000) - 1;
}

static double sum(reals lanes) {
  double total = 0;
  for (int lane = 0; lane < LANES; lane++) total += lanes[lane];
  return total;
}

static double seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec + 1e-9 * now.tv_nsec;
}

int main(int argc, char **argv) {
  if (argc != 2) return 2;
  const long batch = (long)LANES * LOTS_PER_SHIPMENT * SHIPMENTS_PER_BATCH, batches = atof(argv[1]) / batch;
  const double backlog = DEMAND / IMPATIENCE * -expm1(-IMPATIENCE * STOCKOUT);
  const double waited = (backlog - DEMAND * STOCKOUT * exp(-IMPATIENCE * STOCKOUT)) / IMPATIENCE;
  const double if_perfect = (PRICE - BUYING) * SIZE - ORDERING - SHIPPING / LOTS_PER_SHIPMENT - BACKORDER * waited
                            - LOST_SALE * (DEMAND * STOCKOUT - backlog);
  words state[4];
  for (int word = 0; word < 4 * LANES; word++) state[word / LANES][word % LANES] = (uint64_t)mrand48() << 32 ^ (uint32_t)mrand48();

  double began = seconds(), money = 0, time = 0, squares = 0;
  for (long done = 0; done < batches; done++) {
    reals defectives = {0}, shelf_area = {0}, pile_area = {0}, screening = {0}, length = {0};
    for (int shipment = 0; shipment < SHIPMENTS_PER_BATCH; shipment++) {
      reals pile = {0};
      for (int lot = 0; lot < LOTS_PER_SHIPMENT; lot++) {
        reals fraction = 0.04 * uniform(state), shelf = (1 - fraction) * SIZE - backlog;
        reals selling = shelf * (1 / DEMAND), cycle = selling + STOCKOUT;
        reals for_backlog = backlog / (1 - fraction), for_shelf = SIZE - for_backlog;
        pile += fraction * SIZE;
        shelf_area += shelf * selling;
        pile_area += pile * cycle;
        length += cycle;
        screening += fraction * (for_shelf * for_shelf + for_backlog * for_backlog);
      }
      defectives += pile;
    }
    double earned = batch * if_perfect - (PRICE - SALVAGE) * sum(defectives)
                    - HOLDING * (sum(shelf_area) / 2 + sum(pile_area) + sum(screening) / SCREENING_RATE);
    money += earned;
    time += sum(length);
    squares += pow(earned - 1212486 * sum(length), 2);
  }
  printf("profit %.3f half_width %.3f lots_per_second %.5g\n", money / time, 1.96 * sqrt(squares) / time, batches * batch / (seconds() - began));
}
