#include "shell/lam-manual-window.h"

#include "shell/lam-manual-view.h"
#include "widgets/lam-widgets.h"

struct _LamManualWindow {
  AdwWindow parent_instance;
  GtkEditable *search;
  GtkListBox *contents;
  LamManualView *view;

  GPtrArray *pages;
  guint page;      /* the one on show, or G_MAXUINT */
  GArray *history; /* of LamManualPlace */
  char *link;      /* that waits to be followed */
  guint following;
};

G_DEFINE_FINAL_TYPE(LamManualWindow, lam_manual_window, ADW_TYPE_WINDOW)

static void show_place(LamManualWindow *self, LamManualPlace place, gboolean marks) {
  self->page = place.page;
  lam_manual_view_show(self->view, self->pages->pdata[place.page], place.block, marks);
  gtk_list_box_select_row(self->contents,
                          gtk_list_box_get_row_at_index(self->contents, (int)place.page));
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "manual.back", self->history->len > 0);
}

static void go_to(LamManualWindow *self, LamManualPlace place, gboolean marks) {
  LamManualPlace left = {.page = self->page, .block = lam_manual_view_get_block(self->view)};
  if (left.page != G_MAXUINT && (left.page != place.page || left.block != place.block))
    g_array_append_val(self->history, left);
  show_place(self, place, marks);
}

static void go_back(GtkWidget *widget, const char *action, GVariant *parameter) {
  LamManualWindow *self = LAM_MANUAL_WINDOW(widget);
  LamManualPlace place = g_array_index(self->history, LamManualPlace, self->history->len - 1);
  g_array_set_size(self->history, self->history->len - 1);
  show_place(self, place, FALSE);
}

static gboolean follow_link(gpointer data) {
  LamManualWindow *self = data;
  self->following = 0;
  lam_manual_window_open(self, self->link);
  return G_SOURCE_REMOVE;
}

/* Later, since the label that holds the link goes with its page. */
static void on_followed(LamManualWindow *self, const char *link) {
  g_free(self->link);
  self->link = g_strdup(link);
  if (!self->following)
    self->following = g_idle_add(follow_link, self);
}

static guint find_in_row(LamManualWindow *self, GtkListBoxRow *row) {
  const char *query = gtk_editable_get_text(self->search);
  return *query ? lam_manual_page_find(self->pages->pdata[gtk_list_box_row_get_index(row)], query)
                : 0;
}

static gboolean is_listed(GtkListBoxRow *row, gpointer self) {
  return find_in_row(self, row) != G_MAXUINT;
}

static void on_page_chosen(LamManualWindow *self, GtkListBoxRow *row) {
  guint block = find_in_row(self, row);
  go_to(self,
        (LamManualPlace){.page = (guint)gtk_list_box_row_get_index(row),
                         .block = block == G_MAXUINT ? 0 : block},
        block > 0 && block != G_MAXUINT);
}

static void on_search_done(LamManualWindow *self) {
  for (int i = 0; i < (int)self->pages->len; i++)
    if (is_listed(gtk_list_box_get_row_at_index(self->contents, i), self)) {
      on_page_chosen(self, gtk_list_box_get_row_at_index(self->contents, i));
      return;
    }
}

static gboolean focus_search(GtkWidget *self, GVariant *arguments, gpointer unused) {
  return gtk_widget_grab_focus(GTK_WIDGET(LAM_MANUAL_WINDOW(self)->search));
}

static void lam_manual_window_finalize(GObject *object) {
  LamManualWindow *self = LAM_MANUAL_WINDOW(object);
  g_clear_pointer(&self->pages, g_ptr_array_unref);
  g_array_unref(self->history);
  g_free(self->link);
  G_OBJECT_CLASS(lam_manual_window_parent_class)->finalize(object);
}

static void lam_manual_window_dispose(GObject *object) {
  g_clear_handle_id(&LAM_MANUAL_WINDOW(object)->following, g_source_remove);
  G_OBJECT_CLASS(lam_manual_window_parent_class)->dispose(object);
}

static void lam_manual_window_class_init(LamManualWindowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = lam_manual_window_dispose;
  G_OBJECT_CLASS(klass)->finalize = lam_manual_window_finalize;
  g_type_ensure(LAM_TYPE_MANUAL_VIEW);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/lamina/Lamina/shell/lam-manual-window.ui");
  gtk_widget_class_bind_template_child(widget_class, LamManualWindow, search);
  gtk_widget_class_bind_template_child(widget_class, LamManualWindow, contents);
  gtk_widget_class_bind_template_child(widget_class, LamManualWindow, view);
  gtk_widget_class_bind_template_callback(widget_class, on_followed);
  gtk_widget_class_bind_template_callback(widget_class, on_page_chosen);
  gtk_widget_class_bind_template_callback(widget_class, on_search_done);
  gtk_widget_class_bind_template_callback(widget_class, gtk_list_box_invalidate_filter);
  gtk_widget_class_install_action(widget_class, "manual.back", NULL, go_back);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Left, GDK_ALT_MASK, "manual.back",
                                      NULL);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_w, GDK_CONTROL_MASK, "window.close",
                                      NULL);
  gtk_widget_class_add_binding(widget_class, GDK_KEY_f, GDK_CONTROL_MASK, focus_search, NULL);
}

static void lam_manual_window_init(LamManualWindow *self) {
  self->page = G_MAXUINT;
  self->history = g_array_new(FALSE, FALSE, sizeof(LamManualPlace));
  gtk_widget_init_template(GTK_WIDGET(self));
  gtk_search_entry_set_key_capture_widget(GTK_SEARCH_ENTRY(self->search), GTK_WIDGET(self));
  gtk_widget_grab_focus(GTK_WIDGET(self->view));
}

LamManualWindow *lam_manual_window_new(GError **error) {
  GPtrArray *pages = lam_manual_load(error);
  if (!pages)
    return NULL;
  LamManualWindow *self = g_object_new(LAM_TYPE_MANUAL_WINDOW, NULL);
  self->pages = pages;
  for (guint i = 0; i < pages->len; i++)
    gtk_list_box_append(self->contents,
                        lam_wrapping_label_new(((LamManualPage *)pages->pdata[i])->title, NULL));
  gtk_list_box_set_filter_func(self->contents, is_listed, self, NULL);
  /* A group of its own keeps it in use beside a modal dialog. */
  g_autoptr(GtkWindowGroup) group = gtk_window_group_new();
  gtk_window_group_add_window(group, GTK_WINDOW(self));
  return self;
}

void lam_manual_window_open(LamManualWindow *self, const char *link) {
  LamManualPlace place = {.page = self->page == G_MAXUINT ? 0 : self->page};
  if (lam_manual_follow(self->pages, link, &place) || self->page == G_MAXUINT)
    go_to(self, place, FALSE);
}
