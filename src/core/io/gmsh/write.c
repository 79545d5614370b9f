/* Writes the sections of version 2.2. */
#include "io/gmsh/gmsh.h"
#include "io/gmsh/listing.h"
#include "io/writer.h"
#include "mesh/elements.h"

typedef struct {
    WbWriter *writer;
    bool ascii;
    const WbGmshListing *listing;
    WbIndex n_points;
} Output;

static void put_ints(const Output *output, const int32_t *values, int count, char after)
{
    if (!output->ascii) {
        wb_writer_bytes(output->writer, values, (size_t)count * sizeof *values);
        return;
    }
    for (int i = 0; i < count; i++) {
        wb_writer_integer(output->writer, values[i], i + 1 < count ? ' ' : after);
    }
}

/* A node, or a field's values for one node or element. */
static void put_record(const Output *output, WbIndex index, const double *values, int count)
{
    put_ints(output, (const int32_t[]){index + 1}, 1, ' ');
    if (!output->ascii) {
        wb_writer_bytes(output->writer, values, (size_t)count * sizeof *values);
        return;
    }
    for (int i = 0; i < count; i++) {
        wb_writer_double(output->writer, values[i], i + 1 < count ? ' ' : '\n');
    }
}

static void end_data(const Output *output, const char *section)
{
    wb_writer_format(output->writer, "%s$End%s\n", output->ascii ? "" : "\n", section);
}

static void put_format(const Output *output)
{
    wb_writer_format(output->writer, "$MeshFormat\n2.2 %d 8\n", !output->ascii);
    if (!output->ascii) {
        put_ints(output, (const int32_t[]){1}, 1, '\n');
    }
    end_data(output, "MeshFormat");
}

static void put_groups(const Output *output, guint n_fields)
{
    const GArray *groups = output->listing->groups;
    guint n_roles = 0;
    wb_writer_format(output->writer, "$PhysicalNames\n%u\n", groups->len);
    for (guint g = 0; g < groups->len; g++) {
        const WbGmshListedGroup *group = &g_array_index(groups, WbGmshListedGroup, g);
        wb_writer_format(output->writer, "%d %u \"%s\"\n", group->dimension, g + 1, group->name);
        n_roles += group->role != NULL;
    }
    wb_writer_format(output->writer, "$EndPhysicalNames\n$" WB_GMSH_OWN_SECTION "\n%u %u\n",
                     n_fields, n_roles);
    for (guint g = 0; g < groups->len; g++) {
        const WbGmshListedGroup *group = &g_array_index(groups, WbGmshListedGroup, g);
        if (group->role != NULL) {
            wb_writer_format(output->writer, "%d %u %s\n", group->dimension, g + 1, group->role);
        }
    }
    wb_writer_text(output->writer, "$End" WB_GMSH_OWN_SECTION "\n");
}

static void put_nodes(const Output *output, const WbVec *points)
{
    wb_writer_format(output->writer, "$Nodes\n%d\n", output->n_points);
    for (WbIndex point = 0; point < output->n_points && !output->writer->failed; point++) {
        put_record(output, point, points[point].at, 3);
    }
    end_data(output, "Nodes");
}

static void put_element(const Output *output, WbIndex element)
{
    const WbGmshListing *listing = output->listing;
    int32_t values[5 + 8] = {element + 1};
    int count = 1;
    if (output->ascii) {
        values[count++] = listing->types.at[element];
        values[count++] = 2;
    }
    /* Each physical group is an entity of the same tag. */
    values[count++] = listing->tags.at[element];
    values[count++] = listing->tags.at[element];
    for (int i = 0; i < wb_loop_size(&listing->elements, element); i++) {
        values[count++] = wb_loop_points(&listing->elements, element)[i] + 1;
    }
    put_ints(output, values, count, '\n');
}

static void put_elements(const Output *output)
{
    const WbIndexList *types = &output->listing->types;
    wb_writer_format(output->writer, "$Elements\n%d\n", types->count);
    for (WbIndex first = 0, end = 0; first < types->count; first = end) {
        while (end < types->count && types->at[end] == types->at[first]) {
            end++;
        }
        if (!output->ascii) {
            put_ints(output, (const int32_t[]){types->at[first], end - first, 2}, 3, '\n');
        }
        for (WbIndex element = first; element < end && !output->writer->failed; element++) {
            put_element(output, element);
        }
    }
    end_data(output, "Elements");
}

/* Faces get values too, as meshio needs one for every element. */
static void put_field(const Output *output, const WbField *field, const WbJob *job)
{
    const WbIndexList *cells = &output->listing->cells;
    bool on_points = field->place == WB_FIELD_ON_POINTS;
    const char *section = on_points ? "NodeData" : "ElementData";
    WbIndex count = on_points ? output->n_points : cells->count;
    g_autofree char *name = wb_gmsh_quotable(field->name, job);
    wb_writer_format(output->writer, "$%s\n1\n\"%s\"\n1\n0\n3\n0\n%d\n%d\n", section, name,
                     field->components, count);
    for (WbIndex i = 0; i < count && !output->writer->failed; i++) {
        int64_t source = on_points ? i : cells->at[i];
        put_record(output, i, &field->values[source * field->components], field->components);
    }
    end_data(output, section);
}

bool wb_gmsh_write(const WbExport *export, const char *path, const WbJob *job, GError **error)
{
    g_auto(WbGmshListing) listing = {0};
    if (!wb_gmsh_list(&listing, export->mesh, job, error)) {
        return false;
    }
    const Output output = {wb_writer_open(path, false, job), export->ascii, &listing,
                           wb_element_point_count(export->mesh)};
    guint n_fields = export->fields != NULL ? export->fields->len : 0;
    put_format(&output);
    put_groups(&output, n_fields);
    put_nodes(&output, export->points->at);
    put_elements(&output);
    for (guint f = 0; f < n_fields; f++) {
        put_field(&output, export->fields->pdata[f], job);
    }
    return wb_writer_close(output.writer, error);
}
