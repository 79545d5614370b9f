/* Compiled ahead with -Dprecompile=true, to save time. */
#include <adwaita.h>
