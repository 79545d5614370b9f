#include "io/foam/write-field.h"

#include "io/foam/write-mesh.h"

WbWriter *wb_foam_start_field(const WbExport *export, const char *folder, const char *class_name,
                              const char *name, const char *dimensions, const WbJob *job)
{
    g_autofree char *header = wb_foam_header(class_name, name, !export->ascii, NULL);
    WbWriter *writer = wb_foam_create(folder, name, export->compress, job);
    wb_writer_text(writer, header);
    wb_writer_format(writer, "dimensions      [%s];\n\n", dimensions);
    return writer;
}

void wb_foam_write_values(WbWriter *writer, const WbExport *export, const char *key,
                          const double *values, int components, WbIndex count)
{
    wb_writer_format(writer, "%s nonuniform List<%s> ", key, components == 1 ? "scalar" : "vector");
    wb_foam_write_numbers(writer, !export->ascii, values, components, count);
    wb_writer_text(writer, ";\n");
}

void wb_foam_start_patch(WbWriter *writer, const WbTopology *topology, const WbPatch *patch,
                         const char *type)
{
    g_autofree char *name = wb_foam_patch_word(topology, patch);
    wb_writer_format(writer, "    %s\n    {\n        type            %s;\n", name, type);
}
