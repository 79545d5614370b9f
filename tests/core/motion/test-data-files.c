#include "support/data-folder.h"

#define STRUCTURED "inputType structured;"

static const WbVec target = {.x = 0.9};

static void assert_refused(const char *entries, const char *phrase)
{
    GError *error = NULL;
    g_autoptr(WbBoundaryData) data = wb_test_open_data(entries, 3, &target, 1, &error);
    g_assert_true(data == NULL || !wb_boundary_data_sample(data, 0, &(WbVec){0}, NULL, &error));
    wb_assert_failure(&error, WB_ERROR_INPUT, phrase);
}

static void assert_reads(WbVec expected)
{
    WbVec value;
    wb_test_sample_data("", 3, 0, &target, 1, &value);
    wb_assert_vec_near(value, expected, 0);
}

WB_TEST(lists_are_read_in_every_form)
{
    wb_test_write("0.0000/points", "// at t=0\r\n2\r\n(\r\n(0 0 0) /* far */\r\n(1 0 0)\r\n)\r\n");
    wb_test_write("0.0000/U", "FoamFile { format ascii; class vectorField; }\n((1 2 3)(4 5 6));");
    assert_reads(wb_vec(4, 5, 6));
    /* "BAAA" is a float with no zero byte. */
    wb_test_write("0.0000/U", "FoamFile { format binary; arch \"MSB;label=32;scalar=32\"; }\n"
                              "2(AAAAAAAAAAAABAAABAAABAAA)");
    assert_reads(wb_vec(0x1.828282p5, 0x1.828282p5, 0x1.828282p5));
    wb_test_spawn((const char *const[]){"gzip", wb_test_write("0.0000/U", "2{(7 8 9)}"),
                                        wb_test_path("0.0000/points"), NULL});
    assert_reads(wb_vec(7, 8, 9));
}

WB_TEST(missing_files_are_named)
{
    assert_refused("", "no time folders");
    wb_test_write("0/other", "");
    assert_refused("", "0/U");
    wb_test_write("0/U", "((1 2 3))");
    assert_refused("", "0/points: there is no such file");
    assert_refused(STRUCTURED, "domainMatrixInfo");
    wb_test_write("domainMatrixInfo", "((0 0 0) (1 1 1) (1 1 1))");
    assert_refused("", "set inputType to structured");
    wb_test_write("0.0/U", "((1 2 3))");
    assert_refused(STRUCTURED, "0 and 0.0 are the same time");
}

WB_TEST(lists_of_unequal_length_are_both_named)
{
    wb_test_write("0/U", "3{(1 2 3)}");
    wb_test_write("points", "4{(0 0 0)}");
    assert_refused("", "0/U: it holds 3 values");
    assert_refused("", "/points has 4 points");
    wb_test_write("0/points", "2{(0 0 0)}");
    assert_refused("", "0/points has 2 points");
    wb_test_write("domainMatrixInfo", "((0 0 0) (1 1 1) (2 3 1))");
    assert_refused(STRUCTURED, "domainMatrixInfo has 6 nodes");
}

WB_TEST(broken_lists_and_lattices_are_refused)
{
    const char *const cases[][2] = {
        {"0()", "the list is empty"},
        {"((0 0 0) (1 1 1) (1 1 1)) ((1 1 1))", "nothing after the list"},
        {"((0 0 0) (1e200 1 1) (1 1 1))", "item 2 holds"},
        {"((0 0 0) (1 1 1))", "holds 2 vectors"},
        {"((0 0 0) (1 1 1) (2.5 1 1))", "2.5 is not a whole number"},
        {"((0 0 0) (1 1 1) (1 0 1))", "0 is not a whole number"},
        {"((0 0 0) (1 0 1) (2 2 1))", "spacing is 0 along axis 2"},
        {"((0 0 0) (1 1 1) (2000 2000 2000))", "more than"},
        {"((0 0 0) (1 1 1) (1 1 1) (1 0 0) (1 1 0) (0 0 1))", "perpendicular"},
        {"((0 0 0) (1 1 1) (1 1 1) (0 0 0) (0 1 0) (0 0 1))", "not zero"},
    };
    wb_test_write("0/U", "((1 2 3))");
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        wb_test_write("domainMatrixInfo", cases[i][0]);
        assert_refused(STRUCTURED, cases[i][1]);
    }
}

WB_TEST(entries_that_do_not_fit_are_refused)
{
    assert_refused("interpolationType trilinear;", "planar for unstructured");
    assert_refused(STRUCTURED "interpolationType planar;", "trilinear for structured");
    assert_refused("interpolationType inverseDist; inverseDistRadius 0;", "above 0");
    assert_refused("timeInterpolation spline;", "linear, cubic");
}

WB_TEST(a_folder_shows_what_it_holds)
{
    const char *folder = wb_test_path("");
    const char *field = NULL;
    bool structured = false;
    GError *error = NULL;
    wb_test_write("0/p", "");
    g_assert_false(wb_boundary_data_inspect(folder, &field, &structured, &error));
    wb_assert_failure(&error, WB_ERROR_INPUT, "neither pointDisplacement nor pointMotionU");
    wb_test_write("0/pointMotionU.gz", "");
    g_assert_false(wb_boundary_data_inspect(folder, &field, &structured, &error));
    wb_assert_failure(&error, WB_ERROR_INPUT, "needs a points file");
    wb_test_write("domainMatrixInfo", "");
    g_assert_true(wb_boundary_data_inspect(folder, &field, &structured, NULL) && structured);
    g_assert_cmpstr(field, ==, "pointMotionU");
    wb_test_write("0/pointDisplacement", "");
    wb_test_write("0/points", "");
    g_assert_true(wb_boundary_data_inspect(folder, &field, &structured, NULL) && !structured);
    g_assert_cmpstr(field, ==, "pointDisplacement");
}

static void assert_cloud(const char *entries, double time, WbIndex most, WbIndex count, WbVec last,
                         double value)
{
    g_autoptr(WbBoundaryData) data = wb_test_open_data(entries, 1, NULL, 0, NULL);
    g_autoptr(WbPoints) places = NULL;
    g_autoptr(WbPoints) values = NULL;
    g_assert_true(wb_boundary_data_cloud(data, time, most, &places, &values, NULL, NULL));
    g_assert_cmpint(places->count, ==, count);
    g_assert_cmpint(values->count, ==, count);
    wb_assert_vec_near(places->at[count - 1], last, 0);
    wb_assert_near(values->at[count - 1].x, value, 0);
}

WB_TEST(a_cloud_is_thinned_evenly)
{
    wb_test_write("domainMatrixInfo", "((1 1 1) (2 5 0) (3 2 1))");
    wb_test_write("points", "((0 0 0) (1 0 0) (2 0 0) (3 0 0) (4 0 0) (5 0 0))");
    wb_test_write("1/U", "(10 11 12 13 14 15)");
    wb_test_write("2/U", "(20 21 22 23 24 25)");
    assert_cloud("", 0, 100, 6, wb_vec(5, 0, 0), 15);
    assert_cloud("", 1.9, 3, 3, wb_vec(4, 0, 0), 14);
    assert_cloud(STRUCTURED, 2, 6, 6, wb_vec(5, 6, 1), 25);
    assert_cloud(STRUCTURED, 2, 5, 2, wb_vec(5, 1, 1), 22);
}
