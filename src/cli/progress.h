/* A command's job: progress on standard error if that is a terminal, and Ctrl+C as a cancel, so
 * that half-written output is cleared away. */
#pragma once

#include "base/job.h"

/* The job lasts as long as the program. */
WbJob wb_terminal_job(void);

/* Erases the progress line, before a report. */
void wb_terminal_erase(void);

/* Likewise; and if a signal came or a pipe broke, the program ends by it now. So it comes after all
 * is freed, as a result may own a temporary folder. */
void wb_terminal_finish(void);
