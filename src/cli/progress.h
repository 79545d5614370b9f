/* A command's job: progress on standard error if that is a terminal, and Ctrl+C as a cancel, so
 * that half-written output is cleared away. */
#pragma once

#include "base/job.h"

/* The job lasts as long as the program. */
WbJob wb_terminal_job(void);

/* Erases the progress line. If a signal came, the program ends by it now. */
void wb_terminal_finish(void);
