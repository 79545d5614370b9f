#include "io/foam/parts/collated.h"

#include "io/bytes.h"

enum {
    /* Room for all that lies between two blocks, or after the last. */
    GAP_SIZE = 400
};

void wb_foam_collated_free(WbFoamCollated *file)
{
    if (file != NULL) {
        g_array_unref(file->blocks);
        g_free(file->form.class_name);
        g_free(file->path);
        g_free(file);
    }
}

/* Reads `[;] [processorN] [List<char>] SIZE (` from *offset, and moves that to the block's end. */
static bool find_block(WbFoamCollated *file, int64_t *offset, bool *open, GError **error)
{
    char text[GAP_SIZE + 1] = "";
    if (!wb_read_at(file->path, *offset, text, (size_t)MIN(GAP_SIZE, file->size - *offset),
                    error)) {
        return false;
    }
    g_autoptr(WbReader) reader = wb_reader_open_text(file->path, text);
    const bool closed = !*open || wb_reader_accept(reader, ")");
    while (wb_foam_peek(reader) == ';' || g_ascii_isalpha(wb_foam_peek(reader))) {
        while (g_ascii_isgraph(wb_reader_look(reader))) {
            wb_reader_take(reader);
        }
    }
    *open = false;
    if (closed && *offset + wb_reader_offset(reader) == file->size) {
        *offset = file->size;
        return true;
    }
    WbFoamBlock block = {0};
    const bool counted = closed && wb_reader_integer(reader, &block.size);
    *open = wb_foam_peek(reader) == '(';
    block.start = *offset + wb_reader_offset(reader) + *open;
    if (!counted || block.size < 0 || (block.size > 0 && !*open) ||
        block.size + *open > file->size - block.start) {
        return WB_FAIL(error, WB_ERROR_INPUT,
                       "%s, byte %" G_GINT64_FORMAT
                       ": block %u of this collated file is damaged or cut short",
                       file->path, *offset, file->blocks->len - !closed);
    }
    g_array_append_val(file->blocks, block);
    *offset = block.start + block.size;
    return true;
}

WbFoamCollated *wb_foam_collated_new(const char *path, const WbJob *job, GError **error)
{
    g_autoptr(WbFoamStream) stream = wb_foam_open(path, job, error);
    if (stream == NULL) {
        return NULL;
    }
    g_autoptr(WbFoamCollated) file = g_new0(WbFoamCollated, 1);
    file->path = g_strdup(stream->reader->path);
    file->blocks = g_array_new(FALSE, FALSE, sizeof(WbFoamBlock));
    file->form = (WbFoamStream){.label_bytes = 4, .scalar_bytes = 8};
    if (g_strcmp0(stream->class_name, "decomposedBlockData") != 0) {
        return g_steal_pointer(&file);
    }
    bool found =
        wb_file_size(file->path, &file->size, error) &&
        (!stream->reader->compressed ||
         WB_FAIL(error, WB_ERROR_INPUT,
                 "%s: a part cannot be found in a gzipped collated file; unpack it", file->path));
    bool open = false;
    for (int64_t offset = wb_reader_offset(stream->reader); found && offset < file->size;) {
        found = wb_job_check(job, error) && find_block(file, &offset, &open, error);
    }
    if (found && file->blocks->len > 0) {
        g_autoptr(WbFoamStream) first = wb_foam_collated_open(file, 0, 0, job, error);
        found = first != NULL;
        if (found) {
            file->form = *first;
            file->form.reader = NULL;
            file->form.class_name = g_strdup(first->class_name);
        }
    }
    return found ? g_steal_pointer(&file) : NULL;
}

WbFoamStream *wb_foam_collated_open(const WbFoamCollated *file, int block, int part,
                                    const WbJob *job, GError **error)
{
    if (block >= (int)file->blocks->len) {
        wb_set_error(error, WB_ERROR_INPUT,
                     "%s: it has %u collated blocks, and none for processor %d", file->path,
                     file->blocks->len, part);
        return NULL;
    }
    const WbFoamBlock *place = &g_array_index(file->blocks, WbFoamBlock, block);
    WbReader *reader = wb_reader_open_range(file->path, place->start, place->size, job, error);
    if (reader == NULL) {
        return NULL;
    }
    g_free(reader->path);
    reader->path = g_strdup_printf("%s (block of processor %d)", file->path, part);
    return wb_foam_stream_new(reader, &file->form, error);
}
