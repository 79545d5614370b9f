/* The timeline's track: the worst quality against time, with a playhead to drag. */
#pragma once

#include "widgets.h"

GtkWidget *wb_time_track_new(WbSession *session);
