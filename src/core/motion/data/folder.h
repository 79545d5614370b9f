/* The files of a folder of boundary data. */
#pragma once

#include "base/job.h"
#include "mesh/points.h"

typedef struct {
    char *path;
    int count;     /* at least 1 */
    double *times; /* [count] ascending */
    char **names;  /* [count] of the time folders */
} WbDataFolder;

WbDataFolder *wb_data_folder_open(const char *path, const WbJob *job, GError **error);
void wb_data_folder_free(WbDataFolder *folder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(WbDataFolder, wb_data_folder_free)

/* In place of a time's index: the folder itself. */
enum {
    WB_BESIDE_TIMES = -1
};

char *wb_data_folder_dup_path(const WbDataFolder *folder, int index, const char *name);

/* Whether the file is there, plain or gzipped. */
bool wb_data_folder_has(const WbDataFolder *folder, int index, const char *name);

/* Reads a file that is one list of at least one item. With one component, y and z are 0. */
WbPoints *wb_data_read_list(const char *path, int components, const WbJob *job, GError **error);
