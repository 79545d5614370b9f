#include "synthetic/law.h"

#include "io/foam/write-mesh.h"
#include "io/staging.h"

static bool write_list(const char *folder, const char *name, const WbVec *items, int count,
                       GError **error)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    WbWriter *writer = wb_writer_open(path, false, NULL);
    wb_writer_text(writer, "// Synthetic: from a formula, not measured.\n");
    wb_foam_write_numbers(writer, false, items->at, 3, count);
    return wb_writer_close(writer, error);
}

bool wb_law_write(const WbLaw *law, bool structured, const char *folder, GError **error)
{
    const int *nodes = law->nodes;
    const int count =
        structured ? nodes[0] * nodes[1] * nodes[2] : law->n_samples * (1 + law->flat);
    WbVec lattice[3] = {law->box.low, wb_box_size(law->box), wb_vec(nodes[0], nodes[1], nodes[2])};
    for (int axis = 0; axis < 3; axis++) {
        lattice[1].at[axis] = nodes[axis] > 1 ? lattice[1].at[axis] / (nodes[axis] - 1) : 1;
    }
    g_autofree WbVec *places = g_new0(WbVec, (size_t)count);
    g_autofree WbVec *values = g_new0(WbVec, (size_t)count);
    for (int i = 0; i < count; i++) {
        const int steps[3] = {i % nodes[0], i / nodes[0] % nodes[1], i / (nodes[0] * nodes[1])};
        places[i] =
            structured ? wb_add(lattice[0], wb_vec(steps[0] * lattice[1].x, steps[1] * lattice[1].y,
                                                   steps[2] * lattice[1].z))
                       : law->sample(law, i % law->n_samples);
        if (!structured && law->flat) {
            places[i].z = i < law->n_samples ? law->box.low.z : law->box.high.z;
        }
    }
    bool written = structured ? write_list(folder, "domainMatrixInfo", lattice, 3, error) : true;
    for (int step = 0; written && step <= law->n_intervals; step++) {
        const double time = law->end * step / law->n_intervals;
        g_autofree char *inner = g_build_filename(folder, wb_foam_time_name(time).text, NULL);
        for (int i = 0; i < count; i++) {
            values[i] = law->displacement(law, places[i], time);
        }
        written = wb_make_folder(inner, error) &&
                  (structured || write_list(inner, "points", places, count, error)) &&
                  write_list(inner, "pointDisplacement", values, count, error);
    }
    return written;
}
