/* The sidebar's card for refinement. */
#pragma once

#include "widgets.h"

GtkWidget *wb_levels_group_new(WbSession *session);
