#include "io/gmsh/scan.h"

#include "base/number.h"

#include <math.h>
#include <string.h>

enum {
    LONGEST_LINE = 4096
};

void wb_gmsh_skip_space(WbGmshScanner *scanner)
{
    while (g_ascii_isspace(wb_reader_look(scanner->reader))) {
        scanner->reader->line += *scanner->reader->at++ == '\n';
    }
}

bool wb_gmsh_text_integer(WbGmshScanner *scanner, int64_t *value)
{
    wb_gmsh_skip_space(scanner);
    return wb_reader_integer(scanner->reader, value);
}

static char *read_line(WbGmshScanner *scanner)
{
    WbReader *reader = scanner->reader;
    g_autoptr(GString) line = g_string_new(NULL);
    while (!wb_reader_at_end(reader) && *reader->at != '\n' && *reader->at != '\r') {
        if (line->len == LONGEST_LINE) {
            wb_reader_fail(reader, "a name is longer than %d bytes", LONGEST_LINE);
            return NULL;
        }
        g_string_append_c(line, wb_reader_take(reader));
    }
    return g_strdup(g_strstrip(line->str));
}

char *wb_gmsh_name(WbGmshScanner *scanner)
{
    g_autofree char *line = read_line(scanner);
    if (line == NULL) {
        return NULL;
    }
    const char *name = line;
    if (*line == '"') {
        char *end = strrchr(++name, '"');
        if (end == NULL) {
            wb_reader_fail(scanner->reader, "a name lacks its closing quote");
            return NULL;
        }
        *end = '\0';
    }
    if (g_utf8_validate(name, -1, NULL)) {
        return g_strdup(name);
    }
    char *converted = g_convert(name, -1, "UTF-8", "ISO-8859-1", NULL, NULL, NULL);
    converted = converted != NULL ? converted : g_utf8_make_valid(name, -1);
    wb_job_notice(scanner->reader->job, "took the name '%s' for Latin-1", converted);
    return converted;
}

bool wb_gmsh_start_data(WbGmshScanner *scanner)
{
    WbReader *reader = scanner->reader;
    if (!scanner->binary) {
        return true;
    }
    while (wb_reader_look(reader) == ' ' || *reader->at == '\r') {
        reader->at++;
    }
    return *reader->at == '\n' ? wb_reader_take(reader) == '\n'
                               : wb_reader_fail_expected(reader, "the end of the line");
}

static inline bool read_raw(WbGmshScanner *scanner, void *to, size_t size)
{
    WbReader *reader = scanner->reader;
    if (reader->by_offset && (size_t)(reader->end - reader->at) >= size) {
        memcpy(to, reader->at, size);
        reader->at += size;
    } else if (!wb_reader_read(reader, to, size)) {
        return false;
    }
    char *bytes = to;
    for (size_t i = 0; scanner->swapped && i < size / 2; i++) {
        char kept = bytes[i];
        bytes[i] = bytes[size - 1 - i];
        bytes[size - 1 - i] = kept;
    }
    return true;
}

bool wb_gmsh_int(WbGmshScanner *scanner, int32_t *value)
{
    if (scanner->binary) {
        return read_raw(scanner, value, sizeof *value);
    }
    int64_t wide = 0;
    if (!wb_gmsh_text_integer(scanner, &wide)) {
        return false;
    }
    *value = (int32_t)wide;
    return *value == wide ||
           wb_reader_fail(scanner->reader, "%s is too large here", wb_grouped(wide).text);
}

bool wb_gmsh_size(WbGmshScanner *scanner, int64_t *value)
{
    bool read = false;
    if (!scanner->binary) {
        read = wb_gmsh_text_integer(scanner, value);
    } else if (scanner->size_bytes == sizeof *value) {
        read = read_raw(scanner, value, sizeof *value);
    } else {
        int32_t narrow = 0;
        read = read_raw(scanner, &narrow, sizeof narrow);
        *value = narrow;
    }
    return read && (*value >= 0 || wb_reader_fail(scanner->reader, "a count or a tag is negative"));
}

bool wb_gmsh_check_count(WbGmshScanner *scanner, int64_t count, int numbers)
{
    return wb_reader_check_count(scanner->reader, count,
                                 (size_t)numbers * (scanner->binary ? 4 : 2));
}

bool wb_gmsh_count(WbGmshScanner *scanner, int64_t *count, int numbers)
{
    return wb_gmsh_size(scanner, count) && wb_gmsh_check_count(scanner, *count, numbers);
}

bool wb_gmsh_coordinate(WbGmshScanner *scanner, double *value)
{
    if (scanner->binary) {
        return read_raw(scanner, value, sizeof *value) &&
               (isfinite(*value) || wb_reader_fail(scanner->reader, "a coordinate is not finite"));
    }
    wb_gmsh_skip_space(scanner);
    return wb_reader_double(scanner->reader, value);
}

bool wb_gmsh_double(WbGmshScanner *scanner, double *value)
{
    WbReader *reader = scanner->reader;
    if (scanner->binary) {
        return read_raw(scanner, value, sizeof *value);
    }
    wb_gmsh_skip_space(scanner);
    const char *end = wb_scan_double(reader->at, value);
    if (end == NULL) {
        char *word_end = NULL;
        *value = g_ascii_strtod(reader->at, &word_end); /* "nan" or "inf" */
        end = word_end;
    }
    if (end == reader->at || !g_ascii_isspace(*end)) {
        return wb_reader_fail_expected(reader, "a number");
    }
    reader->at = end;
    return true;
}

bool wb_gmsh_skip_doubles(WbGmshScanner *scanner, int64_t count)
{
    double value = 0;
    while (count > 0 && wb_gmsh_double(scanner, &value)) {
        count--;
    }
    return count <= 0;
}

bool wb_gmsh_skip_ints(WbGmshScanner *scanner, int64_t count)
{
    int32_t value = 0;
    while (count > 0 && wb_gmsh_int(scanner, &value)) {
        count--;
    }
    return count <= 0;
}
