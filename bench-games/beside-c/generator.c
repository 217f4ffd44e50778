#include <stdint.h>
#include <stdio.h>

#include "input.h"

static uint64_t stir(uint64_t word, int shift) {
    return word ^ word >> shift;
}

static uint64_t mix(uint64_t state) {
    uint64_t word = stir(state, 30) * 0xBF58476D1CE4E5B9;
    word = stir(word, 27) * 0x94D049BB133111EB;
    return stir(word, 31);
}

int main(int argc, char **argv) {
    uint64_t state = 1;
    long sum = 0;
    for (long left = size(argc, argv, 100000000); left > 0; left--) {
        state += 0x9E3779B97F4A7C15;
        sum += mix(state) % 1000;
    }
    printf("%ld\n", sum);
}
