#include "io/vtk/piece.h"

#include "io/reader.h"
#include "io/vtk/cells.h"

#include <sys/stat.h>

WbVtkPiece *wb_vtk_piece_new(void)
{
    WbVtkPiece *piece = g_new0(WbVtkPiece, 1);
    piece->fields = g_ptr_array_new_with_free_func((GDestroyNotify)wb_field_free);
    return piece;
}

void wb_vtk_piece_free(WbVtkPiece *piece)
{
    if (piece != NULL) {
        wb_vtk_values_clear(&piece->points);
        wb_index_list_clear(&piece->types);
        wb_index_list_clear(&piece->ends);
        wb_index_list_clear(&piece->connectivity);
        g_ptr_array_unref(piece->fields);
        g_free(piece);
    }
}

WbField *wb_vtk_piece_field(const WbVtkPiece *piece, const char *name, WbFieldPlace place)
{
    for (guint i = 0; i < piece->fields->len; i++) {
        WbField *field = piece->fields->pdata[i];
        if (field->place == place && g_str_equal(field->name, name)) {
            return field;
        }
    }
    return NULL;
}

bool wb_vtk_piece_add_field(WbVtkPiece *piece, const char *name, WbFieldPlace place, int components,
                            WbVtkValues *values, const WbJob *job, GError **error)
{
    const WbIndex count = wb_vtk_piece_count(piece, place);
    if (values->count != (int64_t)count * components) {
        return WB_FAIL(error, WB_ERROR_INPUT, "field '%s' has %d tuples, but there are %d %s", name,
                       values->count / components, count,
                       place == WB_FIELD_ON_POINTS ? "points" : "cells");
    }
    if (piece->fields->len == WB_VTK_MOST_FIELDS) {
        return WB_FAIL(error, WB_ERROR_INPUT, "there are more than %d fields", WB_VTK_MOST_FIELDS);
    }
    char *unique = g_strdup(*name != '\0' ? name : "unnamed");
    for (guint number = piece->fields->len + 1; wb_vtk_piece_field(piece, unique, place) != NULL;
         number++) {
        g_free(unique);
        unique = g_strdup_printf("%s_%u", name, number);
    }
    if (!g_str_equal(unique, name)) {
        wb_job_notice(job, "a field whose name was missing or taken is now called '%s'", unique);
    }
    WbField *field = g_new(WbField, 1);
    *field = (WbField){unique, place, components, g_steal_pointer(&values->reals)};
    g_ptr_array_add(piece->fields, field);
    return true;
}

int64_t wb_vtk_allowance(const char *path)
{
    struct stat status;
    return WB_INFLATION_ALLOWANCE +
           (stat(path, &status) == 0 ? status.st_size * WB_MOST_INFLATION : 0);
}

void wb_vtk_lattice_clear(WbVtkLattice *lattice)
{
    for (int axis = 0; axis < 3; axis++) {
        wb_vtk_values_clear(&lattice->axes[axis]);
    }
}

static void place_point(const WbVtkLattice *lattice, int64_t point, double *at)
{
    double along[3];
    for (int axis = 0; axis < 3; axis++) {
        int64_t index = point % lattice->size[axis];
        point /= lattice->size[axis];
        along[axis] = lattice->axes[axis].reals != NULL
                          ? lattice->axes[axis].reals[index]
                          : lattice->spacing[axis] * (lattice->first[axis] + (double)index);
    }
    for (int axis = 0; axis < 3; axis++) {
        const double *row = &lattice->direction[3 * axis];
        at[axis] =
            lattice->origin[axis] + (row[0] * along[0] + row[1] * along[1] + row[2] * along[2]);
    }
}

static bool make_points(WbVtkPiece *piece, const WbVtkLattice *lattice, WbIndex count,
                        int64_t *allowance, GError **error)
{
    for (int axis = 0; axis < 3; axis++) {
        const WbVtkValues *along = &lattice->axes[axis];
        if (along->reals != NULL && along->count != lattice->size[axis]) {
            return WB_FAIL(error, WB_ERROR_INPUT, "there are %d %c coordinates for %d points",
                           along->count, "xyz"[axis], (int)lattice -> size[axis]);
        }
    }
    *allowance -= count * (int64_t)sizeof(WbVec);
    if (*allowance < 0) {
        return WB_FAIL(error, WB_ERROR_INPUT,
                       "a grid of %d points is too large for so small a file to describe; save "
                       "it as an unstructured grid",
                       count);
    }
    if (!wb_vtk_values_allocate(&piece->points, 3 * count)) {
        return WB_FAIL_MEMORY(error);
    }
    for (WbIndex point = 0; point < count; point++) {
        place_point(lattice, point, &piece->points.reals[3 * point]);
    }
    return true;
}

/* Voxels and pixels, whose corners count in binary along the axes that have any length. */
static void make_cells(WbVtkPiece *piece, const int64_t *size)
{
    static const int types[] = {WB_VTK_VERTEX, WB_VTK_LINE, WB_VTK_PIXEL, WB_VTK_VOXEL};
    WbIndex steps[3] = {0};
    WbIndex cells[3] = {1, 1, 1};
    int dimensions = 0;
    for (WbIndex axis = 0, step = 1; axis < 3; step *= (WbIndex)size[axis++]) {
        if (size[axis] > 1) {
            cells[dimensions] = (WbIndex)size[axis] - 1;
            steps[dimensions++] = step;
        }
    }
    const WbIndex count = cells[0] * cells[1] * cells[2];
    wb_index_list_reserve(&piece->connectivity, (int64_t)count << dimensions);
    for (WbIndex cell = 0; cell < count && !piece->connectivity.failed; cell++) {
        WbIndex first = cell % cells[0] * steps[0] + cell / cells[0] % cells[1] * steps[1] +
                        cell / cells[0] / cells[1] * steps[2];
        for (int corner = 0; corner < 1 << dimensions; corner++) {
            wb_index_list_add(&piece->connectivity, first + (corner & 1) * steps[0] +
                                                        (corner >> 1 & 1) * steps[1] +
                                                        (corner >> 2) * steps[2]);
        }
        wb_index_list_add(&piece->types, types[dimensions]);
        wb_index_list_add(&piece->ends, piece->connectivity.count);
    }
}

bool wb_vtk_piece_fill(WbVtkPiece *piece, const WbVtkLattice *lattice, int64_t *allowance,
                       GError **error)
{
    const int64_t *size = lattice->size;
    if (size[0] < 1 || size[1] < 1 || size[2] < 1) {
        return WB_FAIL(error, WB_ERROR_INPUT, "the grid's dimensions are missing or not positive");
    }
    if ((double)size[0] * (double)size[1] * (double)size[2] * 8 > WB_INDEX_MAX) {
        return WB_FAIL(error, WB_ERROR_INPUT, "the grid is too large for 32-bit indices");
    }
    const WbIndex count = (WbIndex)(size[0] * size[1] * size[2]);
    if (piece->points.reals == NULL && !make_points(piece, lattice, count, allowance, error)) {
        return false;
    }
    if (piece->points.count != 3 * count) {
        return WB_FAIL(error, WB_ERROR_INPUT, "the grid's dimensions need %d points, not %d", count,
                       piece->points.count / 3);
    }
    make_cells(piece, size);
    return !(piece->types.failed || piece->ends.failed || piece->connectivity.failed) ||
           WB_FAIL_MEMORY(error);
}
