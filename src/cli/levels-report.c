#include "levels-report.h"

#include "base/number.h"

#include <stdio.h>

void wb_levels_print_text(const WbAdapted *adapted)
{
    printf("Levels   from %s cells: %s split, %s merged", wb_grouped(adapted->cells_before).text,
           wb_grouped(adapted->splits).text, wb_grouped(adapted->merges).text);
    for (int level = 0; level < adapted->n_levels; level++) {
        printf("%s %s at level %d", level == 0 ? ";" : ",",
               wb_grouped(adapted->cells_by_level[level]).text, level);
    }
    printf("\n");
}

void wb_levels_fill_json(const WbAdapted *adapted, JsonObject *object)
{
    json_object_set_int_member(object, "cells_before", adapted->cells_before);
    json_object_set_int_member(object, "splits", adapted->splits);
    json_object_set_int_member(object, "merges", adapted->merges);
    JsonArray *counts = json_array_new();
    for (int level = 0; level < adapted->n_levels; level++) {
        json_array_add_int_element(counts, adapted->cells_by_level[level]);
    }
    json_object_set_array_member(object, "cells_by_level", counts);
}
