#include "io/vtk/legacy-scan.h"

#include <string.h>

enum {
    /* Values converted at a time. A multiple of eight, for bits. */
    BATCH = 4096
};

bool wb_vtk_skip_space(WbVtkScanner *scanner)
{
    WbReader *reader = scanner->reader;
    for (char c = wb_reader_look(reader); g_ascii_isspace(c); c = wb_reader_look(reader)) {
        reader->line += c == '\n';
        reader->at++;
    }
    return reader->at < reader->end;
}

void wb_vtk_skip_line(WbVtkScanner *scanner)
{
    WbReader *reader = scanner->reader;
    while (!wb_reader_at_end(reader)) {
        char c = wb_reader_take(reader);
        if (c == '\n' || (c == '\r' && wb_reader_look(reader) != '\n')) {
            return;
        }
    }
}

bool wb_vtk_line_goes_on(WbVtkScanner *scanner)
{
    WbReader *reader = scanner->reader;
    while (wb_reader_look(reader) == ' ' || *reader->at == '\t') {
        reader->at++;
    }
    return reader->at < reader->end && *reader->at != '\n' && *reader->at != '\r';
}

static bool accept_here(WbReader *reader, const char *word)
{
    size_t length = strlen(word);
    wb_reader_look(reader);
    if (g_ascii_strncasecmp(reader->at, word, length) != 0 ||
        (reader->at + length < reader->end && !g_ascii_isspace(reader->at[length]))) {
        return false;
    }
    reader->at += length;
    return true;
}

bool wb_vtk_accept(WbVtkScanner *scanner, const char *word)
{
    return wb_vtk_skip_space(scanner) && accept_here(scanner->reader, word);
}

bool wb_vtk_expect(WbVtkScanner *scanner, const char *word)
{
    return wb_vtk_accept(scanner, word) || wb_reader_fail_expected(scanner->reader, word);
}

char *wb_vtk_read_name(WbVtkScanner *scanner)
{
    WbReader *reader = scanner->reader;
    wb_vtk_skip_space(scanner);
    g_autoptr(GString) name = g_string_new(NULL);
    for (char c = wb_reader_look(reader); c != '\0' && !g_ascii_isspace(c);
         c = wb_reader_look(reader)) {
        const char *at = reader->at++;
        if (c == '%' && g_ascii_isxdigit(at[1]) && g_ascii_isxdigit(at[2])) {
            c = (char)(g_ascii_xdigit_value(at[1]) * 16 + g_ascii_xdigit_value(at[2]));
            reader->at += 2;
        }
        if (name->len == 4096) {
            wb_reader_fail(reader, "a name is longer than 4096 bytes");
            return NULL;
        }
        g_string_append_c(name, c);
    }
    if (name->len == 0) {
        wb_reader_fail_expected(reader, "a name");
        return NULL;
    }
    if (g_utf8_validate(name->str, -1, NULL)) {
        return g_strdup(name->str);
    }
    wb_job_notice(reader->job, "names that are not UTF-8 were read as Latin-1");
    char *converted = g_convert(name->str, -1, "UTF-8", "ISO-8859-1", NULL, NULL, NULL);
    return converted != NULL ? converted : g_utf8_make_valid(name->str, -1);
}

const WbVtkType *wb_vtk_read_type(WbVtkScanner *scanner)
{
    g_autofree char *name = wb_vtk_read_name(scanner);
    const WbVtkType *type = name != NULL ? wb_vtk_type(name) : NULL;
    if (name != NULL && type == NULL) {
        wb_reader_fail(scanner->reader, "'%.40s' is not a data type that Warpbench reads", name);
    }
    return type;
}

bool wb_vtk_read_count(WbVtkScanner *scanner, int64_t *count)
{
    wb_vtk_skip_space(scanner);
    return wb_reader_integer(scanner->reader, count) &&
           ((*count >= 0 && *count < WB_INDEX_MAX) ||
            wb_reader_fail(scanner->reader,
                           "a count of %" G_GINT64_FORMAT " is negative or beyond 32 bits",
                           *count));
}

static bool read_text(WbVtkScanner *scanner, WbVtkValues *values)
{
    WbReader *reader = scanner->reader;
    for (WbIndex i = 0; i < values->count; i++) {
        wb_vtk_skip_space(scanner);
        const char *end = wb_vtk_values_scan(values, i, reader->at);
        if (end == NULL || end - reader->at >= WB_READER_LOOKAHEAD) {
            return wb_reader_fail_expected(reader,
                                           values->whole ? "a 32-bit whole number" : "a number");
        }
        reader->at = end;
    }
    scanner->ends_in_number = values->count > 0 && wb_reader_at_end(reader);
    return true;
}

static bool read_binary(WbReader *reader, const WbVtkType *type, WbVtkValues *values)
{
    guint8 bytes[BATCH * sizeof(double)];
    for (WbIndex done = 0, count = 0; done < values->count; done += count) {
        count = MIN(BATCH, values->count - done);
        if (!wb_reader_read(reader, bytes, (size_t)wb_vtk_type_bytes(type, count))) {
            return false;
        }
        if (!wb_vtk_values_convert(values, done, count, bytes, type, true)) {
            return wb_reader_fail(reader, "an index is not a 32-bit whole number");
        }
    }
    return true;
}

/* A binary string follows its length, whose top two bits say whether that takes 8, 4, 2 or 1
 * bytes. */
static bool skip_binary_string(WbReader *reader)
{
    guint8 bytes[BATCH];
    if (!wb_reader_read(reader, bytes, 1)) {
        return false;
    }
    int size = 8 >> (bytes[0] >> 6);
    bytes[0] &= 0x3f;
    bool read = wb_reader_read(reader, bytes + 1, (size_t)size - 1);
    for (uint64_t left = read ? wb_vtk_load(bytes, size, true) : 0; read && left > 0;
         left -= MIN(left, BATCH)) {
        read = wb_reader_read(reader, bytes, MIN(left, BATCH));
    }
    return read;
}

static bool skip_strings(WbVtkScanner *scanner, int64_t count)
{
    for (int64_t i = 0; i < count; i++) {
        if (wb_reader_at_end(scanner->reader)) {
            return wb_reader_fail_expected(scanner->reader, "a string");
        }
        if (scanner->binary) {
            skip_binary_string(scanner->reader);
        } else {
            wb_vtk_skip_line(scanner);
        }
    }
    return scanner->reader->error == NULL;
}

bool wb_vtk_read_array(WbVtkScanner *scanner, const WbVtkType *type, int64_t tuples,
                       int64_t components, WbVtkValues *values)
{
    WbReader *reader = scanner->reader;
    if (type == NULL) {
        return false;
    }
    if (components < 1) {
        return wb_reader_fail(reader, "an array has no components");
    }
    const int64_t count = tuples * components;
    scanner->components = (int)components;
    if (scanner->binary || type->kind == WB_VTK_STRING) {
        wb_vtk_skip_line(scanner);
    }
    if (type->kind == WB_VTK_STRING) {
        return skip_strings(scanner, count);
    }
    const bool packed = scanner->binary && type->kind == WB_VTK_BIT && count < WB_INDEX_MAX;
    if (!wb_reader_check_count(reader, packed ? count / 8 : count,
                               scanner->binary ? (size_t)type->size : 2)) {
        return false;
    }
    if (!wb_vtk_values_allocate(values, (WbIndex)count)) {
        return wb_reader_fail_memory(reader);
    }
    return scanner->binary ? read_binary(reader, type, values) : read_text(scanner, values);
}

void wb_vtk_skip_metadata(WbVtkScanner *scanner)
{
    WbReader *reader = scanner->reader;
    if (!wb_vtk_accept(scanner, "METADATA")) {
        return;
    }
    /* An empty line ends it, but a component without a name has an empty line too. */
    wb_vtk_skip_line(scanner);
    while (wb_vtk_line_goes_on(scanner)) {
        int64_t lines =
            accept_here(reader, "COMPONENT_NAMES") ? (int64_t)scanner->components + 1 : 1;
        for (; lines > 0 && !wb_reader_at_end(reader); lines--) {
            wb_vtk_skip_line(scanner);
        }
    }
}
