#include "viewport/lam-toolpath.h"

#include "document/lam-worker.h"
#include "viewport/lam-palette.h"

/* How many of the newest inner beads a draft still shows, so that playback has its infill. */
enum { DRAFT_INSIDE_BEADS = 4000 };

enum { QUAD_CORNERS = 4, QUAD_INDICES = 6, MOST_SPELLED_OUT_BEADS = 250000 };

struct LamToolpath {
  LamDrawable drawable;
  LamBeads *beads;
  LamToolpathView view;
  LamGlVertices sets[LAM_N_BEAD_SETS];
  GLuint indices; /* of the draft's corners */
  gboolean is_uploaded;
};

static void point_at_beads(guint first, gboolean per_instance) {
  gsize size = sizeof(LamDrawnBead), start = first * size;
  lam_gl_attribute(0, 3, GL_FLOAT, size, start + offsetof(LamDrawnBead, from), per_instance);
  lam_gl_attribute(1, 3, GL_FLOAT, size, start + offsetof(LamDrawnBead, to), per_instance);
  lam_gl_attribute(2, 4, GL_UNSIGNED_SHORT, size, start + offsetof(LamDrawnBead, width),
                   per_instance);
  lam_gl_attribute(3, 4, GL_UNSIGNED_BYTE, size, start + offsetof(LamDrawnBead, fan), per_instance);
}

/* Software shades one instance at a time, but many plain vertices at once. So the draft, unless it
 * is huge, holds each bead once for each corner. */
static gboolean is_spelled_out(const LamToolpath *toolpath, LamBeadSet set) {
  return set == LAM_BEADS_DRAFT && toolpath->beads->sets[set]->len <= MOST_SPELLED_OUT_BEADS;
}

static void upload_corners(LamToolpath *toolpath, LamBeadSet set) {
  static const guint32 quad[QUAD_INDICES] = {0, 1, 2, 2, 1, 3};
  const GArray *beads = toolpath->beads->sets[set];
  gsize n_corners = (gsize)QUAD_CORNERS * beads->len, n_indices = (gsize)QUAD_INDICES * beads->len;
  g_autofree LamDrawnBead *corners = g_new(LamDrawnBead, n_corners);
  g_autofree guint32 *indices = g_new(guint32, n_indices);
  for (guint i = 0; i < n_corners; i++)
    corners[i] = g_array_index(beads, LamDrawnBead, i / QUAD_CORNERS);
  for (guint i = 0; i < n_indices; i++)
    indices[i] = i / QUAD_INDICES * QUAD_CORNERS + quad[i % QUAD_INDICES];
  lam_gl_vertices_upload(&toolpath->sets[set], corners, n_corners * sizeof *corners);
  point_at_beads(0, FALSE);
  if (!toolpath->indices)
    glGenBuffers(1, &toolpath->indices);
  glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, toolpath->indices);
  glBufferData(GL_ELEMENT_ARRAY_BUFFER, (GLsizeiptr)(n_indices * sizeof *indices), indices,
               GL_STATIC_DRAW);
}

static void upload(LamToolpath *toolpath) {
  for (guint set = 0; set < LAM_N_BEAD_SETS; set++) {
    const GArray *beads = toolpath->beads->sets[set];
    if (is_spelled_out(toolpath, set))
      upload_corners(toolpath, set);
    else
      lam_gl_vertices_upload(&toolpath->sets[set], beads->data, beads->len * sizeof(LamDrawnBead));
  }
  toolpath->is_uploaded = TRUE;
}

static void draw_range(const LamToolpath *toolpath, LamBeadSet set, guint first, guint end) {
  if (first == end)
    return;
  glBindVertexArray(toolpath->sets[set].array);
  if (is_spelled_out(toolpath, set)) {
    glDrawElements(GL_TRIANGLES, (GLsizei)(QUAD_INDICES * (end - first)), GL_UNSIGNED_INT,
                   GSIZE_TO_POINTER(sizeof(guint32) * QUAD_INDICES * first));
    return;
  }
  /* GL 3.3 has no first instance, so the attributes start further on instead. */
  glBindBuffer(GL_ARRAY_BUFFER, toolpath->sets[set].buffer);
  point_at_beads(first, TRUE);
  glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, QUAD_CORNERS, (GLsizei)(end - first));
}

static GdkRGBA key_colour(const LamToolpathView *view, guint key) {
  if (view->colouring == LAM_COLOUR_BY_PART)
    return lam_part_colour(key);
  GdkRGBA colour = view->colouring == LAM_COLOUR_BY_FILAMENT
                       ? lam_filament_colour(view->shades[key % LAM_MAX_FILAMENTS])
                   : key < LAM_N_RAMP_COLOURS ? lam_ramp_colour(key)
                                              : lam_colour(LAM_RGB_STOCK, 1);
  colour.alpha = view->hidden_keys[key] ? 0 : 1;
  return colour;
}

/* The shader finds a bead's key as a weighted sum of its figures. */
static void set_key_weights(const LamToolpath *toolpath, GLuint program) {
  enum { PART = LAM_N_BEAD_MEASURES, FILAMENT, N_WEIGHTS };
  LamColouring colouring = toolpath->view.colouring;
  float weights[N_WEIGHTS] = {
      [PART] = colouring == LAM_COLOUR_BY_PART, [FILAMENT] = colouring == LAM_COLOUR_BY_FILAMENT};
  float offset = 0, last = LAM_MAX_FILAMENTS - 1;
  if (lam_colouring_has_scale(colouring)) {
    LamBeadMeasure measure = lam_colouring_measure(colouring);
    LamBeadRange range = toolpath->beads->ranges[measure];
    last = LAM_N_RAMP_COLOURS - 1;
    weights[measure] = range.most > range.least ? last / (float)(range.most - range.least) : 0;
    offset = -weights[measure] * (float)range.least;
  }
  glUniform4fv(glGetUniformLocation(program, "weights"), 2, weights);
  glUniform3f(glGetUniformLocation(program, "keys"), offset, last,
              colouring == LAM_COLOUR_BY_WAIT ? LAM_N_RAMP_COLOURS : 0);
}

static void set_colours(const LamToolpath *toolpath, GLuint program) {
  /* As in bead.glsl. */
  enum { N_KEYS = 33, N_TINTS = 20 };
  G_STATIC_ASSERT((int)LAM_N_FEATURES <= (int)N_TINTS && LAM_MAX_FILAMENTS < N_KEYS);
  const LamToolpathView *view = &toolpath->view;
  GdkRGBA palette[N_KEYS], tints[N_TINTS] = {0};
  for (guint key = 0; key < N_KEYS; key++)
    palette[key] = key_colour(view, key);
  for (guint feature = 0; feature < LAM_N_FEATURES; feature++)
    tints[feature] = lam_view_hides(view, feature) ? (GdkRGBA){.alpha = -1}
                                                   : lam_colouring_tint(view->colouring, feature);
  glUniform4fv(glGetUniformLocation(program, "palette"), N_KEYS, &palette[0].red);
  glUniform4fv(glGetUniformLocation(program, "tints"), N_TINTS, &tints[0].red);
  set_key_weights(toolpath, program);
}

/* One frame's drawing. */
typedef struct {
  const LamToolpath *toolpath;
  const LamFrame *frame;
  GLuint program;
  guint move; /* under way, as far as @nozzle */
  LamVec3 nozzle;
  gint32 step_z; /* of the layer that is stepped through */
} Pass;

/* The top is what the slider of layers has laid open. */
typedef enum { RUNS_BELOW_TOP = 1 << 0, RUNS_AT_TOP = 1 << 1, ALL_RUNS = 3 } Runs;

static gboolean use_shader(Pass *pass, const char *name) {
  pass->program = lam_frame_use_shader(pass->frame, name);
  return pass->program != 0;
}

/* Where the moves of @run that show end. Work goes by its own height, and the rest by its layer. */
static guint shown_end(const Pass *pass, const LamLayerRun *run, LamBeadSet set, Runs runs) {
  static const double TOP_MM = 0.1;
  const LamToolpathView *view = &pass->toolpath->view;
  gboolean is_work = set < LAM_BEADS_CUT;
  double low = (is_work ? run->low : run->z) * 1e-3, high = (is_work ? run->high : run->z) * 1e-3;
  if ((set != LAM_BEADS_CUT && (low > view->highest || high < view->lowest)) ||
      !(runs & (high > view->highest - TOP_MM ? RUNS_AT_TOP : RUNS_BELOW_TOP)) ||
      (view->colouring == LAM_COLOUR_BY_PART && run->part < LAM_MAX_PARTS &&
       view->hidden_keys[run->part]))
    return run->first;
  return view->steps && run->z == pass->step_z ? CLAMP(view->step + 1, run->first, run->end)
                                               : run->end;
}

static void draw_moves(const Pass *pass, LamBeadSet set, guint first, guint end) {
  const LamBeads *beads = pass->toolpath->beads;
  if (first < end)
    draw_range(pass->toolpath, set, lam_beads_count_before(beads, set, first),
               lam_beads_count_before(beads, set, end));
}

/* From the move @least to the nozzle. */
static void draw_set_from(const Pass *pass, LamBeadSet set, Runs runs, guint least) {
  const LamBeads *beads = pass->toolpath->beads;
  GLint cut = glGetUniformLocation(pass->program, "cut");
  glUniform4f(cut, 0, 0, 0, 0);
  guint first = 0, end = 0;
  for (guint i = 0; i < beads->layers->runs->len; i++) {
    const LamLayerRun *run = &g_array_index(beads->layers->runs, LamLayerRun, i);
    if (run->first != end) {
      draw_moves(pass, set, MAX(first, least), MIN(end, pass->move));
      first = run->first;
    }
    end = shown_end(pass, run, set, runs);
  }
  draw_moves(pass, set, MAX(first, least), MIN(end, pass->move));

  LamVec3 tip = lam_vec3_add(pass->nozzle, lam_beads_to_surface(beads, pass->move));
  glUniform4f(cut, (float)tip.x, (float)tip.y, (float)tip.z, 1);
  if (pass->move < shown_end(pass, lam_layer_run_of(beads->layers, pass->move), set, runs))
    draw_moves(pass, set, pass->move, pass->move + 1);
}

static void draw_set(const Pass *pass, LamBeadSet set, Runs runs) {
  draw_set_from(pass, set, runs, 0);
}

/* The first move whose inner bead a draft shows below the top. */
static guint least_inside(const Pass *pass) {
  const LamBeads *beads = pass->toolpath->beads;
  guint laid = lam_beads_count_before(beads, LAM_BEADS_INSIDE, pass->move);
  if (laid <= DRAFT_INSIDE_BEADS || lam_view_hides(&pass->toolpath->view, LAM_FEATURE_OUTER_WALL))
    return 0;
  return g_array_index(beads->sets[LAM_BEADS_INSIDE], LamDrawnBead, laid - DRAFT_INSIDE_BEADS).move;
}

static void draw_work(const Pass *pass) {
  const LamToolpathView *view = &pass->toolpath->view;
  const LamLayerRun *stepped = lam_layer_run_of(pass->toolpath->beads->layers, view->step);
  /* A spiral rises through its layer. */
  float greyed = view->steps ? (float)MIN(stepped->low, stepped->z) * 1e-3F - 5e-4F : -G_MAXFLOAT;
  glUniform3f(glGetUniformLocation(pass->program, "heights"), (float)view->lowest,
              (float)view->highest, greyed);
  set_colours(pass->toolpath, pass->program);
  glUniform2f(glGetUniformLocation(pass->program, "walls"), LAM_FEATURE_OUTER_WALL,
              LAM_FEATURE_OVERHANG_WALL);
  GLint grooves = glGetUniformLocation(pass->program, "grooves");
  glUniform1f(grooves, 0);
  glDisable(GL_BLEND);
  Runs in_full = pass->frame->draft ? RUNS_AT_TOP : ALL_RUNS;
  draw_set(pass, LAM_BEADS_SURFACE, in_full);
  draw_set(pass, LAM_BEADS_INSIDE, in_full);
  if (pass->frame->draft) {
    draw_set(pass, LAM_BEADS_DRAFT, RUNS_BELOW_TOP);
    draw_set_from(pass, LAM_BEADS_INSIDE, RUNS_BELOW_TOP, least_inside(pass));
  }
  glUniform1f(grooves, 1);
  draw_set(pass, LAM_BEADS_CUT, ALL_RUNS);
  glEnable(GL_BLEND);
}

static void set_stroke(const Pass *pass, GdkRGBA colour, float pixels, float dash) {
  lam_gl_set_colour(pass->program, "colour", colour);
  glUniform2f(glGetUniformLocation(pass->program, "stroke"), pixels, dash);
}

/* All transitions only tint what is behind them, and no more where hundreds cross than where one
 * does. Those of the top, and a sample of the others, are drawn in full. */
static void draw_transitions(const Pass *pass) {
  gboolean dark = pass->frame->dark;
  glDepthMask(GL_FALSE);
  glBlendEquationSeparate(dark ? GL_MAX : GL_MIN, GL_FUNC_ADD);
  set_stroke(pass, lam_colour(dark ? 0x6a2429 : 0xffd6d8, 1), 1, 1);
  draw_set(pass, LAM_BEADS_TRANSITION, RUNS_BELOW_TOP);
  glBlendEquation(GL_FUNC_ADD);
  set_stroke(pass, lam_feature_colour(LAM_FEATURE_TRANSITION), 1.5F, 0.62F);
  draw_set(pass, LAM_BEADS_TRANSITION_SAMPLE, RUNS_BELOW_TOP);
  draw_set(pass, LAM_BEADS_TRANSITION, RUNS_AT_TOP);
  draw_set_from(pass, LAM_BEADS_TRANSITION, RUNS_BELOW_TOP,
                lam_layer_run_of(pass->toolpath->beads->layers, pass->move)->first);
  glDepthMask(GL_TRUE);
}

static void draw_travels(const Pass *pass) {
  const LamToolpathView *view = &pass->toolpath->view;
  if (view->extras & LAM_SHOW_TRAVELS) {
    set_stroke(pass, lam_feature_colour(LAM_FEATURE_TRAVEL), 1, 0.62F);
    draw_set(pass, LAM_BEADS_TRAVEL, ALL_RUNS);
  }
  if (!lam_view_hides(view, LAM_FEATURE_TRANSITION))
    draw_transitions(pass);
}

static void draw_marks(const Pass *pass, LamBeadSet set, guint rgb) {
  lam_gl_set_colour(pass->program, "colour", lam_colour(rgb, 1));
  glUniform1f(glGetUniformLocation(pass->program, "roundness"), set == LAM_BEADS_SEAM ? 1 : 0);
  draw_set(pass, set, ALL_RUNS);
}

static void draw(LamDrawable *drawable, const LamFrame *frame) {
  LamToolpath *toolpath = (LamToolpath *)drawable;
  const LamBeads *beads = toolpath->beads;
  const LamToolpathView *view = &toolpath->view;
  Pass pass = {.toolpath = toolpath, .frame = frame};
  if (!beads || beads->program->n_moves == 0 || !use_shader(&pass, "bead"))
    return;
  if (!toolpath->is_uploaded)
    upload(toolpath);
  pass.move = lam_program_locate(beads->program, view->seconds, &pass.nozzle);
  pass.step_z = lam_layer_run_of(beads->layers, view->step)->z;

  draw_work(&pass);
  if (view->extras & LAM_SHOW_SEAMS && use_shader(&pass, "landmark"))
    draw_marks(&pass, LAM_BEADS_SEAM, LAM_RGB_SEAM);
  if (view->extras & LAM_SHOW_RETRACTIONS && use_shader(&pass, "landmark"))
    draw_marks(&pass, LAM_BEADS_RETRACTION, LAM_RGB_RETRACTION);
  if (use_shader(&pass, "travel"))
    draw_travels(&pass);
}

static void release(LamDrawable *drawable) {
  LamToolpath *toolpath = (LamToolpath *)drawable;
  for (guint set = 0; set < LAM_N_BEAD_SETS; set++)
    lam_gl_vertices_release(&toolpath->sets[set]);
  glDeleteBuffers(1, &toolpath->indices);
  toolpath->indices = 0;
  toolpath->is_uploaded = FALSE;
}

static void free_toolpath(LamDrawable *drawable) {
  g_clear_pointer(&((LamToolpath *)drawable)->beads, lam_beads_unref);
  g_free(drawable);
}

LamToolpath *lam_toolpath_new(void) {
  static const LamDrawableKind kind = {.draw = draw, .release = release, .free = free_toolpath};
  LamToolpath *toolpath = g_new0(LamToolpath, 1);
  toolpath->drawable.kind = &kind;
  return toolpath;
}

void lam_toolpath_set_beads(LamToolpath *toolpath, const LamBeads *beads) {
  lam_free_in_background(toolpath->beads, (GDestroyNotify)lam_beads_unref);
  toolpath->beads = beads ? lam_beads_ref(beads) : NULL;
  toolpath->is_uploaded = FALSE;
}

void lam_toolpath_set_view(LamToolpath *toolpath, LamToolpathView view) {
  toolpath->view = view;
}
