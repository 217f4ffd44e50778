#include <math.h>
#include <stdio.h>

#include "input.h"

static double entry(long row, long column) {
    long diagonal = row + column;
    return 1.0 / (diagonal * (diagonal + 1) / 2 + row + 1);
}

static double mirrored(long row, long column) {
    return entry(column, row);
}

static inline void times(double matrix(long, long), long count, const double *items, double *result) {
    for (long row = 0; row < count; row++) {
        double sum = 0.0;
        for (long column = 0; column < count; column++) sum += matrix(row, column) * items[column];
        result[row] = sum;
    }
}

static void times_square(long count, const double *items, double *result) {
    double *between = malloc(count * sizeof(double));
    times(entry, count, items, between);
    times(mirrored, count, between, result);
    free(between);
}

static double dot(long count, const double *one, const double *other) {
    double sum = 0.0;
    for (long index = 0; index < count; index++) sum += one[index] * other[index];
    return sum;
}

int main(int argc, char **argv) {
    long count = size(argc, argv, 2500);
    double *guess = malloc(count * sizeof(double)), *middle = malloc(count * sizeof(double));
    for (long index = 0; index < count; index++) guess[index] = 1.0;
    for (int rounds = 10; rounds > 0; rounds--) {
        times_square(count, guess, middle);
        times_square(count, middle, guess);
    }
    printf("%.0f\n", 1e9 * sqrt(dot(count, guess, middle) / dot(count, middle, middle)));
}
