/* Compiled ahead in the sanitized build, to save time. */
#include <gio/gio.h>
#include <math.h>
