/* Compiled ahead with -Dprecompile=true, to save time. */
#include <gio/gio.h>
#include <math.h>
