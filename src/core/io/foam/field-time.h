/* Which of a case's time folders holds its fields. */
#pragma once

#include "io/foam/locate.h"

typedef struct {
    char *read;  /* the folder's name; NULL if the case has none */
    char *start; /* the folder in which a solver looks for these fields in a copy of the case */
} WbFoamFieldTime;

/* Fills zeroed `time`. `wanted` is a time, a folder's name or "latest". NULL stands for the time
 * folder that the path `mesh` lies in, or else the case's start. */
bool wb_foam_field_time(const WbFoamCase *home, const char *mesh, const char *wanted,
                        WbFoamFieldTime *time, GError **error);
void wb_foam_field_time_clear(WbFoamFieldTime *time);
