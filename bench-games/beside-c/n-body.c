#include <math.h>
#include <stdio.h>

#include "input.h"

enum { COUNT = 5 };

static struct body {
    double x, y, z, vx, vy, vz, mass;
} bodies[COUNT] = {
    {0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 40.0},
    {5.0, 0.0, -0.1, 0.0, 2.8, 0.02, 0.04},
    {0.0, 9.5, 0.4, -2.05, 0.0, 0.01, 0.011},
    {-19.0, 0.0, 0.2, 0.0, -1.45, -0.01, 0.0017},
    {0.0, -30.0, 0.3, 1.15, 0.0, 0.03, 0.002},
};

static void pull(struct body *one, struct body *other, double step) {
    double dx = one->x - other->x, dy = one->y - other->y, dz = one->z - other->z;
    double square = dx * dx + dy * dy + dz * dz;
    double scale = step / (square * sqrt(square));
    double on_one = other->mass * scale, on_other = one->mass * scale;
    one->vx -= dx * on_one;
    one->vy -= dy * on_one;
    one->vz -= dz * on_one;
    other->vx += dx * on_other;
    other->vy += dy * on_other;
    other->vz += dz * on_other;
}

static void advance(double step) {
    for (int first = 0; first < COUNT; first++)
        for (int second = first + 1; second < COUNT; second++) pull(&bodies[first], &bodies[second], step);
    for (struct body *one = bodies; one < bodies + COUNT; one++) {
        one->x += step * one->vx;
        one->y += step * one->vy;
        one->z += step * one->vz;
    }
}

static double kinetic_energy(void) {
    double sum = 0.0;
    for (struct body *one = bodies; one < bodies + COUNT; one++)
        sum += 0.5 * one->mass * (one->vx * one->vx + one->vy * one->vy + one->vz * one->vz);
    return sum;
}

int main(int argc, char **argv) {
    for (long steps = size(argc, argv, 5000000); steps > 0; steps--) advance(0.01);
    printf("%.0f\n", 1e9 * kinetic_energy());
}
