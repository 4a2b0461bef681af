#include "widgets/lam-sidebars.h"

#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>

/* In pixels. The middle's floating bars ask for no room, and need about LEAST_MIDDLE. */
enum { LEAST_MIDDLE = 470, GRIP_WIDTH = 6, KEY_STEP = 20, WIDEST = 900 };

enum { N_SIDES = 2 };

/* The property of a side is its first plus the GtkPackType. */
enum {
  SHOWN = 1,
  WANTED = SHOWN + N_SIDES,
  WIDTH = WANTED + N_SIDES,
  N_PROPERTIES = WIDTH + N_SIDES
};
static GParamSpec *properties[N_PROPERTIES];

typedef struct {
  GtkWidget *pane, *grip;
  gboolean wanted, away, open_while_away;
  int wished_width;
  int width;      /* as allocated; 0 when folded */
  gboolean shown; /* as last notified */
} Side;

struct _LamSidebars {
  GtkWidget parent_instance;
  GtkWidget *middle;
  Side sides[N_SIDES];
  GtkPackType first; /* the side that folds last */
  gboolean insists;  /* the user has opened that side at the present width */
  int width;
  guint notifying;
};

static void add_child(GtkBuildable *buildable, GtkBuilder *builder, GObject *child,
                      const char *type) {
  LamSidebars *self = LAM_SIDEBARS(buildable);
  GtkWidget *widget = GTK_WIDGET(child), *parent = GTK_WIDGET(self);
  /* Later children lie on top. */
  if (!type) {
    self->middle = widget;
    gtk_widget_insert_after(widget, parent, NULL);
    return;
  }
  Side *side = &self->sides[g_str_equal(type, "start") ? GTK_PACK_START : GTK_PACK_END];
  side->pane = widget;
  gtk_widget_add_css_class(widget, "background");
  gtk_widget_insert_before(widget, parent, side->grip);
}

static void init_buildable(GtkBuildableIface *buildable) {
  buildable->add_child = add_child;
}

G_DEFINE_FINAL_TYPE_WITH_CODE(LamSidebars, lam_sidebars, GTK_TYPE_WIDGET,
                              G_IMPLEMENT_INTERFACE(GTK_TYPE_BUILDABLE, init_buildable))

static int least_width(GtkWidget *widget) {
  int width = 0;
  gtk_widget_measure(widget, GTK_ORIENTATION_HORIZONTAL, -1, &width, NULL, NULL, NULL);
  return width;
}

static int least_middle(const LamSidebars *self) {
  int width = least_width(self->middle);
  return MAX(width, LEAST_MIDDLE);
}

static gboolean is_open(const Side *side) {
  return side->away ? side->open_while_away : side->wanted;
}

/* Sidebars shrink before they fold. */
static void share_width(const LamSidebars *self, int total, int widths[N_SIDES]) {
  int spare = total - least_middle(self);
  for (guint i = 0; i < N_SIDES; i++) {
    guint index = (self->first + i) % N_SIDES;
    widths[index] = 0;
    if (!is_open(&self->sides[index]))
      continue;
    int least = least_width(self->sides[index].pane);
    if (least <= spare || (i == 0 && self->insists))
      widths[index] = least;
    spare -= least;
  }
  spare = total - least_middle(self) - widths[0] - widths[1];
  for (guint i = 0; i < N_SIDES && spare > 0; i++) {
    guint index = (self->first + i) % N_SIDES;
    int more = widths[index] ? CLAMP(self->sides[index].wished_width - widths[index], 0, spare) : 0;
    widths[index] += more;
    spare -= more;
  }
}

static void notify_shown(LamSidebars *self, guint index, gboolean shown) {
  if (self->sides[index].shown == shown)
    return;
  self->sides[index].shown = shown;
  g_object_notify_by_pspec(G_OBJECT(self), properties[SHOWN + index]);
}

/* Not during an allocation, since those who listen change other widgets. */
static gboolean notify_folding(gpointer data) {
  LamSidebars *self = data;
  self->notifying = 0;
  for (guint i = 0; i < N_SIDES; i++)
    notify_shown(self, i, self->sides[i].width > 0);
  return G_SOURCE_REMOVE;
}

static gboolean is_mirrored(LamSidebars *self) {
  return gtk_widget_get_direction(GTK_WIDGET(self)) == GTK_TEXT_DIR_RTL;
}

static void place(LamSidebars *self, GtkWidget *child, int x, int width, int height) {
  gtk_widget_set_child_visible(child, width > 0);
  if (width <= 0)
    return;
  gtk_widget_measure(child, GTK_ORIENTATION_VERTICAL, width, NULL, NULL, NULL, NULL);
  GtkAllocation box = {
      .x = is_mirrored(self) ? self->width - x - width : x, .width = width, .height = height};
  gtk_widget_size_allocate(child, &box, -1);
}

static void lam_sidebars_size_allocate(GtkWidget *widget, int width, int height, int baseline) {
  LamSidebars *self = LAM_SIDEBARS(widget);
  self->insists &= width >= self->width;
  self->width = width;
  int widths[N_SIDES];
  share_width(self, width, widths);
  int start = widths[GTK_PACK_START], end = widths[GTK_PACK_END], least = least_middle(self);
  int middle = MAX(width - start - end, least);
  place(self, self->middle, MIN(start, width - middle), middle, height);
  place(self, self->sides[GTK_PACK_START].pane, 0, start, height);
  place(self, self->sides[GTK_PACK_START].grip, start, start ? GRIP_WIDTH : 0, height);
  place(self, self->sides[GTK_PACK_END].pane, width - end, end, height);
  place(self, self->sides[GTK_PACK_END].grip, width - end - GRIP_WIDTH, end ? GRIP_WIDTH : 0,
        height);
  for (guint i = 0; i < N_SIDES; i++) {
    self->sides[i].width = widths[i];
    if (self->sides[i].shown != (widths[i] > 0) && !self->notifying)
      self->notifying = g_idle_add_full(G_PRIORITY_HIGH_IDLE, notify_folding, self, NULL);
  }
}

static void lam_sidebars_measure(GtkWidget *widget, GtkOrientation orientation, int for_size,
                                 int *minimum, int *natural, int *minimum_baseline,
                                 int *natural_baseline) {
  const LamSidebars *self = LAM_SIDEBARS(widget);
  GtkWidget *const children[] = {self->middle, self->sides[0].pane, self->sides[1].pane};
  *minimum = orientation == GTK_ORIENTATION_HORIZONTAL ? LEAST_MIDDLE : 0;
  for (guint i = 0; i < G_N_ELEMENTS(children); i++) {
    int least = 0;
    gtk_widget_measure(children[i], orientation, -1, &least, NULL, NULL, NULL);
    *minimum = MAX(*minimum, least);
  }
  *natural = *minimum;
}

static GtkSizeRequestMode lam_sidebars_get_request_mode(GtkWidget *widget) {
  return GTK_SIZE_REQUEST_CONSTANT_SIZE;
}

/* Takes effect at once, so that the caller can give the focus to something in the pane. */
static void show_side(LamSidebars *self, guint index, gboolean shown) {
  Side *side = &self->sides[index];
  /* To close one that had no room anyway is no wish for a wider window. */
  gboolean overlapped = side->width > self->width - least_middle(self);
  if (side->away)
    side->open_while_away = shown;
  else if (shown || !overlapped)
    g_object_set(self, properties[WANTED + index]->name, shown, NULL);
  if (shown)
    self->first = (GtkPackType)index;
  if (self->first == index)
    self->insists = shown;
  g_clear_handle_id(&self->notifying, g_source_remove);
  gtk_widget_set_child_visible(side->pane, shown);
  notify_shown(self, index, shown);
  gtk_widget_queue_resize(GTK_WIDGET(self));
}

/* @shift is in pixels to the right. */
static void move_grip(LamSidebars *self, GtkWidget *grip, int shift) {
  guint index = grip == self->sides[GTK_PACK_START].grip ? GTK_PACK_START : GTK_PACK_END;
  const Side *side = &self->sides[index], *other = &self->sides[N_SIDES - 1 - index];
  int width = side->width + ((index == GTK_PACK_START) != is_mirrored(self) ? shift : -shift);
  int least = least_width(side->pane), most = self->width - least_middle(self) - other->width;
  width = MAX(MIN(width, most), least);
  g_object_set(self, properties[WIDTH + index]->name, MIN(width, WIDEST), NULL);
}

/* The offset is from where the grip is now, since it follows the pointer. */
static void on_drag(LamSidebars *self, double x, double y, GtkEventController *drag) {
  move_grip(self, gtk_event_controller_get_widget(drag), (int)x);
}

static gboolean on_key(LamSidebars *self, guint key, guint code, GdkModifierType modifiers,
                       GtkEventController *keys) {
  if (key != GDK_KEY_Left && key != GDK_KEY_Right)
    return GDK_EVENT_PROPAGATE;
  move_grip(self, gtk_event_controller_get_widget(keys),
            key == GDK_KEY_Left ? -KEY_STEP : KEY_STEP);
  return GDK_EVENT_STOP;
}

static void add_grip(LamSidebars *self, GtkPackType side, const char *style, const char *name) {
  GtkWidget *grip = g_object_new(ADW_TYPE_BIN, "focusable", TRUE, "css-name", "grip",
                                 "accessible-role", GTK_ACCESSIBLE_ROLE_SEPARATOR, NULL);
  gtk_widget_add_css_class(grip, style);
  gtk_widget_set_cursor_from_name(grip, "col-resize");
  lam_widget_set_accessible_name(grip, name);
  GtkEventController *drag = GTK_EVENT_CONTROLLER(gtk_gesture_drag_new());
  GtkEventController *keys = gtk_event_controller_key_new();
  g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag), self);
  g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
  gtk_widget_add_controller(grip, drag);
  gtk_widget_add_controller(grip, keys);
  gtk_widget_set_parent(grip, GTK_WIDGET(self));
  self->sides[side].grip = grip;
}

static void lam_sidebars_get_property(GObject *object, guint id, GValue *value, GParamSpec *spec) {
  const Side *side = &LAM_SIDEBARS(object)->sides[(id - SHOWN) % N_SIDES];
  if (id >= WIDTH)
    g_value_set_int(value, side->wished_width);
  else
    g_value_set_boolean(value, id >= WANTED ? side->wanted : side->shown);
}

static void lam_sidebars_set_property(GObject *object, guint id, const GValue *value,
                                      GParamSpec *spec) {
  LamSidebars *self = LAM_SIDEBARS(object);
  guint index = (id - SHOWN) % N_SIDES;
  if (id >= WIDTH)
    self->sides[index].wished_width = g_value_get_int(value);
  else if (id >= WANTED)
    self->sides[index].wanted = g_value_get_boolean(value);
  else
    show_side(self, index, g_value_get_boolean(value));
  gtk_widget_queue_resize(GTK_WIDGET(self));
}

/* The window's actions may keep this alive for longer than the window, which they would tell. */
static void lam_sidebars_unroot(GtkWidget *widget) {
  g_clear_handle_id(&LAM_SIDEBARS(widget)->notifying, g_source_remove);
  GTK_WIDGET_CLASS(lam_sidebars_parent_class)->unroot(widget);
}

static void lam_sidebars_dispose(GObject *object) {
  while (gtk_widget_get_first_child(GTK_WIDGET(object)))
    gtk_widget_unparent(gtk_widget_get_first_child(GTK_WIDGET(object)));
  G_OBJECT_CLASS(lam_sidebars_parent_class)->dispose(object);
}

static void lam_sidebars_class_init(LamSidebarsClass *klass) {
  static const char *const names[N_PROPERTIES] = {
      NULL, "start-shown", "end-shown", "start-wanted", "end-wanted", "start-width", "end-width"};
  GObjectClass *object_class = G_OBJECT_CLASS(klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  object_class->get_property = lam_sidebars_get_property;
  object_class->set_property = lam_sidebars_set_property;
  object_class->dispose = lam_sidebars_dispose;
  widget_class->unroot = lam_sidebars_unroot;
  widget_class->measure = lam_sidebars_measure;
  widget_class->get_request_mode = lam_sidebars_get_request_mode;
  widget_class->size_allocate = lam_sidebars_size_allocate;
  gtk_widget_class_set_css_name(widget_class, "sidebars");
  for (guint id = SHOWN; id < N_PROPERTIES; id++)
    properties[id] = id >= WIDTH
                         ? g_param_spec_int(names[id], NULL, NULL, 0, WIDEST, 0, G_PARAM_READWRITE)
                         : g_param_spec_boolean(names[id], NULL, NULL, TRUE, G_PARAM_READWRITE);
  g_object_class_install_properties(object_class, N_PROPERTIES, properties);
}

static void lam_sidebars_init(LamSidebars *self) {
  add_grip(self, GTK_PACK_START, "start", _("Width of the left sidebar"));
  add_grip(self, GTK_PACK_END, "end", _("Width of the right sidebar"));
  for (guint i = 0; i < N_SIDES; i++)
    self->sides[i].wanted = self->sides[i].shown = TRUE;
  self->first = GTK_PACK_END;
}

void lam_sidebars_put_away(LamSidebars *self, GtkPackType side, gboolean away) {
  if (self->sides[side].away == away)
    return;
  self->sides[side].away = away;
  self->sides[side].open_while_away = FALSE;
  self->insists &= self->first != side;
  gtk_widget_queue_resize(GTK_WIDGET(self));
}
