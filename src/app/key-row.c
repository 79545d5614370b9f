#include "key-row.h"

#include "base/number.h"

#include <locale.h>

struct _WbKeyRow {
    GtkListBoxRow parent;
    WbSession *session;
    WbKey key;
    bool syncing;
    char *shown_text; /* what the entry held before the user typed */

    GtkLabel *title, *help, *unit;
    GtkWidget *top_line, *lines, *entry, *slider, *reset, *automatic;
    GtkAdjustment *adjustment;
    GtkWidget *control; /* a switch or a drop-down, or NULL */
};

G_DEFINE_FINAL_TYPE(WbKeyRow, wb_key_row, GTK_TYPE_LIST_BOX_ROW)

static bool has_slider(const WbKeyInfo *info)
{
    return info->slider_most > info->slider_least;
}

/* A length's slider spans multiples of the mesh's width, which its own key does not change. */
static void slider_range(WbKeyRow *self, double *least, double *most)
{
    const WbKeyInfo *info = &wb_keys[self->key];
    const WbScene *scene = wb_session_state(self->session)->news.scene;
    double unit = 1;
    if (info->slider_scales && scene != NULL) {
        WbVec size = wb_box_size(scene->models[WB_MODEL_CURRENT].result->mesh->bounds);
        unit = hypot(size.x, size.y);
    }
    *least = info->slider_least * unit;
    *most = info->slider_most * unit;
}

/* The user's value or, for auto, the pipeline's choice once there is one. */
static const WbSettings *settings_shown(WbKeyRow *self)
{
    const WbSessionState *state = wb_session_state(self->session);
    return wb_settings_is_auto(state->settings, self->key) && state->resolved != NULL
               ? state->resolved
               : state->settings;
}

static char *entry_text(WbKeyRow *self, bool automatic)
{
    const WbSettings *settings = settings_shown(self);
    if (wb_settings_is_auto(settings, self->key)) {
        return g_strdup("");
    }
    GString *text = g_string_new(NULL);
    if (automatic && wb_keys[self->key].type == WB_TYPE_NUMBER) {
        for (int i = 0; i < wb_key_count(self->key); i++) {
            g_string_append_printf(text, i > 0 ? ",%s" : "%s",
                                   wb_rounded(wb_settings_numbers(settings, self->key)[i], 4).text);
        }
    } else {
        g_string_append(text, wb_settings_text(settings, self->key));
    }
    g_string_replace(text, ",", ", ", 0);
    g_autofree char *raw = g_string_free(text, FALSE);
    return g_utf8_make_valid(raw, -1);
}

static void show_problem(WbKeyRow *self, const GError *error)
{
    wb_set_label(self->help, error != NULL ? error->message : wb_keys[self->key].help);
    wb_set_style_class(self->help, "error", error != NULL);
    wb_set_style_class(self->help, "dim-label", error == NULL);
    wb_set_style_class(self->entry, "error", error != NULL);
}

static void show_number(WbKeyRow *self, bool automatic)
{
    const WbKeyInfo *info = &wb_keys[self->key];
    g_autofree char *text = entry_text(self, automatic);
    if (g_strcmp0(text, self->shown_text) != 0) {
        gtk_editable_set_text(GTK_EDITABLE(self->entry), text);
        g_free(self->shown_text);
        self->shown_text = g_steal_pointer(&text);
        show_problem(self, NULL);
    }
    wb_set_style_class(self->entry, "automatic", automatic);
    if (has_slider(info) && !wb_settings_is_auto(settings_shown(self), self->key)) {
        double least;
        double most;
        slider_range(self, &least, &most);
        double value = wb_settings_number(settings_shown(self), self->key);
        gtk_adjustment_set_value(self->adjustment, info->logarithmic
                                                       ? log(value / least) / log(most / least)
                                                       : (value - least) / (most - least));
        gtk_accessible_update_property(GTK_ACCESSIBLE(self->slider),
                                       GTK_ACCESSIBLE_PROPERTY_VALUE_TEXT, self->shown_text, -1);
    }
}

static void on_session_changed(void *object, WbChanges changes)
{
    WbKeyRow *self = object;
    if (!(changes & (WB_CHANGED_SETTINGS | WB_CHANGED_RESULT | WB_CHANGED_SCENE))) {
        return;
    }
    const WbSettings *settings = wb_session_state(self->session)->settings;
    const bool automatic = wb_settings_is_auto(settings, self->key);
    self->syncing = true;
    gtk_widget_set_visible(GTK_WIDGET(self), wb_settings_applies(settings, self->key));
    if (GTK_IS_SWITCH(self->control)) {
        gtk_switch_set_active(GTK_SWITCH(self->control), wb_settings_switch(settings, self->key));
    } else if (self->control != NULL) {
        int place =
            automatic ? 0 : wb_settings_choice(settings, self->key) + wb_key_can_be_auto(self->key);
        gtk_drop_down_set_selected(GTK_DROP_DOWN(self->control), (guint)place);
    } else {
        show_number(self, automatic);
        gtk_widget_set_visible(self->automatic, automatic);
        gtk_widget_set_visible(self->reset, !automatic);
        gtk_widget_set_sensitive(self->reset, !wb_settings_is_default(settings, self->key));
    }
    self->syncing = false;
}

static void set_text(WbKeyRow *self, const char *text)
{
    if (!self->syncing) {
        g_autoptr(GError) error = NULL;
        wb_session_set(self->session, self->key, text, &error);
        show_problem(self, error);
    }
}

static void on_entered(WbKeyRow *self)
{
    g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->entry))));
    if (self->session == NULL || g_strcmp0(text, self->shown_text) == 0) {
        show_problem(self, NULL);
        return;
    }
    /* Where the decimal mark is a comma, a lone number may be typed with one. */
    if (wb_keys[self->key].type == WB_TYPE_NUMBER && wb_key_count(self->key) == 1 &&
        *localeconv()->decimal_point == ',') {
        g_strdelimit(text, ",", '.');
    }
    set_text(self, *text != '\0' ? text : wb_keys[self->key].initial);
    if (!gtk_widget_has_css_class(self->entry, "error")) {
        g_clear_pointer(&self->shown_text, g_free);
        on_session_changed(self, WB_CHANGED_SETTINGS);
    }
}

/* Refused text does not stay behind to hide the value in force. The reason does. */
static void on_left(WbKeyRow *self)
{
    on_entered(self);
    if (self->session != NULL && gtk_widget_has_css_class(self->entry, "error")) {
        gtk_editable_set_text(GTK_EDITABLE(self->entry), self->shown_text);
        gtk_widget_remove_css_class(self->entry, "error");
    }
}

static void on_slid(WbKeyRow *self)
{
    double least;
    double most;
    slider_range(self, &least, &most);
    double share = gtk_adjustment_get_value(self->adjustment);
    double value = wb_keys[self->key].logarithmic ? least * pow(most / least, share)
                                                  : least + share * (most - least);
    set_text(self, wb_rounded(value, 3).text);
}

/* The slider's own gestures claim the pointer, so a drag's ends are read from the raw events. */
static gboolean on_slider_event(WbKeyRow *self, GdkEvent *event)
{
    GdkEventType type = gdk_event_get_event_type(event);
    if (type == GDK_BUTTON_PRESS || type == GDK_TOUCH_BEGIN) {
        wb_session_set_dragging(self->session, true);
    } else if (type == GDK_BUTTON_RELEASE || type == GDK_TOUCH_END || type == GDK_TOUCH_CANCEL ||
               type == GDK_GRAB_BROKEN) {
        wb_session_set_dragging(self->session, false);
    }
    return GDK_EVENT_PROPAGATE;
}

static void on_reset(WbKeyRow *self)
{
    set_text(self, wb_keys[self->key].initial);
    gtk_widget_grab_focus(gtk_widget_get_visible(self->slider) ? self->slider : self->entry);
}

static void on_control_changed(WbKeyRow *self)
{
    if (GTK_IS_SWITCH(self->control)) {
        set_text(self, gtk_switch_get_active(GTK_SWITCH(self->control)) ? "true" : "false");
    } else {
        set_text(self, gtk_string_object_get_string(
                           gtk_drop_down_get_selected_item(GTK_DROP_DOWN(self->control))));
    }
}

/* Scrolling the sidebar must not change whichever slider passes under the pointer. */
static void ignore_wheel(GtkWidget *slider)
{
    g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(slider);
    for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
        g_autoptr(GObject) controller = g_list_model_get_item(controllers, i);
        if (GTK_IS_EVENT_CONTROLLER_SCROLL(controller)) {
            gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(controller),
                                                       GTK_PHASE_NONE);
        }
    }
}

static void add_control(WbKeyRow *self, const char *name)
{
    const WbKeyInfo *info = &wb_keys[self->key];
    if (info->type == WB_TYPE_SWITCH) {
        self->control = gtk_switch_new();
    } else {
        GtkStringList *words = gtk_string_list_new(info->choices);
        if (wb_key_can_be_auto(self->key)) {
            gtk_string_list_splice(words, 0, 0, (const char *[]){"auto", NULL});
        }
        self->control = gtk_drop_down_new(G_LIST_MODEL(words), NULL);
    }
    gtk_widget_set_valign(self->control, GTK_ALIGN_CENTER);
    wb_set_accessible_name(self->control, name);
    gtk_box_append(GTK_BOX(self->top_line), self->control);
    g_signal_connect_swapped(self->control,
                             info->type == WB_TYPE_SWITCH ? "notify::active" : "notify::selected",
                             G_CALLBACK(on_control_changed), self);
}

static void set_up_entry(WbKeyRow *self, const char *name)
{
    const WbKeyInfo *info = &wb_keys[self->key];
    g_autofree char *reset = g_strdup_printf("Reset %s to %s", info->name, info->initial);
    wb_set_accessible_name(self->entry, name);
    wb_set_accessible_name(self->slider, name);
    wb_set_accessible_name(self->reset, reset);
    gtk_widget_set_tooltip_text(self->reset, reset);
    gtk_widget_set_visible(self->entry, TRUE);
    gtk_widget_set_visible(self->slider, has_slider(info));
    gtk_widget_set_visible(GTK_WIDGET(self->unit), info->unit != NULL);
    gtk_label_set_label(self->unit, info->unit != NULL ? info->unit : "");
    ignore_wheel(self->slider);
    /* Lists and text need a line of their own. */
    if (wb_key_count(self->key) > 1 || info->type > WB_TYPE_INTEGER) {
        g_autoptr(GtkWidget) entry = g_object_ref(self->entry);
        gtk_box_remove(GTK_BOX(self->top_line), entry);
        gtk_box_insert_child_after(GTK_BOX(self->lines), entry, self->top_line);
        gtk_editable_set_alignment(GTK_EDITABLE(entry), 0);
    } else if (!has_slider(info)) {
        gtk_editable_set_max_width_chars(GTK_EDITABLE(self->entry), 9);
    }
}

GtkWidget *wb_key_row_new(WbSession *session, WbKey key)
{
    const WbKeyInfo *info = &wb_keys[key];
    WbKeyRow *self = g_object_new(WB_TYPE_KEY_ROW, "name", info->name, NULL);
    g_autofree char *name = g_strdup_printf("%s (%s)", info->label, info->name);
    self->session = g_object_ref(session);
    self->key = key;
    gtk_label_set_label(self->title, info->name);
    show_problem(self, NULL);
    if (info->type == WB_TYPE_SWITCH || info->type == WB_TYPE_CHOICE) {
        add_control(self, name);
    } else {
        set_up_entry(self, name);
    }
    wb_session_follow(session, on_session_changed, self);
    return GTK_WIDGET(self);
}

static void wb_key_row_dispose(GObject *object)
{
    WbKeyRow *self = WB_KEY_ROW(object);
    g_clear_object(&self->session);
    g_clear_pointer(&self->shown_text, g_free);
    G_OBJECT_CLASS(wb_key_row_parent_class)->dispose(object);
}

static void wb_key_row_class_init(WbKeyRowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = wb_key_row_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, WB_UI("key-row.ui"));
    gtk_widget_class_bind_template_child(widget_class, WbKeyRow, title);
    gtk_widget_class_bind_template_child(widget_class, WbKeyRow, help);
    gtk_widget_class_bind_template_child(widget_class, WbKeyRow, unit);
    gtk_widget_class_bind_template_child(widget_class, WbKeyRow, top_line);
    gtk_widget_class_bind_template_child(widget_class, WbKeyRow, lines);
    gtk_widget_class_bind_template_child(widget_class, WbKeyRow, entry);
    gtk_widget_class_bind_template_child(widget_class, WbKeyRow, slider);
    gtk_widget_class_bind_template_child(widget_class, WbKeyRow, reset);
    gtk_widget_class_bind_template_child(widget_class, WbKeyRow, automatic);
    gtk_widget_class_bind_template_child(widget_class, WbKeyRow, adjustment);
    gtk_widget_class_bind_template_callback(widget_class, on_entered);
    gtk_widget_class_bind_template_callback(widget_class, on_left);
    gtk_widget_class_bind_template_callback(widget_class, on_slid);
    gtk_widget_class_bind_template_callback(widget_class, on_slider_event);
    gtk_widget_class_bind_template_callback(widget_class, on_reset);
}

static void wb_key_row_init(WbKeyRow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
