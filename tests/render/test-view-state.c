/* The camera, the colour maps, and a view's round trip through a project. */
#include "lesson/lesson.h"
#include "render/colormap.h"
#include "render/view.h"
#include "support/harness.h"

static WbCamera random_camera(void)
{
    return (WbCamera){.target = wb_test_random_in((WbBox){wb_vec(-1, -1, -1), wb_vec(1, 1, 1)}),
                      .yaw = wb_test_random(-180, 180),
                      .pitch = wb_test_random(-90, 90),
                      .span = wb_test_random(2, 5),
                      .orthographic = wb_test_random_bits() % 2};
}

WB_TEST(the_matrix_the_ray_and_the_projection_agree)
{
    const WbBox bounds = {wb_vec(-0.5, -0.5, -0.5), wb_vec(0.5, 0.5, 0.5)};
    for (int trial = 0; trial < 200; trial++) {
        WbCamera camera = random_camera();
        WbVec point = wb_test_random_in(bounds);
        double right;
        double up;
        g_assert_true(wb_camera_project(&camera, point, &right, &up));
        WbRay ray = wb_camera_ray(&camera, right, up);
        wb_assert_near(wb_length(wb_cross(wb_sub(point, ray.origin), wb_unit(ray.direction))), 0,
                       1e-12);

        mat4 matrix;
        vec4 clip;
        wb_camera_matrix(&camera, bounds, 1.5, matrix);
        glm_mat4_mulv(matrix, (vec4){(float)point.x, (float)point.y, (float)point.z, 1}, clip);
        wb_assert_near(clip[0] / clip[3] * 1.5 / 2, right, 1e-5);
        wb_assert_near(clip[1] / clip[3] / 2, up, 1e-5);
        wb_assert_near(clip[2] / clip[3], 0, 1);

        double zoomed_right;
        double zoomed_up;
        wb_camera_zoom(&camera, 0.3, point);
        wb_camera_project(&camera, point, &zoomed_right, &zoomed_up);
        wb_assert_near(hypot(zoomed_right - right, zoomed_up - up), 0, 1e-12);
    }
}

WB_TEST(a_fit_holds_everything)
{
    const WbBox bounds = {wb_vec(-3, -0.1, -0.5), wb_vec(1, 0.4, 2)};
    for (int trial = 0; trial < 500; trial++) {
        WbCamera camera = random_camera();
        double aspect = wb_test_random(0.3, 3);
        double right;
        double up;
        wb_camera_fit(&camera, bounds, aspect);
        g_assert_true(wb_camera_project(&camera, wb_test_random_in(bounds), &right, &up));
        wb_assert_near(right, 0, aspect / 2);
        wb_assert_near(up, 0, 0.5);
    }
}

/* CIE L*, which is another model than the one that the maps are made in. */
static double lightness(WbColormap map, double place)
{
    WbColour colour = wb_colormap_at(map, place);
    return 116 * cbrt(0.2126 * pow((colour.red + 0.055) / 1.055, 2.4) +
                      0.7152 * pow((colour.green + 0.055) / 1.055, 2.4) +
                      0.0722 * pow((colour.blue + 0.055) / 1.055, 2.4)) -
           16;
}

WB_TEST(lightness_changes_evenly_along_each_map)
{
    for (WbColormap map = WB_MAP_SEQUENTIAL; map <= WB_MAP_DIVERGING; map++) {
        const double end = map == WB_MAP_DIVERGING ? 0.5 : 1;
        const double step = (lightness(map, end) - lightness(map, 0)) / 10;
        g_assert_cmpfloat(step, >, 4);
        for (int i = 0; i < 10; i++) {
            wb_assert_near(lightness(map, end * (i + 1) / 10) - lightness(map, end * i / 10), step,
                           0.2 * step);
        }
    }
    wb_assert_near(lightness(WB_MAP_DIVERGING, 0), lightness(WB_MAP_DIVERGING, 1), 3);
}

WB_TEST(a_view_survives_a_project)
{
    wb_test_use_decimal_comma();
    g_auto(WbView) view = {0};
    g_auto(WbView) loaded = {0};
    wb_view_reset(&view);
    wb_view_reset(&loaded);
    view.camera = random_camera();
    view.camera_moved = true;
    view.layout = WB_LAYOUT_OVERLAID;
    view.colouring = WB_COLOUR_MEASURE + WB_MEASURE_VOLUME;
    view.cut = (WbCut){WB_CUT_ABOVE, 2, 0.125};
    view.morph = 0.25;
    wb_view_show_patch(&view, "side; wall", false);
    g_autoptr(GKeyFile) file = g_key_file_new();
    wb_view_save(&view, file);
    wb_view_load(&loaded, file);
    g_assert_true(wb_view_same_scene(&view, &loaded));
    g_assert_true(wb_view_same_drawing(&view, &loaded));
}

WB_TEST(a_lesson_takes_every_entry_of_a_view)
{
    g_auto(WbView) view = {0};
    wb_view_reset(&view);
    view.colouring = WB_COLOUR_FIELD;
    view.cut = (WbCut){WB_CUT_ABOVE, 2, 0.125};
    view.focus = (WbBox){wb_vec(0, 0, 0), wb_vec(1, 1, 1)};
    wb_view_show_patch(&view, "top", false);
    g_autoptr(GKeyFile) file = g_key_file_new();
    const char text[] = "[Lesson]\ntitle=A\nsummary=B\n[Step 1]\ntitle=C\ntext=D\n";
    g_assert_true(g_key_file_load_from_data(file, text, sizeof text - 1, 0, NULL));
    wb_view_save(&view, file);

    g_autoptr(WbSettings) settings = wb_settings_new();
    g_autoptr(WbLesson) lesson = NULL;
    g_assert_true(wb_lesson_read(file, text, ".", settings, &lesson, NULL));
    g_auto(GStrv) saved = g_key_file_get_keys(file, WB_PROJECT_VIEW_GROUP, NULL, NULL);
    g_auto(GStrv) taken =
        g_key_file_get_keys(lesson->start.view, WB_PROJECT_VIEW_GROUP, NULL, NULL);
    g_assert_cmpstrv(taken, saved);
}

WB_TEST(a_damaged_view_keeps_its_defaults)
{
    const char text[] =
        "[View]\nlayout=sideways\nspan=-1\ncutAxis=w\nmorph=nan\nedges=perhaps\npitch=45\n";
    g_autoptr(GKeyFile) file = g_key_file_new();
    g_assert_true(g_key_file_load_from_data(file, text, sizeof text - 1, 0, NULL));
    g_auto(WbView) expected = {0};
    g_auto(WbView) loaded = {0};
    wb_view_reset(&expected);
    wb_view_reset(&loaded);
    wb_view_load(&loaded, file);
    expected.camera.pitch = 45;
    g_assert_true(wb_view_same_scene(&expected, &loaded));
    g_assert_true(wb_view_same_drawing(&expected, &loaded));
}
