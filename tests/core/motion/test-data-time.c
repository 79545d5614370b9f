#include "support/data-folder.h"

#include "base/number.h"

#include <glib/gstdio.h>

static const WbVec origin;
static const double uneven[] = {-1, 0.3, 0.5, 2, 2.25, 10};

static WbBoundaryData *open_series(const char *entries, double (*curve)(double), int count)
{
    wb_test_write("points", "((0 0 0))");
    for (int i = 0; i < count; i++) {
        g_autofree char *name = g_strconcat(wb_exact(uneven[i]).text, "/U", NULL);
        wb_test_write_vectors(name, &(WbVec){.y = curve(uneven[i])}, 1);
    }
    return wb_test_open_data(entries, 3, &origin, 1, NULL);
}

static double at(WbBoundaryData *data, double time)
{
    WbVec value;
    g_assert_true(wb_boundary_data_sample(data, time, &value, NULL, NULL));
    return value.y;
}

static double square(double time)
{
    return time * time;
}

WB_TEST(values_are_linear_between_times_held_after_and_refused_before)
{
    g_autoptr(WbBoundaryData) data = open_series("", square, 6);
    int count = 0;
    const double *times = wb_boundary_data_times(data, &count);
    g_assert_cmpint(count, ==, 6);
    for (int i = 0; i < count; i++) {
        wb_assert_near(times[i], uneven[i], 0);
    }
    wb_assert_near(at(data, 1), 0.25 + 3.75 / 3, 1e-14);
    wb_assert_near(at(data, 10), 100, 0);
    wb_assert_near(at(data, 1e9), 100, 0);
    GError *error = NULL;
    g_assert_false(wb_boundary_data_sample(data, -1.5, &(WbVec){0}, NULL, &error));
    wb_assert_failure(&error, WB_ERROR_INPUT, "time -1.5 is before the first data time, -1");
}

WB_TEST(a_time_off_by_round_off_needs_no_neighbour)
{
    g_autoptr(WbBoundaryData) data = open_series("timeInterpolation cubic;", square, 6);
    g_assert_cmpint(g_remove(wb_test_path("0.5/U")), ==, 0);
    wb_assert_near(at(data, 0.1 + 0.2), square(0.3), 0);
    wb_assert_near(at(data, 2 - 1e-13), 4, 0);
    wb_assert_near(at(data, -1 - 1e-13), 1, 0);
    g_assert_false(wb_boundary_data_sample(data, 0.3 + 1e-7, &(WbVec){0}, NULL, NULL));
}

WB_TEST(the_cubic_follows_a_parabola_on_uneven_times)
{
    for (int count = 3; count <= 6; count++) {
        g_autoptr(WbBoundaryData) data = open_series("timeInterpolation cubic;", square, count);
        for (int i = 0; i < 50; i++) {
            double time = wb_test_random(uneven[0], uneven[count - 1]);
            wb_assert_near(at(data, time), square(time), 1e-11);
        }
    }
}

WB_TEST(the_cubic_is_a_line_between_only_two_times)
{
    g_autoptr(WbBoundaryData) data = open_series("timeInterpolation cubic;", square, 2);
    wb_assert_near(at(data, -0.675), 0.75 + 0.25 * 0.09, 1e-14);
}

WB_TEST(the_cubic_has_no_kinks)
{
    g_autoptr(WbBoundaryData) data = open_series("timeInterpolation cubic;", sin, 6);
    const double step = 1e-6;
    for (int i = 1; i < 5; i++) {
        double before = (sin(uneven[i]) - at(data, uneven[i] - step)) / step;
        double after = (at(data, uneven[i] + step) - sin(uneven[i])) / step;
        wb_assert_near(before, after, 1e-5);
    }
}

WB_TEST(the_order_of_requests_changes_nothing)
{
    const char *entries = "timeInterpolation cubic;";
    g_autoptr(WbBoundaryData) data = open_series(entries, sin, 6);
    wb_test_write("2/points", "((5 0 0) (1 0 0))");
    wb_test_write("2/U", "((0 99 0) (0 7 0))");
    wb_assert_near(at(data, 2), 7, 0);
    for (int i = 0; i < 40; i++) {
        double time = wb_test_random(-1, 4);
        WbVec fresh;
        wb_test_sample_data(entries, 3, time, &origin, 1, &fresh);
        wb_assert_near(at(data, time), fresh.y, 0);
    }
}

WB_TEST(a_cancelled_time_is_not_kept)
{
    g_autoptr(WbBoundaryData) data = open_series("", square, 6);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    g_autoptr(WbPoints) places = NULL;
    g_autoptr(WbPoints) values = NULL;
    /* The files are read already, so it is the sampling that meets the cancel. */
    g_assert_true(wb_boundary_data_cloud(data, 2, 1, &places, &values, NULL, NULL));
    g_cancellable_cancel(cancellable);
    wb_boundary_data_sample(data, 2, &(WbVec){0}, &(WbJob){.cancellable = cancellable}, &error);
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    wb_assert_near(at(data, 2), 4, 0);
}
