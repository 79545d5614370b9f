#include "io/format.h"

#include "io/foam/foam.h"
#include "io/foam/locate.h"
#include "io/reader.h"
#include "io/staging.h"
#include "io/vtk/vtk.h"

#include <errno.h>
#include <sys/stat.h>

const WbFormat wb_formats[] = {
    {"", "OpenFOAM case", false, wb_foam_write_case},
    {".vtu", "VTK XML (.vtu)", true, wb_vtu_write},
};
const int wb_n_formats = G_N_ELEMENTS(wb_formats);

static bool check_exists(const char *path, GError **error)
{
    struct stat status;
    return stat(path, &status) == 0 ||
           WB_FAIL(error, WB_ERROR_INPUT, "%s: %s", path, g_strerror(errno));
}

bool wb_identify_file(const char *path, WbFileKind *kind, GError **error)
{
    if (!check_exists(path, error)) {
        return false;
    }
    if (wb_foam_claims(path)) {
        *kind = WB_FILE_MESH;
        return true;
    }
    g_autoptr(WbReader) reader = wb_reader_open(path, NULL, error);
    if (reader == NULL) {
        return false;
    }
    bool project = g_str_has_suffix(path, ".warpbench") ||
                   g_regex_match_simple("^\\s*\\[Warpbench\\]", reader->at,
                                        G_REGEX_RAW | G_REGEX_MULTILINE | G_REGEX_CASELESS, 0);
    *kind = project ? WB_FILE_PROJECT : WB_FILE_DEM;
    return true;
}

WbMesh *wb_read_mesh(const char *path, const WbJob *job, GError **error)
{
    if (!check_exists(path, error)) {
        return NULL;
    }
    if (!wb_foam_claims(path)) {
        wb_set_error(error, WB_ERROR_INPUT,
                     "%s: this is not a mesh that Warpbench reads; give an OpenFOAM case or its "
                     "polyMesh folder",
                     path);
        return NULL;
    }
    return wb_foam_read_mesh(path, job, error);
}

const WbFormat *wb_output_format(const char *path, bool overwrite, GError **error)
{
    static const char *const refused[] = {".vtk", ".pvd", ".msh", ".stl", ".warpbench", ".foam"};
    g_autofree char *lower = g_ascii_strdown(path, -1);
    if (*path == '\0') {
        wb_set_error(error, WB_ERROR_USAGE, "the output has no name");
        return NULL;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(refused); i++) {
        if (g_str_has_suffix(lower, refused[i])) {
            wb_set_error(
                error, WB_ERROR_USAGE,
                "%s: a mesh is not written as %s; leave the ending off for an OpenFOAM case", path,
                refused[i]);
            return NULL;
        }
    }
    struct stat status;
    if (!overwrite && lstat(path, &status) == 0) {
        wb_set_error(error, WB_ERROR_EXISTS, "%s exists already", path);
        return NULL;
    }
    int format = wb_n_formats - 1;
    while (!g_str_has_suffix(lower, wb_formats[format].ending)) {
        format--;
    }
    return &wb_formats[format];
}

static bool write_staged(const WbFormat *format, const WbExport *export, const char *path,
                         const WbJob *job, GError **error)
{
    g_autoptr(WbStaging) staging = wb_staging_new(path, error);
    return staging != NULL && format->write(export, staging->path, job, error) &&
           wb_staging_commit(staging, error);
}

bool wb_write_mesh(const WbExport *export, const char *path, const WbJob *job, GError **error)
{
    const WbFormat *format = wb_output_format(path, export->overwrite, error);
    if (format == NULL) {
        return false;
    }
    wb_job_progress(job, "Writing", 0);
    bool written = *format->ending == '\0' ? format->write(export, path, job, error)
                                           : write_staged(format, export, path, job, error);
    if (!written) {
        g_prefix_error(error, "could not write %s: ", path);
    }
    return written;
}
