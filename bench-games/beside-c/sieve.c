#include <stdio.h>

#include "input.h"

static long count_primes(long limit) {
    char *is_prime = malloc(limit);
    long count = 0;
    for (long number = 0; number < limit; number++) is_prime[number] = 1;
    for (long number = 2; number < limit; number++) {
        if (!is_prime[number]) continue;
        for (long multiple = number * number; multiple < limit; multiple += number) is_prime[multiple] = 0;
        count++;
    }
    free(is_prime);
    return count;
}

int main(int argc, char **argv) {
    long rounds = size(argc, argv, 2000), sum = 0;
    for (long round = 0; round < rounds; round++) sum += count_primes(100000 + round);
    printf("%ld\n", sum);
}
