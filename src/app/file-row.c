#include "file-row.h"

#include "base/number.h"
#include "chooser.h"
#include "terrain/volcano.h"

struct _WbFileRow {
    GtkListBoxRow parent;
    WbSession *session;
    WbKey key;
    GtkLabel *title, *detail;
    GtkWidget *choose, *choose_folder, *clear;
};

G_DEFINE_FINAL_TYPE(WbFileRow, wb_file_row, GTK_TYPE_LIST_BOX_ROW)

static char *title_of(WbKey key, const char *path)
{
    if (path == NULL) {
        return g_strdup(key == WB_KEY_MESH ? "Generated box" : "No terrain");
    }
    return g_str_equal(path, WB_SYNTHETIC_VOLCANO) ? g_strdup("Synthetic volcano")
                                                   : g_filename_display_basename(path);
}

static char *detail_of(WbFileRow *self, const char *path)
{
    const WbScene *scene = wb_session_state(self->session)->news.scene;
    const WbResult *result = scene != NULL ? scene->models[WB_MODEL_CURRENT].result : NULL;
    if (self->key == WB_KEY_DEM && path == NULL) {
        return g_strdup("Choose an elevation model");
    }
    if (result == NULL || g_strcmp0(wb_settings_given(result->settings, self->key), path) != 0) {
        return g_strdup("Not loaded");
    }
    if (self->key == WB_KEY_MESH) {
        return g_strdup_printf("%s cells%s", wb_grouped(result->mesh->topology->n_cells).text,
                               scene->thin_axis >= 0 ? ", 2-D" : "");
    }
    const WbDem *dem = result->motion != NULL ? result->motion->terrain.dem : result->overview;
    return dem == NULL ? g_strdup("")
                       : g_strdup_printf("Elevations %s to %s m", wb_rounded(dem->low, 2).text,
                                         wb_rounded(dem->high, 2).text);
}

static void on_session_changed(void *object, WbChanges changes)
{
    WbFileRow *self = object;
    if (!(changes & (WB_CHANGED_SETTINGS | WB_CHANGED_SCENE))) {
        return;
    }
    const WbSettings *settings = wb_session_state(self->session)->settings;
    const char *path = wb_settings_given(settings, self->key);
    g_autofree char *title = title_of(self->key, path);
    g_autofree char *detail = detail_of(self, path);
    g_autofree char *tooltip = path != NULL ? g_filename_display_name(path) : NULL;
    wb_set_label(self->title, title);
    wb_set_label(self->detail, detail);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->title), tooltip);
    /* Without either file there would be nothing to show. */
    gtk_widget_set_visible(self->clear, wb_settings_given(settings, WB_KEY_MESH) != NULL &&
                                            wb_settings_given(settings, WB_KEY_DEM) != NULL);
}

static void on_chosen(void *widget, const char *const *paths)
{
    WbFileRow *self = widget;
    g_autoptr(WbSettings) settings = wb_settings_copy(wb_session_state(self->session)->settings);
    wb_settings_replace_file(settings, self->key, paths[0]);
    wb_session_open(self->session, &(WbOpening){.settings = settings});
}

static void on_choose(WbFileRow *self, GtkWidget *button)
{
    const bool folder = button == self->choose_folder;
    g_autofree char *start = wb_session_dup_folder(self->session);
    const WbChooserSpec spec = {
        .title = gtk_widget_get_tooltip_text(button),
        .action = folder ? GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER : GTK_FILE_CHOOSER_ACTION_OPEN,
        .folder = start,
    };
    wb_choose_file(self, &spec, on_chosen);
}

static void on_clear(WbFileRow *self)
{
    on_chosen(self, (const char *[]){"", NULL});
}

GtkWidget *wb_file_row_new(WbSession *session, WbKey key)
{
    const bool mesh = key == WB_KEY_MESH;
    WbFileRow *self = g_object_new(WB_TYPE_FILE_ROW, "name", wb_keys[key].name, NULL);
    self->session = session;
    self->key = key;
    gtk_widget_set_visible(self->choose_folder, mesh);
    gtk_widget_set_tooltip_text(self->choose,
                                mesh ? "Choose a Mesh File" : "Choose an Elevation Model");
    gtk_widget_set_tooltip_text(self->clear, mesh ? "Use a Generated Box" : "Remove the Terrain");
    wb_name_from_tooltips(self);
    wb_session_follow(session, on_session_changed, self);
    return GTK_WIDGET(self);
}

static void wb_file_row_class_init(WbFileRowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget_class, WB_UI("file-row.ui"));
    gtk_widget_class_bind_template_child(widget_class, WbFileRow, title);
    gtk_widget_class_bind_template_child(widget_class, WbFileRow, detail);
    gtk_widget_class_bind_template_child(widget_class, WbFileRow, choose);
    gtk_widget_class_bind_template_child(widget_class, WbFileRow, choose_folder);
    gtk_widget_class_bind_template_child(widget_class, WbFileRow, clear);
    gtk_widget_class_bind_template_callback(widget_class, on_choose);
    gtk_widget_class_bind_template_callback(widget_class, on_clear);
}

static void wb_file_row_init(WbFileRow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
