#include "base/error.h"

G_DEFINE_QUARK(warpbench_error, wb_error)

void wb_set_error(GError **error, WbErrorCode code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *raw = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *message = g_utf8_make_valid(raw, -1);
    g_set_error_literal(error, WB_ERROR, (int)code, message);
}

bool wb_first_error(GError **errors, int count, GError **error)
{
    bool none = true;
    for (int i = 0; i < count; i++) {
        if (errors[i] != NULL) {
            g_propagate_error(none ? error : NULL, errors[i]);
            none = false;
        }
    }
    return none;
}
