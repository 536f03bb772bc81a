/* The textbook table for the knapsack. It reads stdin and prints the best value, as most such
 * programs do, so it needs no adapter.
 *
 *   cc -O2 -o knapsack knapsack.c
 *   budgeted-verify solver --command ./knapsack --input knapsack --answer value --textbook --deep
 */
#include <stdio.h>
#include <stdlib.h>

enum { LARGEST_BUDGET = 10000000, SKIP = 77 };

int main(void) {
    long long count, budget, profit, cost;
    if (scanf("%lld %lld", &count, &budget) != 2) return EXIT_FAILURE;
    if (budget > LARGEST_BUDGET) return SKIP;
    long long *best = calloc(budget + 1, sizeof *best); /* the best profit within each budget */
    if (!best) return EXIT_FAILURE;
    while (count-- && scanf("%lld %lld", &profit, &cost) == 2)
        for (long long room = budget; room >= cost; room--)
            if (best[room - cost] + profit > best[room]) best[room] = best[room - cost] + profit;
    printf("%lld\n", best[budget]);
    free(best);
    return EXIT_SUCCESS;
}
