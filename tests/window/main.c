/* The main of the window's test programs. GTK's warnings and criticals are fatal. */
#include "support/harness.h"
#include "window/driver.h"

int main(int argc, char **argv)
{
    g_log_set_always_fatal(G_LOG_LEVEL_WARNING | G_LOG_LEVEL_CRITICAL);
    wb_drive_start();
    int status = wb_test_main(argc, argv);
    wb_drive_close_all();
    wb_drive_settle();
    return status;
}
