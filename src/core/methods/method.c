#include "methods/method.h"

static const WbMethod *const methods[] = {
    &wb_topogrid, &wb_idw, &wb_laplacian, &wb_spring, &wb_torsional, &wb_elastic, &wb_viscous,
};

const WbMethod *wb_method_find(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(methods) + WB_N_CELL_SOLVERS; i++) {
        const WbMethod *method =
            i < G_N_ELEMENTS(methods) ? methods[i] : &wb_cell_solvers[i - G_N_ELEMENTS(methods)];
        if (g_str_equal(method->name, name)) {
            return method;
        }
    }
    return NULL;
}
