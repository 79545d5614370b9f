/* What long work is handed: a way to be cancelled, to report progress and to leave notices.
 * Every function that takes a job also accepts NULL. */
#pragma once

#include "base/error.h"

#include <gio/gio.h>

/* `activity` is a static string. `fraction` runs from 0 to 1 within it. Called on the thread that
 * started the work. */
typedef void (*WbProgressFunc)(const char *activity, double fraction, void *data);

typedef struct {
    GCancellable *cancellable; /* may be NULL */
    WbProgressFunc progress;   /* may be NULL */
    void *progress_data;
    GPtrArray *notices; /* of char *, freed by the array; may be NULL */
} WbJob;

/* Safe on any thread. */
bool wb_job_is_cancelled(const WbJob *job);

/* False, with G_IO_ERROR_CANCELLED, once the job is cancelled. */
bool wb_job_check(const WbJob *job, GError **error);

/* Inside a parallel region, only the call from its first thread is passed on. */
void wb_job_progress(const WbJob *job, const char *activity, double fraction);

/* Records something that was guessed or mended, once. Safe on any thread. */
void wb_job_notice(const WbJob *job, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Sets how many threads the calling thread's work uses. 0 is the machine's default. */
void wb_set_thread_count(int threads);

/* Seconds on a monotonic clock. */
double wb_now(void);
