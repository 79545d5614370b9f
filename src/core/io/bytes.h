/* Bytes at known places in files, which several processes may be filling together. */
#pragma once

#include "base/job.h"

#include <stdint.h>

bool wb_file_size(const char *path, int64_t *size, GError **error);
bool wb_read_at(const char *path, int64_t offset, void *bytes, size_t size, GError **error);

/* These make the file if it is missing. */
bool wb_write_at(const char *path, int64_t offset, const char *text, GError **error);

typedef struct {
    const char *path;
    int64_t offset, size;
} WbRange;

/* Also syncs the file to disk. */
bool wb_copy_range(const WbRange *from, const char *to, int64_t offset, const WbJob *job,
                   GError **error);
