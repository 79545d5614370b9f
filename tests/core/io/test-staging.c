#include "io/staging.h"
#include "support/harness.h"

#include <sys/stat.h>
#include <unistd.h>

static WbStaging *stage_folder(const char *target)
{
    WbStaging *staging = wb_staging_new(wb_test_path(target), NULL);
    g_assert_nonnull(staging);
    g_autofree char *file = g_build_filename(staging->path, "new", NULL);
    g_assert_true(wb_write_file(file, "new", 3, NULL));
    return staging;
}

WB_TEST(a_commit_replaces_a_whole_folder)
{
    wb_test_write("out/old", "old");
    WbStaging *staging = stage_folder("out");
    g_assert_cmpstr(wb_test_list("out"), ==, "old");
    g_assert_true(wb_staging_commit(staging, NULL));
    wb_staging_free(staging);
    g_assert_cmpstr(wb_test_list("out"), ==, "new");
    g_assert_cmpstr(wb_test_list(""), ==, "out");
}

WB_TEST(without_a_commit_nothing_changes)
{
    wb_test_write("out/old", "old");
    wb_staging_free(stage_folder("out"));
    g_assert_cmpstr(wb_test_list("out"), ==, "old");
    g_assert_cmpstr(wb_test_list(""), ==, "out");
}

WB_TEST(without_a_commit_no_new_parent_folder_stays)
{
    g_assert_true(wb_make_folder(wb_test_path("empty"), NULL));
    wb_staging_free(stage_folder("empty/new/deeper/out"));
    g_assert_cmpstr(wb_test_list("empty"), ==, "");
}

WB_TEST(a_replaced_file_keeps_its_permissions)
{
    const char *path = wb_test_write("file", "old");
    g_assert_cmpint(chmod(path, 0640), ==, 0);
    g_assert_true(wb_write_file(path, "new", 3, NULL));
    struct stat status;
    g_assert_cmpint(stat(path, &status), ==, 0);
    g_assert_cmpuint(status.st_mode & 0777, ==, 0640);
    g_assert_cmpstr(wb_test_read("file"), ==, "new");
}

WB_TEST(a_file_does_not_replace_a_folder)
{
    GError *error = NULL;
    wb_test_write("out/old", "old");
    g_assert_false(wb_write_file(wb_test_path("out"), "new", 3, &error));
    wb_assert_failure(&error, WB_ERROR_OUTPUT, "out");
    g_assert_cmpstr(wb_test_read("out/old"), ==, "old");
}

WB_TEST(copying_adds_only_what_is_missing)
{
    wb_test_write("from/both", "theirs");
    wb_test_write("from/deep/only", "theirs");
    wb_test_write("to/both", "ours");
    g_assert_true(wb_copy_missing(wb_test_path("from"), wb_test_path("to"), false, NULL, NULL));
    g_assert_cmpstr(wb_test_read("to/both"), ==, "ours");
    g_assert_cmpstr(wb_test_read("to/deep/only"), ==, "theirs");
}

WB_TEST(removal_follows_no_link)
{
    wb_test_write("kept/file", "");
    wb_test_write("doomed/file", "");
    g_assert_cmpint(symlink("../kept", wb_test_path("doomed/link")), ==, 0);
    wb_remove_tree(wb_test_path("doomed"));
    g_assert_cmpstr(wb_test_list(""), ==, "kept");
    g_assert_cmpstr(wb_test_list("kept"), ==, "file");
}
