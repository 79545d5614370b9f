#include "motion/case/moving-case.h"

#include "base/number.h"
#include "io/foam/parts/parts.h"

static void case_clear(WbMovingCase *moving)
{
    wb_foam_case_clear(&moving->home);
    wb_foam_dictionary_free(moving->motion);
    wb_foam_dictionary_free(moving->control);
    wb_foam_dictionary_free(moving->schemes);
    wb_foam_dictionary_free(moving->field_file);
    g_array_unref(moving->movers);
    g_free(moving->start_folder);
}

WB_DEFINE_SHARED(WbMovingCase, wb_moving_case, case_clear)

/* The dictionary of solvers, if there are several. */
static const WbFoamDictionary *list_of_solvers(const WbFoamDictionary *motion)
{
    const char *type = wb_foam_get_word(motion, "dynamicFvMesh", NULL);
    return wb_foam_get_dictionary(motion,
                                  g_strcmp0(type, "dynamicMultiMotionSolverFvMesh") == 0
                                      ? "dynamicMultiMotionSolverFvMeshCoeffs"
                                      : "solvers",
                                  NULL);
}

char *wb_moving_case_find(const WbFoamCase *home)
{
    g_autofree char *plain = wb_foam_case_path(home, "constant", "dynamicMeshDict");
    g_autofree char *path = wb_foam_existing_file(plain);
    g_autoptr(WbFoamDictionary) motion =
        path != NULL ? wb_foam_read_dictionary(path, NULL, NULL) : NULL;
    const char *solver;
    /* One that cannot be read is kept, so that the user is told why. */
    const bool moves =
        motion == NULL || motion->entries->len == 0 ||
        (g_strcmp0(wb_foam_get_word(motion, "dynamicFvMesh", NULL), "staticFvMesh") != 0 &&
         (list_of_solvers(motion) != NULL ||
          wb_foam_solver_settings(motion, &solver, NULL) != NULL));
    return moves ? g_steal_pointer(&path) : NULL;
}

static const char *zone_in(const WbFoamDictionary *entries)
{
    const char *zone = wb_foam_get_word(entries, "cellZone", NULL);
    return g_strcmp0(zone, "none") == 0 || g_strcmp0(zone, "all") == 0 ? NULL : zone;
}

static bool add_mover(WbMovingCase *moving, const WbFoamDictionary *outer, bool zoned,
                      GError **error)
{
    WbMover mover = {.outer = outer};
    mover.entries = wb_foam_solver_settings(outer, &mover.solver, error);
    if (mover.entries == NULL) {
        return false;
    }
    if (g_str_equal(mover.solver, "multiSolidBodyMotionSolver")) {
        for (guint i = 0; i < mover.entries->entries->len; i++) {
            const WbFoamEntry *entry = mover.entries->entries->pdata[i];
            if (entry->dictionary != NULL &&
                wb_foam_has(entry->dictionary, "solidBodyMotionFunction")) {
                const WbMover part = {mover.solver, outer, entry->dictionary, entry->key, true};
                g_array_append_val(moving->movers, part);
            }
        }
        return true;
    }
    mover.rigid = g_str_equal(mover.solver, "solidBody");
    if (mover.rigid && wb_foam_has(mover.entries, "cellSet") &&
        g_strcmp0(wb_foam_get_word(mover.entries, "cellSet", NULL), "none") != 0) {
        return WB_FAIL(error, WB_ERROR_INPUT,
                       "%s: Warpbench moves cell zones, not sets; setsToZones makes one of it",
                       wb_foam_find(mover.entries, "cellSet")->place);
    }
    mover.zone = zoned ? zone_in(outer) : NULL;
    mover.zone = mover.zone == NULL && mover.rigid ? zone_in(mover.entries) : mover.zone;
    g_array_append_val(moving->movers, mover);
    return true;
}

static bool read_movers(WbMovingCase *moving, const WbJob *job, GError **error)
{
    const WbFoamDictionary *list = list_of_solvers(moving->motion);
    for (guint i = 0; list != NULL && i < list->entries->len; i++) {
        const WbFoamDictionary *outer = ((WbFoamEntry *)list->entries->pdata[i])->dictionary;
        if (outer != NULL && !add_mover(moving, outer, true, error)) {
            return false;
        }
    }
    if (list == NULL && !add_mover(moving, moving->motion, false, error)) {
        return false;
    }
    for (guint i = 0; i < moving->movers->len; i++) {
        const WbMover *mover = &g_array_index(moving->movers, WbMover, i);
        if (!mover->rigid && moving->deformer != NULL) {
            return WB_FAIL(
                error, WB_ERROR_INPUT,
                "%s: %s and %s both deform the mesh, and Warpbench runs only one such solver",
                mover->outer->place, moving->deformer->solver, mover->solver);
        }
        moving->deformer = mover->rigid ? moving->deformer : mover;
    }
    const char *type = wb_foam_get_word(moving->motion, "dynamicFvMesh", NULL);
    if (type != NULL && strstr(type, "MotionSolver") == NULL && strstr(type, "Overset") == NULL) {
        wb_job_notice(job, "of %s, only the motion solver is followed", type);
    }
    return true;
}

static double first_time(const WbFoamCase *home)
{
    g_autoptr(GDir) folder = g_dir_open(home->store != NULL ? home->store : home->folder, 0, NULL);
    double first = INFINITY;
    for (const char *name; folder != NULL && (name = g_dir_read_name(folder)) != NULL;) {
        double time;
        first = wb_parse_double(name, &time) ? wb_min(first, time) : first;
    }
    return isfinite(first) ? first : 0;
}

/* The mesh starts undeformed, so a run that would restart from its latest time is taken from its
 * first. */
static bool read_clock(WbMovingCase *moving, const WbJob *job, GError **error)
{
    const WbFoamDictionary *control = moving->control;
    const char *from = wb_foam_get_word(control, "startFrom", NULL);
    moving->start = first_time(&moving->home);
    if (((from == NULL || g_str_equal(from, "startTime")) && wb_foam_has(control, "startTime") &&
         !wb_foam_get_number(control, "startTime", &moving->start, error)) ||
        !wb_foam_get_number(control, "endTime", &moving->end, error) ||
        !wb_foam_get_number(control, "deltaT", &moving->interval, error)) {
        return false;
    }
    if (!(moving->interval > 0)) {
        return wb_foam_fail_value(control, "deltaT", "above 0", error);
    }
    const char *writing = wb_foam_get_word(control, "writeControl", NULL);
    double every = 0;
    if (wb_foam_get_number(control, "writeInterval", &every, NULL)) {
        moving->write_interval =
            writing == NULL || g_str_equal(writing, "timeStep") ? every * moving->interval
            : g_str_has_suffix(writing, "unTime") || g_str_equal(writing, "adjustable") ? every
                                                                                        : 0;
    }
    bool adjusts = false;
    if (wb_foam_get_switch(control, "adjustTimeStep", &adjusts, NULL) && adjusts) {
        wb_job_notice(job, "adjustTimeStep needs a flow solution, so steps keep one length");
    }
    return true;
}

/* The time folder in a case or a store that has the field at the start; or NULL. */
static char *find_field_time(const WbMovingCase *moving, const char *above)
{
    g_autoptr(GDir) folder = above != NULL ? g_dir_open(above, 0, NULL) : NULL;
    for (const char *name; folder != NULL && (name = g_dir_read_name(folder)) != NULL;) {
        double time;
        if (wb_parse_double(name, &time) && fabs(time - moving->start) < 1e-3 * moving->interval) {
            g_autofree char *path = g_build_filename(above, name, moving->home.region,
                                                     wb_point_field_name(moving->field), NULL);
            g_autofree char *existing = wb_foam_existing_file(path);
            if (existing != NULL) {
                return g_strdup(name);
            }
        }
    }
    return NULL;
}

static char *find_start_folder(const WbMovingCase *moving)
{
    char *name = find_field_time(moving, moving->home.folder);
    if (name != NULL) {
        return name;
    }
    g_autofree char *template = wb_foam_case_path(&moving->home, "0.orig", "");
    return g_strdup(g_file_test(template, G_FILE_TEST_IS_DIR) ? "0.orig"
                                                              : wb_rounded(moving->start, 12).text);
}

/* As for OpenFOAM, the parts' own files come before the case's. */
static WbFoamDictionary *read_conditions(WbMovingCase *moving, const WbMesh *mesh, const WbJob *job,
                                         GError **error)
{
    const char *name = wb_point_field_name(moving->field);
    g_autofree char *time = find_field_time(moving, moving->home.store);
    if (time != NULL && mesh->decomposition != NULL) {
        g_autofree char *inner = g_build_filename(time, moving->home.region, name, NULL);
        return wb_foam_read_part_conditions(mesh, inner, moving->field.axis >= 0 ? 1 : 3, job,
                                            error);
    }
    g_autofree char *path = wb_foam_case_path(&moving->home, moving->start_folder, name);
    moving->field_is_whole = true;
    return wb_foam_read_dictionary(path, job, error);
}

static bool read_field(WbMovingCase *moving, const WbMesh *mesh, const WbJob *job, GError **error)
{
    const WbMover *mover = moving->deformer;
    moving->field =
        (WbPointField){mover != NULL && g_str_has_prefix(mover->solver, "velocity"), -1};
    if (mover != NULL && strstr(mover->solver, "Component") != NULL &&
        !wb_foam_get_choice(mover->entries, "component", (const char *[]){"x", "y", "z", NULL},
                            &moving->field.axis, error)) {
        return false;
    }
    moving->start_folder = find_start_folder(moving);
    if (mover == NULL) {
        return true;
    }
    moving->field_file = read_conditions(moving, mesh, job, error);
    g_autofree char *plain =
        wb_foam_case_path(&moving->home, moving->start_folder, "pointLocation");
    g_autofree char *location = wb_foam_existing_file(plain);
    if (location != NULL) {
        wb_job_notice(job, "the conditions of %s/pointLocation are not applied",
                      moving->start_folder);
    }
    return moving->field_file != NULL;
}

static bool read_files(WbMovingCase *moving, const char *dictionary, const WbJob *job,
                       GError **error)
{
    g_autofree char *control = g_build_filename(moving->home.folder, "system", "controlDict", NULL);
    g_autofree char *plain = wb_foam_case_path(&moving->home, "system", "fvSchemes");
    g_autofree char *schemes = wb_foam_existing_file(plain);
    moving->motion = wb_foam_read_dictionary(dictionary, job, error);
    if (moving->motion != NULL) {
        moving->control = wb_foam_read_dictionary(control, job, error);
    }
    if (moving->control != NULL && schemes != NULL) {
        moving->schemes = wb_foam_read_dictionary(schemes, job, error);
    }
    return moving->control != NULL && (schemes == NULL || moving->schemes != NULL);
}

WbMovingCase *wb_moving_case_read(const WbMesh *mesh, const char *dictionary, const WbJob *job,
                                  GError **error)
{
    g_autoptr(WbMovingCase) moving = g_atomic_rc_box_new0(WbMovingCase);
    moving->movers = g_array_new(FALSE, FALSE, sizeof(WbMover));
    if (mesh->source == NULL || !wb_foam_find_case(mesh->source, &moving->home)) {
        wb_set_error(error, WB_ERROR_USAGE, "dynamicMeshDict needs the mesh of an OpenFOAM case");
        return NULL;
    }
    const bool read = read_files(moving, dictionary, job, error) &&
                      read_movers(moving, job, error) && read_clock(moving, job, error) &&
                      read_field(moving, mesh, job, error);
    return read ? g_steal_pointer(&moving) : NULL;
}

char *wb_moving_case_scheme(const WbMovingCase *moving, const char *kind, const char *name)
{
    const WbFoamDictionary *schemes =
        moving->schemes != NULL ? wb_foam_get_dictionary(moving->schemes, kind, NULL) : NULL;
    return schemes != NULL
               ? wb_foam_dup_text(schemes, wb_foam_has(schemes, name) ? name : "default", NULL)
               : NULL;
}

char *wb_cell_field_name(WbPointField field)
{
    return g_strconcat("cell", wb_point_field_name(field) + strlen("point"), NULL);
}
