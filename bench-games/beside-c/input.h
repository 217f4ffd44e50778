/* The number on the command line, or else the given one. No compiler can know which. */
#include <stdlib.h>

static long size(int argc, char **argv, long usual) {
    return argc == 2 ? atol(argv[1]) : usual;
}
