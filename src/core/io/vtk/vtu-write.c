#include "io/vtk/cells.h"
#include "io/vtk/vtk.h"
#include "io/writer.h"

typedef struct {
    const char *name;
    int components;
    size_t count;        /* of numbers */
    const double *reals; /* one of these two */
    const WbIndex *labels;
    const WbIndex *order; /* of the reals' tuples; NULL for as they lie */
} Array;

typedef struct {
    WbWriter *writer;
    bool ascii;
    GArray *appended; /* of Array: what is still to be written, in order */
    uint64_t offset;
} Output;

static uint64_t array_bytes(const Array *array)
{
    return array->count * (array->reals != NULL ? sizeof(double) : sizeof(WbIndex));
}

static double real_at(const Array *array, size_t place)
{
    if (array->order == NULL) {
        return array->reals[place];
    }
    const size_t components = (size_t)array->components;
    return array->reals[(size_t)array->order[place / components] * components + place % components];
}

static void write_array(Output *output, Array array)
{
    WbWriter *writer = output->writer;
    g_autofree char *valid = g_utf8_make_valid(array.name, -1);
    g_autofree char *name = g_markup_escape_text(valid, -1);
    wb_writer_format(writer, "<DataArray type=\"%s\" Name=\"%s\" ",
                     array.reals != NULL ? "Float64" : "Int32", name);
    if (array.components > 1) {
        wb_writer_format(writer, "NumberOfComponents=\"%d\" ", array.components);
    }
    if (!output->ascii) {
        wb_writer_format(writer, "format=\"appended\" offset=\"%" G_GUINT64_FORMAT "\"/>\n",
                         output->offset);
        output->offset += sizeof(uint64_t) + array_bytes(&array);
        g_array_append_val(output->appended, array);
        return;
    }
    wb_writer_text(writer, "format=\"ascii\">\n");
    for (size_t i = 0; i < array.count && !writer->failed; i++) {
        char after = (i + 1) % 6 == 0 ? '\n' : ' ';
        if (array.reals != NULL) {
            wb_writer_double(writer, real_at(&array, i), after);
        } else if (array.labels != NULL) {
            wb_writer_integer(writer, array.labels[i], after);
        }
    }
    wb_writer_text(writer, "\n</DataArray>\n");
}

static void write_labels(Output *output, const char *name, const WbIndexList *list)
{
    if (list->count > 0) {
        write_array(output, (Array){name, 1, (size_t)list->count, .labels = list->at});
    }
}

/* `order` is empty unless the points or cells are written in another order than the mesh's. */
static void write_fields(Output *output, const WbExport *export, WbFieldPlace place,
                         const WbIndexList *order)
{
    const WbTopology *topology = export->mesh->topology;
    const char *element = place == WB_FIELD_ON_POINTS ? "PointData" : "CellData";
    size_t count = (size_t)(place == WB_FIELD_ON_POINTS ? topology->n_points : topology->n_cells);
    wb_writer_format(output->writer, "<%s>\n", element);
    for (guint i = 0; export->fields != NULL && i < export->fields->len; i++) {
        const WbField *field = export->fields->pdata[i];
        if (field->place == place) {
            write_array(output,
                        (Array){field->name, field->components, count * (size_t)field->components,
                                .reals = field->values, .order = order->at});
        }
    }
    write_labels(output, "cell_index", order);
    wb_writer_format(output->writer, "</%s>\n", element);
}

static void write_binary(WbWriter *writer, const Array *array)
{
    if (array->order == NULL) {
        wb_writer_bytes(writer, array->reals != NULL ? (const void *)array->reals : array->labels,
                        array_bytes(array));
        return;
    }
    for (size_t i = 0; i < array->count && !writer->failed; i++) {
        double value = real_at(array, i);
        wb_writer_bytes(writer, &value, sizeof value);
    }
}

static void write_appended(const Output *output, const WbJob *job)
{
    wb_writer_text(output->writer, "<AppendedData encoding=\"raw\">\n_");
    for (guint i = 0; i < output->appended->len; i++) {
        const Array *array = &g_array_index(output->appended, Array, i);
        uint64_t bytes = array_bytes(array);
        wb_job_progress(job, "Writing", (double)i / output->appended->len);
        wb_writer_bytes(output->writer, &bytes, sizeof bytes);
        write_binary(output->writer, array);
    }
    wb_writer_text(output->writer, "\n</AppendedData>\n");
}

bool wb_vtu_write(const WbExport *export, const char *path, const WbJob *job, GError **error)
{
    const WbTopology *topology = export->mesh->topology;
    g_auto(WbVtkCells) cells = {0};
    if (!wb_vtk_cells_list(&cells, topology, job, error)) {
        return false;
    }
    g_autoptr(GArray) appended = g_array_new(FALSE, FALSE, sizeof(Array));
    WbWriter *writer = wb_writer_open(path, false, job);
    Output output = {.writer = writer, .ascii = export->ascii, .appended = appended};
    wb_writer_format(writer,
                     "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" "
                     "byte_order=\"%s\" header_type=\"UInt64\">\n<UnstructuredGrid>\n"
                     "<Piece NumberOfPoints=\"%d\" NumberOfCells=\"%d\">\n<Points>\n",
                     G_BYTE_ORDER == G_BIG_ENDIAN ? "BigEndian" : "LittleEndian",
                     topology->n_points, topology->n_cells);
    write_array(&output, (Array){"Points", 3, 3 * (size_t)topology->n_points,
                                 .reals = (const double *)export->points->at});
    wb_writer_text(writer, "</Points>\n<Cells>\n");
    write_labels(&output, "connectivity", &cells.points);
    write_labels(&output, "offsets", &cells.point_ends);
    write_labels(&output, "types", &cells.types);
    write_labels(&output, "faces", &cells.faces);
    write_labels(&output, "faceoffsets", &cells.face_ends);
    wb_writer_text(writer, "</Cells>\n");
    write_fields(&output, export, WB_FIELD_ON_POINTS, &(WbIndexList){0});
    write_fields(&output, export, WB_FIELD_ON_CELLS, &cells.order);
    wb_writer_text(writer, "</Piece>\n</UnstructuredGrid>\n");
    if (!export->ascii) {
        write_appended(&output, job);
    }
    wb_writer_text(writer, "</VTKFile>\n");
    return wb_writer_close(writer, error);
}
