/* Compiled ahead in the sanitized build, to save time. */
#include <adwaita.h>
