#include "io/vtk/values.h"

#include "base/number.h"

#include <math.h>
#include <string.h>

const WbVtkType *wb_vtk_type(const char *name)
{
    /* Legacy files hold vtkIdType in four bytes, however wide it is in memory. */
    static const WbVtkType types[] = {
        {"float32", WB_VTK_REAL, 4},
        {"float64", WB_VTK_REAL, 8},
        {"int8", WB_VTK_SIGNED, 1},
        {"uint8", WB_VTK_UNSIGNED, 1},
        {"int16", WB_VTK_SIGNED, 2},
        {"uint16", WB_VTK_UNSIGNED, 2},
        {"int32", WB_VTK_SIGNED, 4},
        {"uint32", WB_VTK_UNSIGNED, 4},
        {"int64", WB_VTK_SIGNED, 8},
        {"uint64", WB_VTK_UNSIGNED, 8},
        {"float", WB_VTK_REAL, 4},
        {"double", WB_VTK_REAL, 8},
        {"char", WB_VTK_SIGNED, 1},
        {"unsigned_char", WB_VTK_UNSIGNED, 1},
        {"short", WB_VTK_SIGNED, 2},
        {"unsigned_short", WB_VTK_UNSIGNED, 2},
        {"int", WB_VTK_SIGNED, 4},
        {"unsigned_int", WB_VTK_UNSIGNED, 4},
        {"long", WB_VTK_SIGNED, 8},
        {"unsigned_long", WB_VTK_UNSIGNED, 8},
        {"long_long", WB_VTK_SIGNED, 8},
        {"unsigned_long_long", WB_VTK_UNSIGNED, 8},
        {"signed_char", WB_VTK_SIGNED, 1},
        {"vtkidtype", WB_VTK_SIGNED, 4},
        {"bit", WB_VTK_BIT, 1},
        {"string", WB_VTK_STRING, 1},
        {"utf8_string", WB_VTK_STRING, 1},
    };
    if (g_ascii_strncasecmp(name, "vtktype", strlen("vtktype")) == 0) {
        name += strlen("vtktype");
    }
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++) {
        if (g_ascii_strcasecmp(name, types[i].name) == 0) {
            return &types[i];
        }
    }
    return NULL;
}

int64_t wb_vtk_type_bytes(const WbVtkType *type, int64_t count)
{
    return type->kind == WB_VTK_BIT ? (count + 7) / 8 : count * type->size;
}

bool wb_vtk_values_allocate(WbVtkValues *values, WbIndex count)
{
    wb_vtk_values_clear(values);
    if (values->whole) {
        values->labels = WB_NEW(WbIndex, count);
    } else {
        values->reals = WB_NEW(double, count);
    }
    bool made = values->labels != NULL || values->reals != NULL;
    values->count = made ? count : 0;
    return made;
}

void wb_vtk_values_clear(WbVtkValues *values)
{
    g_free(values->reals);
    g_free(values->labels);
    *values = (WbVtkValues){.whole = values->whole};
}

void wb_vtk_values_move(WbVtkValues *values, WbIndexList *list)
{
    wb_index_list_clear(list);
    *list = (WbIndexList){g_steal_pointer(&values->labels), values->count, values->count, FALSE};
    values->count = 0;
}

static inline bool store(WbVtkValues *values, WbIndex place, double value)
{
    if (!values->whole) {
        values->reals[place] = value;
        return true;
    }
    if (!(fabs(value) <= WB_INDEX_MAX)) {
        return false;
    }
    values->labels[place] = (WbIndex)value;
    return values->labels[place] == value;
}

static const char *scan_not_finite(const char *text, double *value)
{
    static const char *const words[] = {"nan(ind)", "nan", "infinity", "inf"};
    const char *word = text + (*text == '-' || *text == '+');
    for (size_t i = 0; i < G_N_ELEMENTS(words); i++) {
        if (g_ascii_strncasecmp(word, words[i], strlen(words[i])) == 0) {
            *value = *words[i] == 'n' ? NAN : *text == '-' ? -INFINITY : INFINITY;
            return word + strlen(words[i]);
        }
    }
    return NULL;
}

const char *wb_vtk_values_scan(WbVtkValues *values, WbIndex place, const char *text)
{
    /* Most of a mesh's numbers are short and whole. */
    const char *end = text;
    int small = 0;
    for (; *end >= '0' && *end <= '9' && end - text < 9; end++) {
        small = small * 10 + (*end - '0');
    }
    double value = small;
    if (end == text || (*end != ' ' && *end != '\n')) {
        end = wb_scan_double(text, &value);
        end = end != NULL ? end : scan_not_finite(text, &value);
        if (end == NULL || (*end != '\0' && !g_ascii_isspace(*end))) {
            return NULL;
        }
    }
    return store(values, place, value) ? end : NULL;
}

uint64_t wb_vtk_load(const guint8 *bytes, int size, bool big_endian)
{
    if (size == 8) {
        guint64 value;
        memcpy(&value, bytes, sizeof value);
        return big_endian ? GUINT64_FROM_BE(value) : GUINT64_FROM_LE(value);
    }
    if (size == 4) {
        guint32 value;
        memcpy(&value, bytes, sizeof value);
        return big_endian ? GUINT32_FROM_BE(value) : GUINT32_FROM_LE(value);
    }
    return size == 1 ? bytes[0] : (uint64_t)bytes[!big_endian] << 8 | bytes[big_endian];
}

static inline double value_of_bits(uint64_t bits, const WbVtkType *type)
{
    if (type->kind == WB_VTK_SIGNED) {
        int spare = 64 - 8 * type->size;
        return (double)((int64_t)(bits << spare) >> spare);
    }
    if (type->kind != WB_VTK_REAL) {
        return (double)bits;
    }
    const union {
        uint32_t bits;
        float value;
    } narrow = {(uint32_t)bits};
    const union {
        uint64_t bits;
        double value;
    } wide = {bits};
    return type->size == 4 ? narrow.value : wide.value;
}

bool wb_vtk_values_convert(WbVtkValues *values, WbIndex first, WbIndex count, const guint8 *bytes,
                           const WbVtkType *type, bool big_endian)
{
    for (WbIndex i = 0; i < count; i++) {
        uint64_t bits = type->kind == WB_VTK_BIT
                            ? (uint64_t)(bytes[i / 8] >> (7 - i % 8) & 1)
                            : wb_vtk_load(bytes + (int64_t)i * type->size, type->size, big_endian);
        if (!store(values, first + i, value_of_bits(bits, type))) {
            return false;
        }
    }
    return true;
}
