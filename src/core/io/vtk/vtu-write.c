#include "io/vtk/content.h"
#include "io/vtk/labels.h"
#include "io/vtk/vtk.h"

typedef struct {
    WbWriter *writer;
    bool ascii;
    GArray *appended; /* of WbVtkArray: what is still to be written, in order */
    uint64_t offset;
} Output;

static uint64_t array_bytes(const WbVtkArray *array)
{
    return array->count * (array->reals != NULL ? sizeof(double) : sizeof(WbIndex));
}

/* XML cannot hold most control characters at all, and would read the rest as spaces. */
static void write_name(WbWriter *writer, const char *name)
{
    g_autofree char *valid = g_utf8_make_valid(name, -1);
    for (const char *at = valid; *at != '\0'; at = g_utf8_next_char(at)) {
        const gunichar c = g_utf8_get_char(at);
        if (c == '<' || c == '>' || c == '&' || c == '"' || c == '\t' || c == '\n' || c == '\r') {
            wb_writer_format(writer, "&#%u;", c);
        } else if (c < ' ' || c == 0xfffe || c == 0xffff) {
            wb_writer_char(writer, '?');
        } else {
            wb_writer_bytes(writer, at, (size_t)(g_utf8_next_char(at) - at));
        }
    }
}

/* Field data has no points or cells to take its length from, and so is `counted`. */
static void write_array(Output *output, WbVtkArray array, bool counted)
{
    WbWriter *writer = output->writer;
    if (array.count == 0) {
        return;
    }
    wb_writer_format(writer, "<DataArray type=\"%s\" Name=\"",
                     array.reals != NULL ? "Float64" : "Int32");
    write_name(writer, array.name);
    wb_writer_text(writer, "\" ");
    if (array.components > 1) {
        wb_writer_format(writer, "NumberOfComponents=\"%d\" ", array.components);
    }
    if (counted) {
        wb_writer_format(writer, "NumberOfTuples=\"%zu\" ", array.count);
    }
    if (output->ascii) {
        wb_writer_text(writer, "format=\"ascii\">\n");
        wb_vtk_write_text(writer, &array);
        wb_writer_text(writer, "</DataArray>\n");
        return;
    }
    wb_writer_format(writer, "format=\"appended\" offset=\"%" G_GUINT64_FORMAT "\"/>\n",
                     output->offset);
    output->offset += sizeof(uint64_t) + array_bytes(&array);
    g_array_append_val(output->appended, array);
}

static void write_fields(Output *output, const char *element, const GArray *fields)
{
    wb_writer_format(output->writer, "<%s>\n", element);
    for (guint i = 0; i < fields->len; i++) {
        write_array(output, g_array_index(fields, WbVtkArray, i), false);
    }
    wb_writer_format(output->writer, "</%s>\n", element);
}

static void write_appended(const Output *output, const WbJob *job)
{
    wb_writer_text(output->writer, "<AppendedData encoding=\"raw\">\n_");
    for (guint i = 0; i < output->appended->len; i++) {
        const WbVtkArray *array = &g_array_index(output->appended, WbVtkArray, i);
        uint64_t bytes = array_bytes(array);
        wb_job_progress(job, "Writing", (double)i / output->appended->len);
        wb_writer_bytes(output->writer, &bytes, sizeof bytes);
        if (array->order == NULL) {
            wb_writer_bytes(output->writer,
                            array->reals != NULL ? (const void *)array->reals : array->labels,
                            bytes);
        } else {
            wb_vtk_write_binary(output->writer, array, G_BYTE_ORDER == G_BIG_ENDIAN, 4);
        }
    }
    wb_writer_text(output->writer, "\n</AppendedData>\n");
}

bool wb_vtu_write(const WbExport *export, const char *path, const WbJob *job, GError **error)
{
    g_auto(WbVtkContent) content = {0};
    if (!wb_vtk_content_make(&content, export, job, error)) {
        return false;
    }
    const WbVtkCells *cells = &content.cells;
    g_autoptr(GArray) appended = g_array_new(FALSE, FALSE, sizeof(WbVtkArray));
    WbWriter *writer = wb_writer_open(path, false, job);
    Output output = {.writer = writer, .ascii = export->ascii, .appended = appended};
    wb_writer_format(writer,
                     "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" "
                     "byte_order=\"%s\" header_type=\"UInt64\">\n<UnstructuredGrid>\n<FieldData>\n",
                     G_BYTE_ORDER == G_BIG_ENDIAN ? "BigEndian" : "LittleEndian");
    write_array(&output, wb_vtk_list_array(WB_VTK_LABELS_NAME, &content.labels), true);
    wb_writer_format(writer,
                     "</FieldData>\n<Piece NumberOfPoints=\"%d\" NumberOfCells=\"%d\">\n<Points>\n",
                     content.n_points, content.n_cells);
    write_array(&output, content.points, false);
    wb_writer_text(writer, "</Points>\n<Cells>\n");
    write_array(&output, wb_vtk_list_array("connectivity", &cells->points), false);
    write_array(&output, wb_vtk_list_array("offsets", &cells->point_ends), false);
    write_array(&output, wb_vtk_list_array("types", &cells->types), false);
    write_array(&output, wb_vtk_list_array("faces", &cells->faces), false);
    write_array(&output, wb_vtk_list_array("faceoffsets", &cells->face_ends), false);
    wb_writer_text(writer, "</Cells>\n");
    write_fields(&output, "PointData", content.fields[WB_FIELD_ON_POINTS]);
    write_fields(&output, "CellData", content.fields[WB_FIELD_ON_CELLS]);
    wb_writer_text(writer, "</Piece>\n</UnstructuredGrid>\n");
    if (!export->ascii) {
        write_appended(&output, job);
    }
    wb_writer_text(writer, "</VTKFile>\n");
    return wb_writer_close(writer, error);
}
