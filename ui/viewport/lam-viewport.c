#include "viewport/lam-viewport.h"

#include "document/lam-preferences.h"
#include "viewport/lam-canvas.h"
#include "viewport/lam-palette.h"
#include "viewport/lam-view-cube.h"
#include "viewport/lam-view-input.h"

#include <glib/gi18n.h>

enum { SLOW_FRAME_US = 45000, REST_MS = 250 };
enum { PROP_ORTHOGRAPHIC = 1 };

typedef struct {
  LamCamera camera;
  LamBox3 framed;
  gboolean stays_framed;
} Viewpoint;

struct _LamViewport {
  AdwBin parent_instance;
  GtkGLArea *area;
  AdwStatusPage *failure_page;
  GtkWidget *buttons, *cube;
  char *failure;

  GPtrArray *drawables;
  GHashTable *programs;
  LamCanvas canvas;
  Viewpoint *viewpoint; /* a shared, counted box */
  gboolean is_close_up;
  int side_margin;
  gboolean slow;    /* the last whole frame was */
  guint rest_timer; /* runs while the view is moving */

  LamViewInput input;
  GtkWidget *menu;
  GSList *layers; /* of GtkWidget, topmost first */
};

G_DEFINE_FINAL_TYPE(LamViewport, lam_viewport, ADW_TYPE_BIN)

static LamCamera *sized_camera(LamViewport *self) {
  LamCamera *camera = &self->viewpoint->camera;
  LamVec2 size = {MAX(gtk_widget_get_width(GTK_WIDGET(self)), 1),
                  MAX(gtk_widget_get_height(GTK_WIDGET(self)), 1)};
  camera->size = (LamVec2){MAX(size.x - 2 * self->side_margin, size.x / 2), size.y};
  if (self->viewpoint->stays_framed)
    lam_camera_fit(camera, self->viewpoint->framed);
  camera->size = size;
  return camera;
}

/* The camera, for the user to move. */
static LamCamera *steer(LamViewport *self) {
  LamCamera *camera = sized_camera(self);
  self->viewpoint->stays_framed = FALSE;
  lam_viewport_redraw_moving(self);
  return camera;
}

static void show_failure(gpointer data) {
  g_autoptr(LamViewport) self = data;
  if (!self->area)
    return;
  g_autofree char *text = g_markup_printf_escaped(
      _("The 3D view needs OpenGL 3.3 or OpenGL ES 3.0. You can still add parts, change settings and export.\n\n<small>%s</small>"),
      self->failure);
  adw_status_page_set_description(self->failure_page, text);
  gtk_widget_set_visible(GTK_WIDGET(self->failure_page), TRUE);
  gtk_widget_set_visible(GTK_WIDGET(self->area), FALSE);
  gtk_widget_set_visible(self->buttons, FALSE);
  gtk_widget_set_visible(self->cube, FALSE);
  g_signal_emit_by_name(self, "failed");
}

static void fail(LamViewport *self, const char *cause) {
  if (self->failure)
    return;
  self->failure = g_strdup(cause);
  /* Widgets may not be shown or hidden while they are realized or drawn. */
  g_idle_add_once(show_failure, g_object_ref(self));
}

/* GTK's own choice of API fails in some versions where only GLES is allowed. */
static GdkGLContext *on_create_context(LamViewport *self) {
  GdkSurface *surface = gtk_native_get_surface(gtk_widget_get_native(GTK_WIDGET(self)));
  g_autoptr(GError) error = NULL;
  g_autoptr(GdkGLContext) context = gdk_surface_create_gl_context(surface, &error);
  if (context && gdk_gl_context_realize(context, &error))
    return g_steal_pointer(&context);
  gtk_gl_area_set_error(self->area, error);
  g_signal_stop_emission_by_name(self->area, "create-context");
  return NULL;
}

static void on_realize(LamViewport *self) {
  const GError *error = gtk_gl_area_get_error(self->area);
  if (error) {
    fail(self, error->message);
    return;
  }
  gtk_gl_area_make_current(self->area);
  if (epoxy_gl_version() < (epoxy_is_desktop_gl() ? 33 : 30))
    fail(self, (const char *)glGetString(GL_VERSION));
}

static void on_unrealize(LamViewport *self, GtkGLArea *area) {
  if (g_hash_table_size(self->programs) == 0)
    return;
  gtk_gl_area_make_current(area);
  for (guint i = 0; i < self->drawables->len; i++) {
    LamDrawable *drawable = self->drawables->pdata[i];
    drawable->kind->release(drawable);
  }
  g_autoptr(GList) programs = g_hash_table_get_values(self->programs);
  for (GList *link = programs; link; link = link->next)
    glDeleteProgram(GPOINTER_TO_UINT(link->data));
  g_hash_table_remove_all(self->programs);
  lam_canvas_release(&self->canvas);
}

static void draw_frame(LamViewport *self, const LamFrame *frame) {
  GdkRGBA backdrop = lam_colour(frame->dark ? 0x1d1f23 : 0xe9ecf0, 1);
  glClearColor(backdrop.red, backdrop.green, backdrop.blue, 1);
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  glEnable(GL_DEPTH_TEST);
  glDepthFunc(GL_LEQUAL);
  glEnable(GL_BLEND);
  glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
  for (guint i = 0; i < self->drawables->len; i++) {
    LamDrawable *drawable = self->drawables->pdata[i];
    drawable->kind->draw(drawable, frame);
  }
}

static gboolean on_render(LamViewport *self) {
  if (self->failure)
    return TRUE;
  LamFrame frame = {.camera = sized_camera(self),
                    .dark = adw_style_manager_get_dark(adw_style_manager_get_default()),
                    .draft = self->slow && self->rest_timer,
                    .programs = self->programs};
  if (frame.draft) {
    draw_frame(self, &frame);
  } else {
    int scale = gtk_widget_get_scale_factor(GTK_WIDGET(self));
    gint64 began = g_get_monotonic_time();
    lam_canvas_begin(&self->canvas, (int)frame.camera->size.x * scale,
                     (int)frame.camera->size.y * scale);
    draw_frame(self, &frame);
    lam_canvas_end(&self->canvas);
    glFinish();
    self->slow = g_get_monotonic_time() - began > SLOW_FRAME_US;
  }
  g_autoptr(GList) programs = g_hash_table_get_values(self->programs);
  if (g_list_find(programs, NULL))
    fail(self, _("The graphics driver refused a shader."));
  return TRUE;
}

static void free_drawable(gpointer data) {
  LamDrawable *drawable = data;
  drawable->kind->free(drawable);
}

static gboolean lam_viewport_grab_focus(GtkWidget *widget) {
  return gtk_widget_grab_focus(GTK_WIDGET(LAM_VIEWPORT(widget)->area));
}

static void lam_viewport_get_property(GObject *object, guint id, GValue *value, GParamSpec *spec) {
  g_value_set_boolean(value, LAM_VIEWPORT(object)->viewpoint->camera.is_orthographic);
}

static void lam_viewport_set_property(GObject *object, guint id, const GValue *value,
                                      GParamSpec *spec) {
  LAM_VIEWPORT(object)->viewpoint->camera.is_orthographic = g_value_get_boolean(value);
  lam_viewport_redraw(LAM_VIEWPORT(object));
}

static void lam_viewport_dispose(GObject *object) {
  LamViewport *self = LAM_VIEWPORT(object);
  g_clear_handle_id(&self->rest_timer, g_source_remove);
  g_clear_pointer(&self->menu, gtk_widget_unparent);
  self->area = NULL;
  g_clear_slist(&self->layers, NULL);
  G_OBJECT_CLASS(lam_viewport_parent_class)->dispose(object);
}

static void lam_viewport_finalize(GObject *object) {
  LamViewport *self = LAM_VIEWPORT(object);
  g_ptr_array_unref(self->drawables);
  g_hash_table_unref(self->programs);
  g_rc_box_release(self->viewpoint);
  g_free(self->failure);
  G_OBJECT_CLASS(lam_viewport_parent_class)->finalize(object);
}

static void lam_viewport_class_init(LamViewportClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = lam_viewport_dispose;
  G_OBJECT_CLASS(klass)->finalize = lam_viewport_finalize;
  G_OBJECT_CLASS(klass)->get_property = lam_viewport_get_property;
  G_OBJECT_CLASS(klass)->set_property = lam_viewport_set_property;
  widget_class->grab_focus = lam_viewport_grab_focus;
  g_object_class_install_property(
      G_OBJECT_CLASS(klass), PROP_ORTHOGRAPHIC,
      g_param_spec_boolean("orthographic", NULL, NULL, FALSE, G_PARAM_READWRITE));
  gtk_widget_class_install_property_action(widget_class, "viewport.orthographic", "orthographic");
  g_type_ensure(LAM_TYPE_VIEW_CUBE);
  g_signal_new("failed", LAM_TYPE_VIEWPORT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/lamina/Lamina/viewport/lam-viewport.ui");
  gtk_widget_class_bind_template_child(widget_class, LamViewport, area);
  gtk_widget_class_bind_template_child(widget_class, LamViewport, failure_page);
  gtk_widget_class_bind_template_child(widget_class, LamViewport, buttons);
  gtk_widget_class_bind_template_child(widget_class, LamViewport, cube);
  gtk_widget_class_bind_template_callback(widget_class, on_create_context);
  gtk_widget_class_bind_template_callback(widget_class, on_unrealize);
  gtk_widget_class_bind_template_callback(widget_class, on_render);
}

static void lam_viewport_init(LamViewport *self) {
  self->drawables = g_ptr_array_new_with_free_func(free_drawable);
  self->programs = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  self->viewpoint = g_rc_box_new0(Viewpoint);
  self->viewpoint->camera = LAM_CAMERA_DEFAULT;
  gtk_widget_init_template(GTK_WIDGET(self));
  self->input = (LamViewInput){.viewport = self, .steer = steer};
  lam_view_input_attach(&self->input, GTK_WIDGET(self->area));
  g_signal_connect_object(adw_style_manager_get_default(), "notify::dark",
                          G_CALLBACK(lam_viewport_redraw), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(self->area, "realize", G_CALLBACK(on_realize), self,
                          G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  g_autoptr(GSettings) preferences = lam_preferences_new();
  if (preferences)
    g_settings_bind(preferences, "orthographic", self, "orthographic", G_SETTINGS_BIND_DEFAULT);
  /* A shared camera may have moved meanwhile. */
  g_signal_connect(self, "map", G_CALLBACK(lam_viewport_redraw), NULL);
}

gpointer lam_viewport_add(LamViewport *self, gpointer drawable) {
  g_ptr_array_add(self->drawables, drawable);
  lam_viewport_redraw(self);
  return drawable;
}

void lam_viewport_add_layer(LamViewport *self, GtkWidget *layer) {
  GtkWidget *overlay = gtk_widget_get_parent(GTK_WIDGET(self->area));
  gtk_overlay_add_overlay(GTK_OVERLAY(overlay), layer);
  gtk_widget_insert_after(layer, overlay, self->layers ? self->layers->data : self->area);
  self->layers = g_slist_prepend(self->layers, layer);
}

void lam_viewport_set_tool(LamViewport *self, const LamTool *tool, gpointer data) {
  lam_view_input_set_tool(&self->input, tool, data);
}

gboolean lam_viewport_send_key(LamViewport *self, guint key, GdkModifierType modifiers) {
  return self->input.tool.key && self->input.tool.key(self->input.tool_data, key, modifiers);
}

GdkModifierType lam_viewport_get_modifiers(LamViewport *self) {
  return self->input.modifiers;
}

LamVec2 lam_viewport_get_pointer(LamViewport *self) {
  return self->input.pointer;
}

LamVec2 lam_viewport_project(LamViewport *self, LamVec3 point) {
  return lam_camera_project(sized_camera(self), point);
}

void lam_viewport_pop_up_menu(LamViewport *self, GMenuModel *menu, LamVec2 pixel) {
  LamVec2 size = sized_camera(self)->size;
  GdkRectangle at = {(int)fmax(0, fmin(pixel.x, size.x - 1)),
                     (int)fmax(0, fmin(pixel.y, size.y - 1)), 1, 1};
  g_clear_pointer(&self->menu, gtk_widget_unparent);
  self->menu = gtk_popover_menu_new_from_model(menu);
  gtk_widget_set_parent(self->menu, GTK_WIDGET(self));
  gtk_widget_set_halign(self->menu, GTK_ALIGN_START);
  gtk_popover_set_has_arrow(GTK_POPOVER(self->menu), FALSE);
  gtk_popover_set_pointing_to(GTK_POPOVER(self->menu), &at);
  gtk_popover_popup(GTK_POPOVER(self->menu));
}

void lam_viewport_redraw(LamViewport *self) {
  if (!self->area)
    return;
  gtk_gl_area_queue_render(self->area);
  gtk_widget_queue_draw(self->cube);
  for (const GSList *link = self->layers; link; link = link->next)
    gtk_widget_queue_draw(link->data);
}

static gboolean come_to_rest(gpointer data) {
  LamViewport *self = data;
  self->rest_timer = 0;
  if (self->slow)
    lam_viewport_redraw(self);
  return G_SOURCE_REMOVE;
}

void lam_viewport_redraw_moving(LamViewport *self) {
  g_clear_handle_id(&self->rest_timer, g_source_remove);
  self->rest_timer = g_timeout_add_full(G_PRIORITY_LOW, REST_MS, come_to_rest, self, NULL);
  lam_viewport_redraw(self);
}

const LamCamera *lam_viewport_get_camera(LamViewport *self) {
  return sized_camera(self);
}

void lam_viewport_share_camera(LamViewport *self, LamViewport *other) {
  if (self->is_close_up)
    return;
  Viewpoint *shared = g_rc_box_acquire(other->viewpoint);
  g_rc_box_release(self->viewpoint);
  self->viewpoint = shared;
}

void lam_viewport_frame(LamViewport *self, LamBox3 box, const char *view) {
  if (view)
    lam_camera_turn_to(&self->viewpoint->camera, view);
  if (!self->is_close_up)
    self->viewpoint->framed = box;
  self->viewpoint->stays_framed = TRUE;
  lam_viewport_redraw(self);
}

void lam_viewport_set_side_margin(LamViewport *self, int pixels) {
  self->side_margin = pixels;
}

void lam_viewport_set_subject(LamViewport *self, LamBox3 box) {
  self->is_close_up = TRUE;
  self->viewpoint->framed = box;
  self->viewpoint->stays_framed = TRUE;
  lam_viewport_redraw(self);
}

void lam_viewport_change_subject(LamViewport *self, LamBox3 box) {
  sized_camera(self);
  self->viewpoint->framed = box;
  self->viewpoint->stays_framed = FALSE;
}

void lam_viewport_carry_camera(LamViewport *self, LamVec3 shift) {
  Viewpoint *viewpoint = self->viewpoint;
  viewpoint->camera.target = lam_vec3_add(viewpoint->camera.target, shift);
  viewpoint->framed.min = lam_vec3_add(viewpoint->framed.min, shift);
  viewpoint->framed.max = lam_vec3_add(viewpoint->framed.max, shift);
  lam_viewport_redraw(self);
}

void lam_viewport_look_from(LamViewport *self, double yaw, double pitch) {
  self->viewpoint->camera.yaw = yaw;
  self->viewpoint->camera.pitch = pitch;
  lam_viewport_redraw(self);
}

void lam_viewport_make_level(LamViewport *self) {
  self->input.is_level = TRUE;
  lam_camera_turn_to(&self->viewpoint->camera, "top");
  gtk_widget_set_visible(self->buttons, FALSE);
  gtk_widget_set_visible(self->cube, FALSE);
}

void lam_viewport_move_buttons(LamViewport *self, GtkBox *bar) {
  g_autoptr(GtkWidget) buttons = g_object_ref(self->buttons);
  gtk_overlay_remove_overlay(GTK_OVERLAY(gtk_widget_get_parent(buttons)), buttons);
  gtk_widget_remove_css_class(buttons, "floating");
  gtk_widget_set_valign(buttons, GTK_ALIGN_CENTER);
  gtk_box_prepend(bar, buttons);
  gtk_widget_set_margin_bottom(self->cube, gtk_widget_get_margin_start(self->cube));
}

void lam_viewport_describe(LamViewport *self, const char *name, const char *description) {
  gtk_accessible_update_property(GTK_ACCESSIBLE(self->area), GTK_ACCESSIBLE_PROPERTY_LABEL, name,
                                 GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, description, -1);
}

const char *lam_viewport_get_failure(LamViewport *self) {
  return self->failure;
}
