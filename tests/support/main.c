/* Alone in its file, so that the linker takes it only if a test program has no main. */
#include "support/harness.h"

int main(int argc, char **argv)
{
    return wb_test_main(argc, argv);
}
