#include "shell/lam-manual-view.h"

#include "widgets/lam-widgets.h"

/* A long page comes over several frames, so that it does not hold the main loop. */
enum { BLOCKS_PER_FRAME = 20, TEXT_WIDTH = 820, INDENT = 24 };

struct _LamManualView {
  AdwBin parent_instance;
  GtkScrolledWindow *scroller;
  GtkBox *column;
  GtkGrid *table; /* the last one, and its next row */
  int row;

  const LamManualPage *page;
  GPtrArray *widgets; /* for each block so far, its widget or its first cell */
  guint goal;         /* the block to scroll to, or G_MAXUINT */
  gboolean marks_goal;
  GtkWidget *marked;
  guint ticking;
};

G_DEFINE_FINAL_TYPE(LamManualView, lam_manual_view, ADW_TYPE_BIN)

static gboolean on_link(LamManualView *self, const char *link) {
  if (g_uri_peek_scheme(link))
    return FALSE;
  g_signal_emit_by_name(self, "followed", link);
  return TRUE;
}

static GtkWidget *text_new(LamManualView *self, const char *markup, const char *style) {
  GtkWidget *label = lam_label_new(NULL, style);
  g_object_set(label, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "yalign", 0.0, NULL);
  gtk_label_set_markup(GTK_LABEL(label), markup);
  g_signal_connect_object(label, "activate-link", G_CALLBACK(on_link), self, G_CONNECT_SWAPPED);
  return label;
}

static GtkWidget *add_row(LamManualView *self, const LamTextBlock *block) {
  gboolean is_head = block->kind == LAM_BLOCK_TABLE_HEAD;
  if (is_head) {
    self->table = GTK_GRID(gtk_grid_new());
    self->row = 0;
    gtk_widget_add_css_class(GTK_WIDGET(self->table), "table");
    gtk_box_append(self->column, GTK_WIDGET(self->table));
  }
  for (guint i = 0; i < block->cells->len; i++) {
    GtkWidget *cell = text_new(self, block->cells->pdata[i], is_head ? "heading" : NULL);
    gtk_widget_set_hexpand(cell, i + 1 == block->cells->len);
    gtk_label_set_max_width_chars(GTK_LABEL(cell), i + 1 == block->cells->len ? 60 : 34);
    gtk_grid_attach(self->table, cell, (int)i, self->row, 1, 1);
  }
  return gtk_grid_get_child_at(self->table, 0, self->row++);
}

static GtkWidget *picture_new(const LamManualPage *page, const LamTextBlock *block) {
  g_autofree char *path = g_build_filename(page->folder, block->target, NULL);
  GtkWidget *picture = gtk_picture_new_for_filename(path);
  gtk_picture_set_alternative_text(GTK_PICTURE(picture), block->text->str);
  return picture;
}

static GtkWidget *paragraph_new(LamManualView *self, const LamTextBlock *block) {
  GtkWidget *text = text_new(self, block->cells->pdata[0], "prose");
  if (!block->bullet)
    return text;
  GtkWidget *line = gtk_grid_new(), *bullet = text_new(self, block->bullet, "prose");
  gtk_widget_set_size_request(bullet, INDENT, -1);
  gtk_widget_set_hexpand(text, TRUE);
  gtk_grid_attach(GTK_GRID(line), bullet, 0, 0, 1, 1);
  gtk_grid_attach(GTK_GRID(line), text, 1, 0, 1, 1);
  return line;
}

static GtkWidget *add_block(LamManualView *self, const LamTextBlock *block) {
  static const char *const headings[] = {"title-1", "title-2", "title-4"};
  GtkWidget *widget = NULL;
  switch (block->kind) {
  case LAM_BLOCK_TABLE_HEAD:
  case LAM_BLOCK_TABLE_ROW:
    return add_row(self, block);
  case LAM_BLOCK_HEADING:
    widget = text_new(self, block->cells->pdata[0],
                      headings[MIN(block->level, G_N_ELEMENTS(headings)) - 1]);
    break;
  case LAM_BLOCK_CODE:
    widget = text_new(self, block->cells->pdata[0], "monospace");
    gtk_widget_add_css_class(widget, "code");
    gtk_label_set_selectable(GTK_LABEL(widget), TRUE);
    break;
  case LAM_BLOCK_PICTURE:
    widget = picture_new(self->page, block);
    break;
  case LAM_BLOCK_PARAGRAPH:
    widget = paragraph_new(self, block);
    break;
  }
  if (block->kind != LAM_BLOCK_HEADING)
    gtk_widget_set_margin_start(widget, INDENT * ((int)block->level - (block->bullet != NULL)));
  gtk_box_append(self->column, widget);
  return widget;
}

/* From the top of the page, in pixels. */
static double top_of(LamManualView *self, guint block) {
  graphene_rect_t box;
  return gtk_widget_compute_bounds(self->widgets->pdata[block],
                                   gtk_widget_get_parent(GTK_WIDGET(self->column)), &box)
             ? box.origin.y
             : 0;
}

/* What was added in the frame before has its place by now. */
static void seek_goal(LamManualView *self) {
  if (self->goal >= self->widgets->len)
    return;
  GtkAdjustment *scroll = gtk_scrolled_window_get_vadjustment(self->scroller);
  double top = self->goal > 0 ? top_of(self, self->goal) - 8 : 0;
  gtk_adjustment_set_value(scroll, top);
  if (self->marks_goal) {
    self->marked = self->widgets->pdata[self->goal];
    gtk_widget_add_css_class(self->marked, "found");
  }
  if (gtk_adjustment_get_value(scroll) >= top)
    self->goal = G_MAXUINT;
}

static gboolean on_tick(GtkWidget *widget, GdkFrameClock *clock, gpointer unused) {
  LamManualView *self = LAM_MANUAL_VIEW(widget);
  const GPtrArray *blocks = self->page->blocks;
  seek_goal(self);
  if (self->widgets->len == blocks->len) {
    self->ticking = 0;
    return G_SOURCE_REMOVE;
  }
  for (guint i = 0; i < BLOCKS_PER_FRAME && self->widgets->len < blocks->len; i++)
    g_ptr_array_add(self->widgets, add_block(self, blocks->pdata[self->widgets->len]));
  return G_SOURCE_CONTINUE;
}

static gboolean lam_manual_view_grab_focus(GtkWidget *widget) {
  return gtk_widget_grab_focus(GTK_WIDGET(LAM_MANUAL_VIEW(widget)->scroller));
}

static void lam_manual_view_finalize(GObject *object) {
  g_ptr_array_unref(LAM_MANUAL_VIEW(object)->widgets);
  G_OBJECT_CLASS(lam_manual_view_parent_class)->finalize(object);
}

static void lam_manual_view_class_init(LamManualViewClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = lam_manual_view_finalize;
  GTK_WIDGET_CLASS(klass)->grab_focus = lam_manual_view_grab_focus;
  g_signal_new("followed", LAM_TYPE_MANUAL_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
               G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void lam_manual_view_init(LamManualView *self) {
  self->widgets = g_ptr_array_new();
  self->column =
      g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 10, NULL);
  gtk_widget_add_css_class(GTK_WIDGET(self->column), "manual-text");
  GtkWidget *clamp = g_object_new(ADW_TYPE_CLAMP, "child", self->column, "maximum-size", TEXT_WIDTH,
                                  "tightening-threshold", TEXT_WIDTH, NULL);
  /* A picture can shrink to nothing, so the page scrolls by its natural height. */
  GtkWidget *viewport = g_object_new(GTK_TYPE_VIEWPORT, "child", clamp, "vscroll-policy",
                                     GTK_SCROLL_NATURAL, "scroll-to-focus", TRUE, NULL);
  self->scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", viewport, "hscrollbar-policy",
                                GTK_POLICY_NEVER, NULL);
  adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(self->scroller));
}

void lam_manual_view_show(LamManualView *self, const LamManualPage *page, guint block,
                          gboolean marks) {
  if (self->marked)
    gtk_widget_remove_css_class(g_steal_pointer(&self->marked), "found");
  if (page != self->page) {
    /* GTK would otherwise move the focus from a link to the first control, or to a link of the new
     * page and scroll there. */
    if (gtk_widget_get_focus_child(GTK_WIDGET(self)))
      gtk_widget_grab_focus(GTK_WIDGET(self->scroller));
    g_ptr_array_set_size(self->widgets, 0);
    lam_box_clear(self->column);
  }
  self->page = page;
  self->goal = block;
  self->marks_goal = marks;
  if (!self->ticking)
    self->ticking = gtk_widget_add_tick_callback(GTK_WIDGET(self), on_tick, NULL, NULL);
}

guint lam_manual_view_get_block(LamManualView *self) {
  double top = gtk_adjustment_get_value(gtk_scrolled_window_get_vadjustment(self->scroller));
  guint block = 0;
  while (top > 0 && block + 1 < self->widgets->len && top_of(self, block) < top)
    block++;
  return block;
}
