#include "pipeline/case-keys.h"

#include "io/foam/locate.h"
#include "io/foam/parse.h"

bool wb_settings_adopt_case(WbSettings *settings, GError **error)
{
    g_auto(WbFoamCase) home = {0};
    const char *mesh = wb_settings_given(settings, WB_KEY_MESH);
    if (mesh == NULL || !wb_foam_find_case(mesh, &home)) {
        return true;
    }
    return true;
}
