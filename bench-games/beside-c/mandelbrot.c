#include <stdio.h>

#include "input.h"

static int stays(double across, double up) {
    double x = 0.0, y = 0.0;
    for (long left = 50;; left--) {
        if (x * x + y * y > 4.0) return 0;
        if (left == 0) return 1;
        double next = x * x - y * y + across;
        y = 2.0 * x * y + up;
        x = next;
    }
}

int main(int argc, char **argv) {
    long side = size(argc, argv, 2000), count = 0;
    for (long row = 0; row < side; row++)
        for (long column = 0; column < side; column++) count += stays(2.0 * column / side - 1.5, 2.0 * row / side - 1.0);
    printf("%ld\n", count);
}
