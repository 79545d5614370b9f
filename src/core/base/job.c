#include "base/job.h"

#include <omp.h>

bool wb_job_is_cancelled(const WbJob *job)
{
    return job != NULL && g_cancellable_is_cancelled(job->cancellable);
}

bool wb_job_check(const WbJob *job, GError **error)
{
    return job == NULL || !g_cancellable_set_error_if_cancelled(job->cancellable, error);
}

void wb_job_progress(const WbJob *job, const char *activity, double fraction)
{
    if (job != NULL && job->progress != NULL && omp_get_thread_num() == 0) {
        job->progress(activity, fraction, job->progress_data);
    }
}

void wb_job_notice(const WbJob *job, const char *format, ...)
{
    static GMutex lock;
    if (job == NULL || job->notices == NULL) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *raw = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *text = g_utf8_make_valid(raw, -1);

    g_mutex_lock(&lock);
    if (!g_ptr_array_find_with_equal_func(job->notices, text, g_str_equal, NULL)) {
        g_ptr_array_add(job->notices, g_steal_pointer(&text));
    }
    g_mutex_unlock(&lock);
}

void wb_set_thread_count(int threads)
{
    static _Thread_local int machine_default;
    if (machine_default == 0) {
        machine_default = omp_get_max_threads();
    }
    omp_set_num_threads(threads > 0 ? threads : machine_default);
}

double wb_now(void)
{
    return (double)g_get_monotonic_time() / G_USEC_PER_SEC;
}
