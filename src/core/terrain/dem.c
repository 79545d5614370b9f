#include "terrain/dem.h"

#include "base/memory.h"

WbVec wb_grid_to_world(const WbGrid *grid, double column, double row)
{
    return wb_add_scaled(wb_add_scaled(grid->origin, grid->column_step, column), grid->row_step,
                         row);
}

WbVec wb_grid_to_pixel(const WbGrid *grid, WbVec world)
{
    WbVec offset = wb_sub(world, grid->origin);
    double area = wb_cross(grid->column_step, grid->row_step).z;
    return wb_vec(wb_cross(offset, grid->row_step).z / area,
                  wb_cross(grid->column_step, offset).z / area, 0);
}

bool wb_grid_covers(const WbGrid *grid, WbVec world)
{
    const double margin = 1 + 1e-6;
    WbVec pixel = wb_grid_to_pixel(grid, world);
    return pixel.x >= -margin && pixel.x <= grid->width + margin && pixel.y >= -margin &&
           pixel.y <= grid->height + margin;
}

WbBox wb_grid_bounds(const WbGrid *grid)
{
    WbBox bounds = wb_box_empty();
    for (int corner = 0; corner < 4; corner++) {
        wb_box_include(&bounds, wb_grid_to_world(grid, corner & 1 ? grid->width : 0,
                                                 corner & 2 ? grid->height : 0));
    }
    return bounds;
}

WbBox wb_grid_inner_bounds(const WbGrid *grid)
{
    WbBox bounds = wb_grid_bounds(grid);
    WbVec centre = wb_box_centre(bounds);
    WbVec half = wb_scale(wb_box_size(bounds), 0.5);
    double excess = 1;
    for (int side = -1; side <= 1; side += 2) {
        WbVec pixel = wb_grid_to_pixel(grid, wb_add(centre, wb_vec(half.x, side * half.y, 0)));
        excess = wb_max(excess, fabs(2 * pixel.x / grid->width - 1));
        excess = wb_max(excess, fabs(2 * pixel.y / grid->height - 1));
    }
    if (excess < 1 + 1e-6) {
        return bounds;
    }
    return (WbBox){wb_add_scaled(centre, half, -1 / excess),
                   wb_add_scaled(centre, half, 1 / excess)};
}

WbDem *wb_dem_new(const WbGrid *grid)
{
    double *elevations = WB_NEW(double, (int64_t)grid->width * grid->height);
    if (elevations == NULL) {
        return NULL;
    }
    WbDem *dem = g_atomic_rc_box_new0(WbDem);
    dem->grid = *grid;
    dem->elevations = elevations;
    return dem;
}

static void dem_clear(WbDem *dem)
{
    g_free(dem->elevations);
}

WB_DEFINE_SHARED(WbDem, wb_dem, dem_clear)

double wb_dem_sample(const WbDem *dem, WbVec world)
{
    const int width = dem->grid.width;
    const int height = dem->grid.height;
    WbVec pixel = wb_grid_to_pixel(&dem->grid, world);
    double x = wb_clamp(pixel.x - 0.5, 0, width - 1);
    double y = wb_clamp(pixel.y - 0.5, 0, height - 1);
    int left = (int)x;
    int right = MIN(left + 1, width - 1);
    int row = (int)y;
    const double *first = &dem->elevations[(size_t)row * (size_t)width];
    const double *second = row + 1 < height ? first + width : first;
    double along_first = first[left] + (x - left) * (first[right] - first[left]);
    double along_second = second[left] + (x - left) * (second[right] - second[left]);
    return along_first + (y - row) * (along_second - along_first);
}
