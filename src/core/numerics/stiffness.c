#include "numerics/stiffness.h"

#include <string.h>

typedef struct {
    const WbSparse *elements_of_node;
    const WbIndex *start, *nodes;
} Incidence;

static void list_neighbours(WbIndex node, WbRowSum *sum, const void *data)
{
    const Incidence *incidence = data;
    const WbSparse *elements = incidence->elements_of_node;
    WbRowSum own = *sum;
    wb_row_add(&own, node, 0);
    for (WbIndex e = elements->start[node]; e < elements->start[node + 1]; e++) {
        const WbIndex end = incidence->start[elements->columns[e] + 1];
        for (WbIndex i = incidence->start[elements->columns[e]]; i < end; i++) {
            if (incidence->nodes[i] > node) {
                wb_row_add(&own, incidence->nodes[i], 1);
            }
        }
    }
    for (WbIndex i = 2; i < own.count; i++) {
        const WbIndex column = own.columns[i];
        const double count = own.values[i];
        WbIndex place = i;
        for (; own.columns[place - 1] > column; place--) {
            own.columns[place] = own.columns[place - 1];
            own.values[place] = own.values[place - 1];
        }
        own.columns[place] = column;
        own.values[place] = count;
    }
    *sum = own;
}

bool wb_stiffness_init(WbStiffness *matrix, WbIndex n_nodes, WbIndex n_elements,
                       const WbIndex *start, const WbIndex *nodes, bool coupled)
{

    const WbSparse nodes_of_element = {n_elements, n_nodes, (WbIndex *)start, (WbIndex *)nodes,
                                       NULL};
    g_auto(WbSparse) elements_of_node = {0};
    const WbSparse *pattern = &matrix->pattern;
    if (!wb_sparse_transpose(&elements_of_node, &nodes_of_element) ||
        !wb_sparse_build(&matrix->pattern, n_nodes, n_nodes, list_neighbours,
                         &(Incidence){&elements_of_node, start, nodes}) ||
        !wb_schedule_plan(&matrix->schedule, n_nodes, pattern->start, pattern->columns, n_nodes)) {
        return false;
    }
    if (coupled) {
        matrix->blocks = WB_NEW(WbMatrix, pattern->start[n_nodes]);
    } else {
        matrix->numbers = WB_NEW(double, pattern->start[n_nodes]);
    }
    return matrix->blocks != NULL || matrix->numbers != NULL;
}

/* Counting the columns before each node needs no branch, and takes all the nodes at once. */
static inline void count_columns(const WbSparse *pattern, const WbIndex *restrict nodes, int count,
                                 WbIndex *restrict entries)
{
    for (int i = 0; i < count; i++, entries += count) {
        const WbIndex first = pattern->start[nodes[i]];
        const WbIndex end = pattern->start[nodes[i] + 1];
        for (int j = 0; j < count; j++) {
            entries[j] = first;
        }
        for (WbIndex k = first; k < end; k++) {
            const WbIndex column = pattern->columns[k];
#pragma omp simd
            for (int j = 0; j < count; j++) {
                entries[j] += column < nodes[j];
            }
        }
    }
}

void wb_stiffness_find_entries(const WbStiffness *matrix, const WbIndex *nodes, int count,
                               WbIndex *entries)
{
    if (count == 8) {
        count_columns(&matrix->pattern, nodes, 8, entries); /* unrolled, for hexahedra */
    } else {
        count_columns(&matrix->pattern, nodes, count, entries);
    }
    for (int i = 0; i < count; i++) {
        for (int j = i + 1; j < count; j++) {
            entries[i * count + j] = entries[nodes[i] <= nodes[j] ? i * count + j : j * count + i];
        }
    }
}

static void zero_in_parallel(void *memory, size_t size)
{
    const size_t step = 1 << 21;
#pragma omp parallel for schedule(dynamic) if (size > step)
    for (size_t done = 0; done < size; done += step) {
        memset((char *)memory + done, 0, MIN(step, size - done));
    }
}

void wb_stiffness_zero(WbStiffness *matrix)
{
    wb_sparse_clear(&matrix->lean);
    const size_t count = (size_t)matrix->pattern.start[matrix->pattern.n_rows];
    if (matrix->blocks != NULL) {
        zero_in_parallel(matrix->blocks, count * sizeof *matrix->blocks);
    } else {
        zero_in_parallel(matrix->numbers, count * sizeof *matrix->numbers);
    }
}

static void list_nonzeros(WbIndex row, WbRowSum *sum, const void *data)
{
    const WbStiffness *matrix = data;
    WbIndex count = 0;
    for (WbIndex i = matrix->pattern.start[row]; i < matrix->pattern.start[row + 1]; i++) {
        sum->columns[count] = matrix->pattern.columns[i];
        sum->values[count] = matrix->numbers[i];
        count += count == 0 || matrix->numbers[i] != 0;
    }
    sum->count = count;
}

bool wb_stiffness_finish(WbStiffness *matrix)
{
    const WbIndex count = matrix->pattern.n_rows;
    return matrix->blocks != NULL ||
           wb_sparse_build(&matrix->lean, count, count, list_nonzeros, matrix);
}

void wb_stiffness_clear(WbStiffness *matrix)
{
    wb_sparse_clear(&matrix->lean);
    wb_sparse_clear(&matrix->pattern);
    wb_schedule_clear(&matrix->schedule);
    g_clear_pointer(&matrix->numbers, g_free);
    g_clear_pointer(&matrix->blocks, g_free);
}

typedef struct {
    const WbStiffness *matrix;
    const WbVec *in;
    WbVec *out;
} Product;

static void apply_numbers(WbIndex first, WbIndex end, void *data)
{
    const Product product = *(const Product *)data;
    const WbStiffness *matrix = product.matrix;
    const WbSparse pattern = matrix->lean;
    const double *numbers = pattern.values;
    for (WbIndex row = first; row < end; row++) {
        const WbVec own = product.in[row];
        WbVec sum = wb_scale(own, numbers[pattern.start[row]]);
        for (WbIndex i = pattern.start[row] + 1; i < pattern.start[row + 1]; i++) {
            const WbIndex column = pattern.columns[i];
            sum = wb_add_scaled(sum, product.in[column], numbers[i]);
            product.out[column] = wb_add_scaled(product.out[column], own, numbers[i]);
        }
        product.out[row] = wb_add(product.out[row], sum);
    }
}

static void apply_blocks(WbIndex first, WbIndex end, void *data)
{
    const Product product = *(const Product *)data;
    const WbSparse pattern = product.matrix->pattern;
    const WbMatrix *blocks = product.matrix->blocks;
    for (WbIndex row = first; row < end; row++) {
        const WbVec own = product.in[row];
        WbVec sum = wb_matrix_apply(&blocks[pattern.start[row]], own);
        for (WbIndex i = pattern.start[row] + 1; i < pattern.start[row + 1]; i++) {
            const WbIndex column = pattern.columns[i];
            const WbMatrix block = blocks[i];
            __builtin_prefetch((const char *)&blocks[i] + 2048);
            sum = wb_add(sum, wb_matrix_apply(&block, product.in[column]));
            product.out[column] =
                wb_add(product.out[column], wb_matrix_apply_transposed(&block, own));
        }
        product.out[row] = wb_add(product.out[row], sum);
    }
}

void wb_stiffness_apply(const WbStiffness *matrix, const WbVec *in, WbVec *out)
{
    zero_in_parallel(out, (size_t)matrix->pattern.n_rows * sizeof *out);
    wb_schedule_run(&matrix->schedule, matrix->blocks != NULL ? apply_blocks : apply_numbers,
                    &(Product){matrix, in, out});
}

typedef struct {
    const WbStiffness *matrix;
    int axis;
    const bool *held;
    WbSparse upper;
    WbSparse *whole;
    WbIndex *filled;
} Extraction;

static void list_upper(WbIndex row, WbRowSum *sum, const void *data)
{
    const Extraction *extraction = data;
    const WbStiffness *matrix = extraction->matrix;
    const int axis = extraction->axis;
    const WbSparse *pattern = matrix->blocks != NULL ? &matrix->pattern : &matrix->lean;
    WbIndex count = 0;
    for (WbIndex i = pattern->start[row]; !extraction->held[row] && i < pattern->start[row + 1];
         i++) {
        const double value =
            matrix->blocks != NULL ? matrix->blocks[i].rows[axis].at[axis] : pattern->values[i];
        sum->columns[count] = pattern->columns[i];
        sum->values[count] = value;
        count += (count == 0) |
                 (!extraction->held[pattern->columns[i]] & (fabs(value) > 1e-14 * sum->values[0]));
    }
    sum->count = count;
}

/* Counts each row's entries or, once there is room for them, puts them in. */
static void mirror(WbIndex first, WbIndex end, void *data)
{
    const Extraction *extraction = data;
    const WbSparse *upper = &extraction->upper;
    WbSparse *whole = extraction->whole;
    for (WbIndex row = first; row < end; row++) {
        for (WbIndex i = upper->start[row]; i < upper->start[row + 1]; i++) {
            const WbIndex ends[] = {row, upper->columns[i]};
            for (int side = ends[0] == ends[1]; side < 2; side++) {
                if (whole->values == NULL) {
                    whole->start[ends[side] + 1]++;
                } else {
                    WbIndex place = whole->start[ends[side]] + extraction->filled[ends[side]]++;
                    whole->columns[place] = ends[1 - side];
                    whole->values[place] = upper->values[i];
                }
            }
        }
    }
}

bool wb_stiffness_component(const WbStiffness *matrix, int axis, const bool *held,
                            WbSparse *component)
{
    const WbIndex count = matrix->pattern.n_rows;
    g_autofree WbIndex *filled = WB_NEW0(WbIndex, count);
    Extraction extraction = {
        .matrix = matrix, .axis = axis, .held = held, .whole = component, .filled = filled};
    *component =
        (WbSparse){.n_rows = count, .n_columns = count, .start = WB_NEW0(WbIndex, count + 1)};
    bool made = filled != NULL && component->start != NULL &&
                wb_sparse_build(&extraction.upper, count, count, list_upper, &extraction);
    if (made) {
        wb_schedule_run(&matrix->schedule, mirror, &extraction);
        made = wb_sparse_allocate(component);
    }
    if (made) {
        wb_schedule_run(&matrix->schedule, mirror, &extraction);
    }
    wb_sparse_clear(&extraction.upper);
    return made;
}

void wb_stiffness_residual(const WbStiffness *matrix, const WbVec *load, const WbVec *answer,
                           WbVec *residual)
{
    wb_stiffness_apply(matrix, answer, residual);
#pragma omp parallel for schedule(dynamic, 16384) if (matrix->pattern.n_rows > 16384)
    for (WbIndex node = 0; node < matrix->pattern.n_rows; node++) {
        residual[node] = wb_sub(load != NULL ? load[node] : (WbVec){0}, residual[node]);
    }
}
