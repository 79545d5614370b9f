/* The smoother is Gauss-Seidel within chunks of a fixed size and Jacobi between them, with the l1
 * diagonal that makes that converge (Baker, Falgout, Kolev and Yang, 2011). */
#include "numerics/multigrid.h"

#include "numerics/aggregate.h"

#include <math.h>
#include <string.h>

enum {
    CHUNK_BITS = 14,
    MOST_DENSE = 300,
    MOST_LEVELS = 30
};

/* Steps between flat aggregates have about twice the energy of a smooth error, so the coarse answer
 * falls short by as much (Braess, 1995). */
#define OVERCORRECTION 2

typedef struct {
    /* Each row is sorted: the entries before it in its chunk, the rest of its chunk, then others.
     */
    WbSparse matrix;
    WbIndex *earlier_end, *inside_end;
    double *diagonal, *relaxation;
    WbSparse prolongation, restriction;
    double *load, *answer; /* the finest level uses the caller's */
    double *scratch;
    /* The finest level's aggregates are not smoothed. That takes up to half as many cycles again,
     * but they are cheaper, and the hierarchy is made in a third of the time. */
    bool plain;
} Level;

struct WbMultigrid {
    int n_levels;
    Level levels[MOST_LEVELS];
    double *factor; /* Cholesky's, of the last level if that is small; else NULL */
};

void wb_multigrid_free(WbMultigrid *multigrid)
{
    if (multigrid == NULL) {
        return;
    }
    for (Level *level = multigrid->levels; level < multigrid->levels + MOST_LEVELS; level++) {
        wb_sparse_clear(&level->matrix);
        wb_sparse_clear(&level->prolongation);
        wb_sparse_clear(&level->restriction);
        void *arrays[] = {level->earlier_end, level->inside_end, level->diagonal, level->relaxation,
                          level->load,        level->answer,     level->scratch};
        for (size_t i = 0; i < G_N_ELEMENTS(arrays); i++) {
            g_free(arrays[i]);
        }
    }
    g_free(multigrid->factor);
    g_free(multigrid);
}

/* Moves the entries from `first` whose columns lie in low .. high - 1 to the front. */
static WbIndex bring_forward(const WbSparse *matrix, WbIndex first, WbIndex end, WbIndex low,
                             WbIndex high)
{
    for (WbIndex i = first; i < end; i++) {
        WbIndex column = matrix->columns[i];
        if (column >= low && column < high) {
            double value = matrix->values[i];
            matrix->columns[i] = matrix->columns[first];
            matrix->values[i] = matrix->values[first];
            matrix->columns[first] = column;
            matrix->values[first++] = value;
        }
    }
    return first;
}

static bool prepare_level(Level *level, bool finest)
{
    const WbSparse *matrix = &level->matrix;
    const WbIndex count = matrix->n_rows;
    level->earlier_end = WB_NEW(WbIndex, count);
    level->inside_end = WB_NEW(WbIndex, count);
    level->diagonal = WB_NEW(double, count);
    level->relaxation = WB_NEW(double, count);
    level->scratch = WB_NEW(double, count);
    level->load = WB_NEW(double, finest ? 0 : count);
    level->answer = WB_NEW(double, finest ? 0 : count);
    if (level->earlier_end == NULL || level->inside_end == NULL || level->diagonal == NULL ||
        level->relaxation == NULL || level->scratch == NULL || level->load == NULL ||
        level->answer == NULL) {
        return false;
    }
#pragma omp parallel for schedule(dynamic, 4096)
    for (WbIndex row = 0; row < count; row++) {
        const WbIndex low = row >> CHUNK_BITS << CHUNK_BITS;
        const WbIndex end = matrix->start[row + 1];
        level->earlier_end[row] = bring_forward(matrix, matrix->start[row], end, low, row);
        level->inside_end[row] =
            bring_forward(matrix, level->earlier_end[row], end, row, low + (1 << CHUNK_BITS));
        double diagonal = 0;
        double outside = 0;
        for (WbIndex i = level->earlier_end[row]; i < end; i++) {
            diagonal += matrix->columns[i] == row ? matrix->values[i] : 0;
            outside += i >= level->inside_end[row] ? fabs(matrix->values[i]) : 0;
        }
        level->diagonal[row] = diagonal;
        level->relaxation[row] = diagonal > 0 ? 1 / MAX(diagonal, 0.7 * (diagonal + outside)) : 0;
    }
    return true;
}

/* A pivot that has vanished belongs to a part that nothing holds, which then stays put. */
static bool factor_last(WbMultigrid *multigrid)
{
    const Level *level = &multigrid->levels[multigrid->n_levels - 1];
    const WbIndex count = level->matrix.n_rows;
    double *factor = multigrid->factor = WB_NEW0(double, count *count);
    for (WbIndex row = 0; factor != NULL && row < count; row++) {
        double *own = &factor[row * count];
        for (WbIndex i = level->matrix.start[row]; i < level->matrix.start[row + 1]; i++) {
            own[level->matrix.columns[i]] += level->matrix.values[i];
        }
        for (WbIndex column = 0; column <= row; column++) {
            const double *other = &factor[column * count];
            for (WbIndex k = 0; k < column; k++) {
                own[column] -= own[k] * other[k];
            }
            /* The diagonal is kept inverted. */
            if (column < row) {
                own[column] *= other[column];
            } else {
                own[row] = own[row] > 1e-14 * level->diagonal[row] ? 1 / sqrt(own[row]) : 0;
            }
        }
    }
    return factor != NULL;
}

/* Leaves the coarse matrix zeroed if coarsening has stalled. */
static bool coarsen(Level *level, WbSparse *coarse, const WbJob *job)
{
    if (!wb_make_prolongation(&level->prolongation, &level->matrix, level->diagonal,
                              !level->plain)) {
        return false;
    }
    if (level->prolongation.n_columns == 0 || wb_job_is_cancelled(job)) {
        return true;
    }
    return wb_sparse_transpose(&level->restriction, &level->prolongation) &&
           (wb_job_is_cancelled(job) ||
            wb_sparse_product(coarse, &level->restriction, &level->matrix, &level->prolongation));
}

WbMultigrid *wb_multigrid_new(WbSparse *matrix, const WbJob *job, GError **error)
{
    g_autoptr(WbMultigrid) multigrid = g_new0(WbMultigrid, 1);
    multigrid->levels[0].matrix = *matrix;
    multigrid->levels[0].plain = true;
    *matrix = (WbSparse){0};
    bool built = true;
    for (Level *level = multigrid->levels;
         built && level < multigrid->levels + MOST_LEVELS && level->matrix.start != NULL; level++) {
        built = prepare_level(level, multigrid->n_levels++ == 0);
        if (built && level->matrix.n_rows <= MOST_DENSE) {
            built = factor_last(multigrid);
        } else if (built && multigrid->n_levels < MOST_LEVELS) {
            built = coarsen(level, &level[1].matrix, job);
        }
    }
    return (built || WB_FAIL_MEMORY(error)) && wb_job_check(job, error)
               ? g_steal_pointer(&multigrid)
               : NULL;
}

/* From zero, so only the earlier entries of a row count. */
static void sweep_forwards(const Level *level, const double *load, double *answer)
{
    const WbSparse matrix = level->matrix;
#pragma omp parallel for schedule(dynamic) if (matrix.n_rows > 1 << CHUNK_BITS)
    for (WbIndex low = 0; low < matrix.n_rows; low += 1 << CHUNK_BITS) {
        for (WbIndex row = low; row < MIN(low + (1 << CHUNK_BITS), matrix.n_rows); row++) {
            answer[row] = level->relaxation[row] *
                          (load[row] - wb_sparse_part(&matrix, matrix.start[row],
                                                      level->earlier_end[row], answer));
        }
    }
}

/* After that sweep, the load less a row's earlier entries is its answer over its relaxation. */
static void find_residual(const Level *level, const double *answer, double *residual)
{
    const WbSparse matrix = level->matrix;
#pragma omp parallel for schedule(dynamic, 4096) if (matrix.n_rows > 4096)
    for (WbIndex row = 0; row < matrix.n_rows; row++) {
        residual[row] =
            (level->relaxation[row] > 0 ? answer[row] / level->relaxation[row] : 0) -
            wb_sparse_part(&matrix, level->earlier_end[row], matrix.start[row + 1], answer);
    }
}

/* From `before`, which other chunks read meanwhile. */
static void sweep_backwards(const Level *level, const double *load, const double *before,
                            double *answer)
{
    const WbSparse matrix = level->matrix;
#pragma omp parallel for schedule(dynamic) if (matrix.n_rows > 1 << CHUNK_BITS)
    for (WbIndex low = 0; low < matrix.n_rows; low += 1 << CHUNK_BITS) {
        const WbIndex high = MIN(low + (1 << CHUNK_BITS), matrix.n_rows);
        memcpy(answer + low, before + low, (size_t)(high - low) * sizeof *answer);
        for (WbIndex row = high - 1; row >= low; row--) {
            double sum =
                wb_sparse_part(&matrix, matrix.start[row], level->inside_end[row], answer) +
                wb_sparse_part(&matrix, level->inside_end[row], matrix.start[row + 1], before);
            answer[row] += level->relaxation[row] * (load[row] - sum);
        }
    }
}

static void substitute(const double *factor, WbIndex count, const double *load, double *answer)
{
    for (WbIndex row = 0; row < count; row++) {
        double rest = load[row];
        for (WbIndex column = 0; column < row; column++) {
            rest -= factor[row * count + column] * answer[column];
        }
        answer[row] = rest * factor[row * count + row];
    }
    for (WbIndex row = count - 1; row >= 0; row--) {
        answer[row] *= factor[row * count + row];
        for (WbIndex column = 0; column < row; column++) {
            answer[column] -= factor[row * count + column] * answer[row];
        }
    }
}

static void cycle(WbMultigrid *multigrid, int depth, const double *load, double *answer)
{
    const Level *level = &multigrid->levels[depth];
    const bool last = depth + 1 == multigrid->n_levels;
    if (last && multigrid->factor != NULL) {
        substitute(multigrid->factor, level->matrix.n_rows, load, answer);
        return;
    }
    sweep_forwards(level, load, last ? level->scratch : answer);
    if (!last) {
        find_residual(level, answer, level->scratch);
        wb_sparse_apply(&level->restriction, level->scratch, 1, NULL, level[1].load);
        cycle(multigrid, depth + 1, level[1].load, level[1].answer);
        wb_sparse_apply(&level->prolongation, level[1].answer, level->plain ? OVERCORRECTION : 1,
                        answer, level->scratch);
    }
    sweep_backwards(level, load, level->scratch, answer);
}

void wb_multigrid_apply(WbMultigrid *multigrid, const double *load, double *answer)
{
    cycle(multigrid, 0, load, answer);
}

const WbSparse *wb_multigrid_matrix(const WbMultigrid *multigrid)
{
    return &multigrid->levels[0].matrix;
}
