#include "base/memory.h"

#include <sys/mman.h>

enum {
    PAGE = 4096,
    HUGE_PAGE = 2 << 20
};

/* Touching a large array for the first time costs more in page faults than most passes over it. */
static void *prefer_huge_pages(void *memory, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    if (memory != NULL && bytes >= 2 * (size_t)HUGE_PAGE) {
        size_t into_page = (uintptr_t)memory % PAGE;
        madvise((char *)memory - into_page, bytes + into_page, MADV_HUGEPAGE);
    }
#endif
    return memory;
}

void *wb_allocate(size_t count, size_t size)
{
    return prefer_huge_pages(g_try_malloc_n(MAX(count, 1), size), count * size);
}

void *wb_allocate_zeroed(size_t count, size_t size)
{
    return prefer_huge_pages(g_try_malloc0_n(MAX(count, 1), size), count * size);
}

gboolean wb_index_list_reserve(WbIndexList *list, int64_t capacity)
{
    if (capacity <= list->capacity && list->at != NULL) {
        return TRUE;
    }
    int64_t grown = CLAMP(MAX(capacity, 2 * (int64_t)list->capacity), 16, WB_INDEX_MAX);
    WbIndex *at = NULL;
    if (capacity <= WB_INDEX_MAX && !list->failed) {
        at = g_try_realloc_n(list->at, (size_t)grown, sizeof *at);
    }
    if (at == NULL) {
        list->failed = TRUE;
        return FALSE;
    }
    list->at = prefer_huge_pages(at, (size_t)grown * sizeof *at);
    list->capacity = (WbIndex)grown;
    return TRUE;
}

void wb_index_list_clear(WbIndexList *list)
{
    g_free(list->at);
    *list = (WbIndexList){0};
}
