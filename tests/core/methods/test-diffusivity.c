/* Each spelling, judged by what it does to a slab: layers in series stretch as thickness over
 * diffusivity. */
#include "support/harness.h"
#include "support/meshes.h"
#include "support/runs.h"

enum {
    LAYERS = 6
};

#define SLAB                                                                                       \
    "--moving bottom --translate 0,0,0.01 --sliding west,east,south,north --method laplacian"
#define BOX "--extent 0,0,1,1 --height 1 --cells 1,1,6 --grading 5"

typedef double (*Gamma)(double low, double high);

static void assert_series(const char *mesh, const char *model, Gamma gamma)
{
    g_autoptr(WbResult) result = wb_test_run(NULL, "%s " SLAB " --diffusivity '%s'", mesh, model);
    const WbVec *flat = result->mesh->points->at;
    const float *shown = g_bytes_get_data(result->outcome.stiffness, NULL);
    double below[LAYERS + 1] = {0};
    for (int i = 0; i < LAYERS; i++) {
        const double value = gamma(flat[4 * i].z, flat[4 * i + 4].z);
        below[i + 1] = below[i] + (flat[4 * i + 4].z - flat[4 * i].z) / value;
        wb_assert_near(shown[i] / value, 1, 1e-6);
    }
    for (int i = 0; i <= LAYERS; i++) {
        wb_assert_near(result->points->at[4 * i].z - flat[4 * i].z,
                       0.01 * (1 - below[i] / below[LAYERS]), 1e-12);
    }
}

static double one(double low, double high)
{
    return 1;
}

static double inverse_height(double low, double high)
{
    return 2 / (low + high);
}

static double inverse_depth(double low, double high)
{
    return inverse_height(1 - low, 1 - high);
}

static double inverse_volume(double low, double high)
{
    return 1 / (high - low);
}

static double inverse_volume_squared(double low, double high)
{
    return pow(high - low, -2);
}

static double decaying(double low, double high)
{
    return exp(-3 * (low + high) / 2);
}

WB_TEST(scalar_models_give_their_series_answers)
{
    assert_series(BOX, "uniform", one);
    assert_series(BOX, "inverseDistance (bottom)", inverse_height);
    assert_series(BOX, "inverseDistance (wall)", inverse_height);
    assert_series(BOX, "inverseFaceDistance 1(top)", inverse_depth);
    assert_series(BOX, "inversePointDistance (\"t.p\")", inverse_depth);
    assert_series(BOX, "inverseVolume", inverse_volume);
    assert_series(BOX, "quadratic inverseVolume", inverse_volume_squared);
    assert_series(BOX, "exponential 3 inverseDistance (bottom)", decaying);
}

/* The two lowest layers are each over 1e11 times as stiff as the next, and so move rigidly. */
WB_TEST(multigrid_keeps_a_soft_cell_tied_to_a_far_stiffer_one)
{
    const char *const methods[] = {"laplacian", "elastic", "spring"};
    for (size_t i = 0; i < G_N_ELEMENTS(methods); i++) {
        g_autoptr(WbResult) result = wb_test_run(
            NULL,
            "--extent 0,0,1,1 --height 1 --cells 12,12,6 --grading 1 --moving bottom --translate "
            "0,0,0.01 --sliding west,east,south,north --method %s --solver multigrid "
            "--diffusivity 'exponential 250 inverseDistance (bottom)'",
            methods[i]);
        const WbIndex point = 2 * 13 * 13 + 6 * 13 + 6;
        wb_assert_near(result->points->at[point].z - result->mesh->points->at[point].z, 0.01, 1e-5);
    }
}

/* The internal faces hold 1 to 5, and a cell takes the mean of its own. */
static double from_file(double low, double high)
{
    return wb_clamp(LAYERS * (low + high) / 2, 1, 5);
}

WB_TEST(a_face_field_is_read_from_the_case)
{
    g_autoptr(WbMesh) box = wb_test_box(wb_vec(1, 1, 1), 1, 1, LAYERS, 1);
    g_autofree char *mesh = g_strdup_printf("--mesh '%s'", wb_test_save_mesh(box, "case"));
    wb_test_write("case/constant/gamma", "internalField nonuniform List<scalar> 5(1 2 3 4 5);");
    assert_series(mesh, "file gamma", from_file);

    wb_test_write("case/constant/short", "internalField nonuniform List<scalar> 2(1 2);");
    g_autoptr(WbResult) result = wb_test_try(NULL, "%s " SLAB " --diffusivity 'file short'", mesh);
    g_autoptr(GError) error = g_error_copy(result->error);
    wb_assert_failure(&error, WB_ERROR_INPUT, "List<scalar> of 5 values");
}

/* How far the middle of a box with fixed sides follows its floor. */
static double middle_rise(double width, const char *model)
{
    g_autoptr(WbResult) result =
        wb_test_run(NULL,
                    "--extent 0,0,%g,%g --height 1 --cells 6,6,6 --grading 1 --moving bottom "
                    "--translate 0,0,0.01 --method laplacian --diffusivity '%s'",
                    width, width, model);
    return result->points->at[result->points->count / 2].z - 0.5;
}

WB_TEST(directional_models_act_as_a_stretch_of_the_axes)
{
    const double stretched = middle_rise(2, "uniform");
    g_assert_cmpfloat(stretched, >, 1.5 * middle_rise(1, "uniform"));
    wb_assert_near(middle_rise(1, "directional (1 1 4)"), stretched, 1e-12);
    wb_assert_near(middle_rise(1, "motionDirectional (4 1 0)"), stretched, 1e-12);
}

WB_TEST(a_wrong_spelling_is_refused_with_the_right_one)
{
    const char *const cases[][2] = {
        {"inverseDistanse (a)", "inverseDistance"},
        {"inverseDistance", "is written like"},
        {"inverseDistance 2(a)", "is written like"},
        {"directional (1 2)", "is written like"},
        {"directional (1 -2 1)", "is written like"},
        {"exponential uniform", "is written like"},
        {"quadratic", "takes one of"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(WbSettings) settings = wb_settings_new();
        g_autoptr(GError) error = NULL;
        g_assert_false(wb_settings_set(settings, WB_KEY_DIFFUSIVITY, cases[i][0], &error));
        wb_assert_failure(&error, WB_ERROR_USAGE, cases[i][1]);
    }
}
