#include "io/foam/parse.h"

#include <string.h>

static char *place_of(const WbReader *reader)
{
    return g_strdup_printf("%s, line %" G_GINT64_FORMAT, reader->path, reader->line);
}

static bool read_entries(WbFoamStream *stream, WbFoamDictionary *dictionary, char closing,
                         int depth);

/* Zones may leave out the type of their lists. */
static const char *implied_list_type(const char *key)
{
    static const char *const labels[] = {"pointLabels", "faceLabels", "cellLabels", NULL};
    if (g_strv_contains(labels, key)) {
        return "List<label>";
    }
    return g_str_equal(key, "flipMap") ? "List<bool>" : NULL;
}

static bool read_value(WbFoamStream *stream, const char *key, GPtrArray *tokens)
{
    char first = wb_foam_peek(stream->reader);
    const char *type = g_ascii_isdigit(first) || first == '(' ? implied_list_type(key) : NULL;
    for (int depth = 0;; type = NULL) {
        if (wb_foam_peek(stream->reader) == '\0') {
            return wb_reader_fail_expected(stream->reader, "';'");
        }
        WbFoamToken *token =
            type != NULL ? wb_foam_token_read_list(stream, type) : wb_foam_token_read(stream);
        if (token == NULL) {
            return false;
        }
        if (depth == 0 && wb_foam_token_is(token, ';')) {
            wb_foam_token_unref(token);
            return true;
        }
        g_ptr_array_add(tokens, token);
        if (token->kind == WB_TOKEN_MARK) {
            depth +=
                (strchr("({[", token->text[0]) != NULL) - (strchr(")}]", token->text[0]) != NULL);
        }
        if (depth < 0) {
            return wb_reader_fail(stream->reader, "the entry '%s' does not end with ';'", key);
        }
    }
}

static bool read_entry(WbFoamStream *stream, WbFoamDictionary *dictionary, int depth)
{
    g_autofree char *place = place_of(stream->reader);
    g_autoptr(WbFoamToken) key = wb_foam_token_read(stream);
    if (key == NULL || wb_foam_token_is(key, ';')) {
        return key != NULL;
    }
    if (key->kind > WB_TOKEN_NUMBER) {
        return wb_reader_fail(stream->reader, "expected a keyword, but found '%.24s'", key->text);
    }
    bool nested = wb_foam_peek(stream->reader) == '{';
    WbFoamEntry *entry =
        wb_foam_dictionary_put(dictionary, key->text, key->kind == WB_TOKEN_STRING, nested, place);
    if (nested) {
        stream->reader->at++;
        return read_entries(stream, entry->dictionary, '}', depth + 1);
    }
    return read_value(stream, key->text, entry->tokens);
}

static bool read_entries(WbFoamStream *stream, WbFoamDictionary *dictionary, char closing,
                         int depth)
{
    if (depth > WB_MOST_NESTING) {
        return wb_reader_fail(stream->reader, "dictionaries are nested more than %d deep",
                              WB_MOST_NESTING);
    }
    for (char c; (c = wb_foam_peek(stream->reader)) != closing && c != '\0';) {
        if (!read_entry(stream, dictionary, depth)) {
            return false;
        }
    }
    return wb_foam_expect(stream->reader, closing);
}

WbFoamDictionary *wb_foam_read_named_list(WbFoamStream *stream)
{
    WbReader *reader = stream->reader;
    g_autoptr(WbFoamDictionary) list = wb_foam_dictionary_new(NULL, reader->path);
    int64_t count = -1;
    if (wb_foam_peek(reader) != '(' && !wb_reader_integer(reader, &count)) {
        return NULL;
    }
    bool bare_zero = count == 0 && wb_foam_peek(reader) != '(';
    if (!bare_zero && !(wb_foam_expect(reader, '(') && read_entries(stream, list, ')', 1))) {
        return NULL;
    }
    if (count >= 0 && count != list->entries->len) {
        wb_reader_fail(reader, "the list is said to have %" G_GINT64_FORMAT " items, but has %u",
                       count, list->entries->len);
        return NULL;
    }
    return g_steal_pointer(&list);
}

static bool read_size(WbFoamStream *stream, const char *arch, const char *name, int *bytes)
{
    const char *at = strstr(arch, name);
    guint64 bits = at != NULL ? g_ascii_strtoull(at + strlen(name), NULL, 10) : 8U * (guint)*bytes;
    *bytes = bits == 32 ? 4 : 8;
    return bits == 32 || bits == 64 || !stream->binary ||
           wb_reader_fail(stream->reader, "arch is \"%s\": only 32 and 64 bits are read", arch);
}

static bool read_header(WbFoamStream *stream)
{
    WbReader *reader = stream->reader;
    wb_foam_peek(reader);
    if (!wb_reader_accept(reader, "FoamFile")) {
        return reader->error == NULL;
    }
    g_autoptr(WbFoamDictionary) header = wb_foam_dictionary_new(NULL, reader->path);
    if (!wb_foam_expect(reader, '{') || !read_entries(stream, header, '}', 1)) {
        return false;
    }
    if (wb_foam_peek(reader) == ';') {
        reader->at++;
    }
    const char *format = wb_foam_get_word(header, "format", NULL);
    const char *arch = wb_foam_get_word(header, "arch", NULL);
    stream->class_name = g_strdup(wb_foam_get_word(header, "class", NULL));
    stream->binary = g_strcmp0(format, "binary") == 0;
    if (format != NULL && !stream->binary && !g_str_equal(format, "ascii")) {
        return wb_reader_fail(reader, "the format '%s' is neither ascii nor binary", format);
    }
    arch = arch != NULL ? arch : "";
    stream->swapped = (strstr(arch, "MSB") != NULL) != (G_BYTE_ORDER == G_BIG_ENDIAN);
    return read_size(stream, arch, "label=", &stream->label_bytes) &&
           read_size(stream, arch, "scalar=", &stream->scalar_bytes);
}

char *wb_foam_existing_file(const char *path)
{
    if (g_file_test(path, G_FILE_TEST_EXISTS)) {
        return g_strdup(path);
    }
    g_autofree char *compressed = g_strconcat(path, ".gz", NULL);
    return g_file_test(compressed, G_FILE_TEST_EXISTS) ? g_steal_pointer(&compressed) : NULL;
}

WbFoamStream *wb_foam_open(const char *path, const WbJob *job, GError **error)
{
    g_autofree char *existing = wb_foam_existing_file(path);
    WbReader *reader = wb_reader_open(existing != NULL ? existing : path, job, error);
    if (reader == NULL) {
        return NULL;
    }
    g_autoptr(WbFoamStream) stream = g_new(WbFoamStream, 1);
    *stream = (WbFoamStream){.reader = reader, .label_bytes = 4, .scalar_bytes = 8};
    if (!read_header(stream)) {
        wb_reader_finish(reader, error);
        return NULL;
    }
    return g_steal_pointer(&stream);
}

void wb_foam_stream_free(WbFoamStream *stream)
{
    if (stream != NULL) {
        wb_reader_free(stream->reader);
        g_free(stream->class_name);
        g_free(stream);
    }
}
