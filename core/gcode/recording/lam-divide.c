/* Which run belongs to which piece. */
#include "base/lam-limits.h"
#include "base/lam-sets.h"
#include "gcode/recording/lam-scan.h"
#include "gcode/recording/lam-top-view.h"
#include "mesh/lam-topology.h"

#include <glib/gi18n-lib.h>

/* Runs that touch one another. */
typedef struct {
  LamBox2 box;
  gint32 top;
  gboolean only_brim;
  guint32 touched; /* for a support or a brim: a run of a part that it touches, or LAM_NO_RUN */
  guint piece;
} Patch;

typedef struct {
  LamRecording *recording;
  LamTopView *view;
  Patch *patches; /* for each run; only a root's counts */
  GArray *roots;  /* of guint32, in order */
} Dividing;

static const LamRun *run_at(const Dividing *dividing, guint index) {
  return lam_recording_run(dividing->recording, index);
}

static guint line_of(const Dividing *dividing, guint run) {
  return lam_recording_line(dividing->recording, run_at(dividing, run)->first);
}

static gint32 height_of(const Dividing *dividing, guint run) {
  return dividing->recording->program->moves[run_at(dividing, run)->first].to.z;
}

static Patch *patch_of(const Dividing *dividing, guint32 run) {
  return &dividing->patches[lam_sets_root(dividing->view->parents, run)];
}

static void gather_patches(Dividing *dividing) {
  const LamRecording *recording = dividing->recording;
  g_array_set_size(dividing->roots, 0);
  for (guint32 r = 0; r < recording->runs->len; r++) {
    Patch *patch = patch_of(dividing, r);
    if (patch == &dividing->patches[r]) {
      *patch = (Patch){.box = LAM_BOX2_EMPTY,
                       .top = G_MININT32,
                       .only_brim = TRUE,
                       .touched = LAM_NO_RUN,
                       .piece = LAM_NO_PIECE};
      g_array_append_val(dividing->roots, r);
    }
    lam_box2_add(&patch->box, dividing->view->boxes[r].min);
    lam_box2_add(&patch->box, dividing->view->boxes[r].max);
    patch->top = MAX(patch->top, height_of(dividing, r));
    patch->only_brim &= lam_run_class(recording, r) == LAM_RUN_BRIM;
  }
}

static void join_labels(Dividing *dividing) {
  guint n_labels = dividing->recording->program->parts->len;
  g_autofree guint32 *firsts = g_new0(guint32, n_labels + 1); /* plus one */
  for (guint32 r = 0; r < dividing->recording->runs->len; r++) {
    guint label = run_at(dividing, r)->label;
    if (label == LAM_NO_PART)
      continue;
    firsts[label] = firsts[label] ? firsts[label] : r + 1;
    lam_sets_join(dividing->view->parents, r, firsts[label] - 1);
  }
}

/* A slicer's label, without the numbers that it adds to a name. */
static char *label_name(const LamRecording *recording, guint label) {
  const char *name = lam_program_part_name(recording->program, label), *end = strstr(name, " id:");
  return end && end > name ? g_strndup(name, (gsize)(end - name)) : g_strdup(name);
}

static void refuse_support(const Dividing *dividing, guint32 support, guint32 a, guint32 b) {
  if (dividing->recording->refusal)
    return;
  g_autofree char *first = label_name(dividing->recording, run_at(dividing, a)->label);
  g_autofree char *second = label_name(dividing->recording, run_at(dividing, b)->label);
  lam_recording_refuse(dividing->recording, line_of(dividing, support),
                       _("a raft or support is shared by “%s” and “%s”"), first, second);
}

/* A support without a label that reaches two parts has a place in both. */
static void note_support(const LamMark *support, const LamMark *part, gpointer data) {
  Dividing *dividing = data;
  Patch *patch = patch_of(dividing, support->run);
  if (patch->touched == LAM_NO_RUN)
    patch->touched = part->run;
  if (patch_of(dividing, patch->touched) != patch_of(dividing, part->run))
    refuse_support(dividing, lam_sets_root(dividing->view->parents, support->run), patch->touched,
                   part->run);
}

static void note_merged_support(const LamMark *own, const LamMark *other, gpointer data) {
  const Dividing *dividing = data;
  const LamRun *run = run_at(dividing, own->run);
  LamFeature feature = dividing->recording->program->moves[run->first].feature;
  if ((feature == LAM_FEATURE_SUPPORT || feature == LAM_FEATURE_SUPPORT_INTERFACE) &&
      run->label != run_at(dividing, other->run)->label)
    refuse_support(dividing, own->run, own->run, other->run);
}

/* A brim that reaches two parts holds them together. A skirt under their overhangs does not. */
static void note_brim(const LamMark *brim, const LamMark *part, gpointer data) {
  Dividing *dividing = data;
  Patch *patch = patch_of(dividing, brim->run);
  if (part->low > brim->high)
    return;
  if (patch->touched == LAM_NO_RUN)
    patch->touched = part->run;
  lam_sets_join(dividing->view->parents, patch->touched, part->run);
}

/* How many bodies have a box that meets that of @patch; @found is one of them. */
static guint count_near(const Dividing *dividing, const GArray *bodies, const Patch *patch,
                        guint32 *found) {
  /* A support keeps this far from its part, in mm. */
  static const double NEAR = 2;
  guint count = 0;
  for (guint i = 0; i < bodies->len && count < 2; i++) {
    guint32 body = g_array_index(bodies, guint32, i);
    if (lam_box2_overlaps(lam_box2_grow(patch->box, patch->only_brim ? 0 : NEAR),
                          dividing->patches[body].box) &&
        (count == 0 || patch_of(dividing, *found) != patch_of(dividing, body))) {
      *found = body;
      count++;
    }
  }
  return count;
}

/* Gives each patch of @run_class to the body that it touches, or to the only one that it is near.
 */
static void attach(Dividing *dividing, LamRunClass run_class) {
  /* A skirt that is taller than this shields the parts from draughts. In µm. */
  enum { TALLEST_SKIRT = 2000 };
  g_autoptr(GArray) bodies = g_array_new(FALSE, FALSE, sizeof(guint32));
  g_autoptr(GArray) loose = g_array_new(FALSE, FALSE, sizeof(guint32));
  gather_patches(dividing);
  for (guint i = 0; i < dividing->roots->len; i++) {
    guint32 root = g_array_index(dividing->roots, guint32, i);
    LamRunClass own = lam_run_class(dividing->recording, root);
    if (own <= run_class)
      g_array_append_val(own < run_class ? bodies : loose, root);
  }
  for (LamRunClass other = 0; other < run_class; other++)
    lam_top_view_contacts(dividing->view, run_class, other,
                          run_class == LAM_RUN_BRIM ? note_brim : note_support, dividing);

  for (guint i = 0; i < loose->len && !dividing->recording->refusal; i++) {
    guint32 root = g_array_index(loose, guint32, i);
    const Patch *patch = &dividing->patches[root];
    guint32 owner = patch->touched;
    guint near = owner != LAM_NO_RUN ? 1 : count_near(dividing, bodies, patch, &owner);
    if (near == 1)
      lam_sets_join(dividing->view->parents, root, owner);
    else if (!patch->only_brim)
      lam_recording_refuse(dividing->recording, line_of(dividing, root),
                           _("these lines have no label, and belong to no single part"));
    else if (patch->top > TALLEST_SKIRT)
      lam_recording_refuse(dividing->recording, line_of(dividing, root),
                           _("a draught shield has to rise with all the parts"));
  }
}

static LamRecordedPiece *add_piece(LamRecording *recording, LamBox2 box) {
  LamRecordedPiece *piece = g_new0(LamRecordedPiece, 1);
  piece->runs = g_array_new(FALSE, FALSE, sizeof(guint));
  piece->box = box;
  g_ptr_array_add(recording->pieces, piece);
  return piece;
}

/* Layers are told apart by height, so a line must be level, and no lower than those before it. */
static void check_level(const Dividing *dividing, guint run, const LamRecordedPiece *piece) {
  /* A first layer may be this much thicker than another part's. In µm. */
  enum { THICKER = 300 };
  LamRecording *recording = dividing->recording;
  const LamProgram *program = recording->program;
  gint32 z = lam_program_from(program, run_at(dividing, run)->first).z;
  for (guint i = run_at(dividing, run)->first; i < run_at(dividing, run)->end; i++)
    if (program->moves[i].to.z != z)
      lam_recording_refuse(recording, lam_recording_line(recording, i),
                           _("this line climbs as it prints, as in a vase or a scarf seam"));
  if (z <= 0)
    lam_recording_refuse(recording, line_of(dividing, run), _("this line is not above the bed"));
  if (!piece)
    return;
  if (piece->runs->len == 0 && z > recording->first_z + THICKER)
    lam_recording_refuse(recording, line_of(dividing, run),
                         _("a part starts here with nothing under it"));
  if (piece->runs->len > 0 &&
      z + LAM_LEVEL_TOLERANCE <
          height_of(dividing, g_array_index(piece->runs, guint, piece->runs->len - 1)))
    lam_recording_refuse(recording, line_of(dividing, run),
                         _("this line is lower than what its part has already printed"));
}

static void deal_runs(Dividing *dividing, GPtrArray *notes) {
  LamRecording *recording = dividing->recording;
  guint upper_skirt_line = 0;
  for (guint r = 0; r < recording->runs->len && !recording->refusal; r++) {
    Patch *patch = patch_of(dividing, r);
    if (patch->piece == LAM_NO_PIECE && !patch->only_brim) {
      patch->piece = recording->pieces->len;
      add_piece(recording, patch->box)->tool = run_at(dividing, r)->tool;
      if (recording->pieces->len > LAM_MAX_PARTS)
        lam_recording_refuse(recording, line_of(dividing, r), _("it has more than %u parts"),
                             LAM_MAX_PARTS);
    }
    LamRecordedPiece *piece = patch->only_brim ? NULL : recording->pieces->pdata[patch->piece];
    check_level(dividing, r, piece);
    if (piece && piece->tool != run_at(dividing, r)->tool)
      lam_recording_refuse(
          recording, line_of(dividing, r),
          _("a part takes a second filament here, for paint, supports, a brim or a purge into it, so its own layers need the changes"));
    g_array_index(recording->runs, LamRun, r).piece = patch->piece;
    if (piece)
      g_array_append_val(piece->runs, r);
    else if (height_of(dividing, r) == recording->first_z &&
             run_at(dividing, r)->tool == recording->tool)
      g_array_append_val(recording->skirt, r);
    else if (!upper_skirt_line)
      upper_skirt_line = line_of(dividing, r);
  }
  if (recording->pieces->len == 0)
    lam_recording_refuse(recording, line_of(dividing, 0), _("it prints nothing but a skirt"));
  if (upper_skirt_line)
    g_ptr_array_add(notes, g_strdup_printf(_("The skirt's upper layers, from line %u on, are left "
                                             "out, because they would be in the nozzle's way."),
                                           upper_skirt_line));
}

static void make_one_piece(Dividing *dividing) {
  LamRecording *recording = dividing->recording;
  g_ptr_array_set_size(recording->pieces, 0);
  LamRecordedPiece *piece = add_piece(recording, LAM_BOX2_EMPTY);
  for (guint r = 0; r < recording->runs->len; r++) {
    g_array_index(recording->runs, LamRun, r).piece = 0;
    g_array_append_val(piece->runs, r);
    lam_box2_add(&piece->box, dividing->view->boxes[r].min);
    lam_box2_add(&piece->box, dividing->view->boxes[r].max);
  }
}

static void name_piece(const LamRecording *recording, guint index) {
  LamRecordedPiece *piece = recording->pieces->pdata[index];
  guint label = LAM_NO_PART, other = LAM_NO_PART;
  for (guint i = 0; i < piece->runs->len && !recording->refusal; i++) {
    guint own = lam_recording_run(recording, g_array_index(piece->runs, guint, i))->label;
    label = label == LAM_NO_PART ? own : label;
    other = own != label && own != LAM_NO_PART ? own : other;
  }
  g_autofree char *stem = g_strdup(recording->name);
  char *dot = strrchr(stem, '.');
  if (dot && dot != stem)
    *dot = '\0';
  /* As in NAME.gcode.3mf. */
  if ((dot = strrchr(stem, '.')) && dot != stem && g_ascii_strcasecmp(dot, ".gcode") == 0)
    *dot = '\0';
  g_autofree char *given = label == LAM_NO_PART ? NULL : label_name(recording, label);
  /* Marlin's and Bambu's labels are only numbers. */
  if (given && given[strspn(given, G_CSET_DIGITS)])
    piece->name = g_steal_pointer(&given);
  else
    piece->name = recording->pieces->len > 1 ? g_strdup_printf("%s %u", stem, index + 1)
                                             : g_steal_pointer(&stem);
  if (other != LAM_NO_PART) {
    g_autofree char *name = label_name(recording, other);
    piece->notes = g_new0(char *, 2);
    piece->notes[0] = g_strdup_printf(
        _("It touches “%s”, or stands over it, so they move and print as one part."), name);
  }
}

gboolean lam_recording_divide(LamRecording *recording, GPtrArray *notes, const LamJob *job,
                              GError **error) {
  g_autoptr(GArray) roots = g_array_new(FALSE, FALSE, sizeof(guint32));
  g_autofree Patch *patches = g_new0(Patch, recording->runs->len);
  Dividing dividing = {.recording = recording, .patches = patches, .roots = roots};
  gboolean labelled = FALSE;
  for (guint r = 0; r < recording->runs->len; r++)
    labelled |= lam_recording_run(recording, r)->label != LAM_NO_PART;

  /* Without labels, the gap in a print-in-place joint must not be taken for one between parts. */
  g_autoptr(LamTopView) view = dividing.view =
      lam_top_view_new(recording, recording->bead * 1.15, labelled ? 1 : 2, job, error);
  if (!view)
    return FALSE;
  join_labels(&dividing);
  if (labelled)
    attach(&dividing, LAM_RUN_LOOSE);
  attach(&dividing, LAM_RUN_BRIM);
  gather_patches(&dividing);
  deal_runs(&dividing, notes);
  /* Where rafts that have run together leave a single part, there is no other order. */
  if (recording->pieces->len == 1)
    lam_top_view_contacts(view, LAM_RUN_LABELLED, LAM_RUN_LABELLED, note_merged_support, &dividing);
  if (recording->refusal)
    make_one_piece(&dividing);

  for (guint i = 0; i < recording->pieces->len; i++) {
    LamRecordedPiece *piece = recording->pieces->pdata[i];
    name_piece(recording, i);
    piece->mesh = lam_top_view_mesh(view, recording, i, piece->box);
    if (!lam_job_check(job, error))
      return FALSE;
  }
  return TRUE;
}
