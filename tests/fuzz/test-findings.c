/* Replays every input that once brought a parser down: findings/TARGET/WHAT-IT-DID. */
#include "fuzz/targets.h"
#include "support/harness.h"

WB_TEST(no_finding_brings_a_parser_down)
{
    g_autoptr(GDir) targets = g_dir_open(WB_FINDINGS, 0, NULL);
    int count = 0;
    for (const char *target; (target = g_dir_read_name(targets)) != NULL;) {
        g_autofree char *folder = g_build_filename(WB_FINDINGS, target, NULL);
        g_autoptr(GDir) findings = g_dir_open(folder, 0, NULL);
        for (const char *name; (name = g_dir_read_name(findings)) != NULL; count++) {
            g_autofree char *path = g_build_filename(folder, name, NULL);
            g_autofree char *bytes = NULL;
            gsize size = 0;
            g_assert_true(g_file_get_contents(path, &bytes, &size, NULL));
            g_test_message("%s/%s", target, name);
            wb_fuzz(target, wb_test_path(""), (const guint8 *)bytes, size);
        }
    }
    g_assert_cmpint(count, >, 0);
}
