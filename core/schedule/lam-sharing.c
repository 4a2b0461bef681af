#include "schedule/lam-sharing.h"

#include "schedule/lam-timing.h"

/* What a group prints at one height. */
typedef struct {
  double quickest_s, slowest_s;
  guint parts;
} Level;

typedef struct {
  Level *levels; /* [group][layer number] */
  guint n_levels;
  double min_layer_time, hop_s;
} Sharing;

/* The seconds that two groups together, or one if @a is @b, spend slowed down or hopping. */
static double waste(const Sharing *sharing, guint a, guint b) {
  double seconds = 0;
  for (guint i = 0; i < sharing->n_levels; i++) {
    Level own = sharing->levels[a * sharing->n_levels + i];
    Level other = a == b ? (Level){0} : sharing->levels[b * sharing->n_levels + i];
    guint parts = own.parts + other.parts;
    double cooled = MIN(sharing->min_layer_time, own.slowest_s + other.slowest_s);
    seconds +=
        MAX(cooled - own.quickest_s - other.quickest_s, parts > 1 ? parts * sharing->hop_s : 0);
  }
  return seconds;
}

static gboolean merge_best_pair(const Sharing *sharing, guint *groups, guint count) {
  g_autofree double *alone = g_new0(double, count);
  double best = 1;
  guint into = 0, from = 0;
  for (guint b = 0; b < count; b++) {
    alone[b] = groups[b] == b ? waste(sharing, b, b) : 0;
    for (guint a = 0; a < b && groups[b] == b; a++) {
      double gain = groups[a] == a ? alone[a] + alone[b] - waste(sharing, a, b) : 0;
      if (gain > best) {
        best = gain;
        into = a;
        from = b;
      }
    }
  }

  for (guint i = 0; i < sharing->n_levels && from != into; i++) {
    Level *level = &sharing->levels[into * sharing->n_levels + i];
    Level added = sharing->levels[from * sharing->n_levels + i];
    *level = (Level){.quickest_s = level->quickest_s + added.quickest_s,
                     .slowest_s = level->slowest_s + added.slowest_s,
                     .parts = level->parts + added.parts};
  }
  for (guint i = 0; i < count; i++)
    if (groups[i] == from)
      groups[i] = into;
  return from != into;
}

guint lam_sharing_groups(const LamPlacedPart *parts, guint count, const LamSettings *settings,
                         guint *groups) {
  static const LamVec2 SHORT_HOP = {25, 0};
  Sharing sharing = {.min_layer_time = settings->min_layer_time,
                     .hop_s = 2 * lam_retraction_time(settings) +
                              lam_transition_time((LamVec2){0, 0}, 0, SHORT_HOP, 0,
                                                  lam_microns(settings->retract_lift), settings)};
  for (guint i = 0; i < count; i++) {
    const LamSlicedPart *part = parts[i].sliced;
    groups[i] = i;
    sharing.n_levels = MAX(sharing.n_levels, part->layers[part->n_layers - 1].number + 1);
  }
  /* Each merge compares every two groups. */
  if (count > LAM_FEW_PARTS || settings->min_layer_time == 0)
    return count;

  g_autofree Level *levels = sharing.levels = g_new0(Level, (gsize)count * sharing.n_levels);
  for (guint i = 0; i < count; i++) {
    const LamSlicedPart *part = parts[i].sliced;
    for (const LamLayer *layer = part->layers; layer < part->layers + part->n_layers; layer++)
      levels[i * sharing.n_levels + layer->number] =
          (Level){.quickest_s = layer->body_s,
                  .slowest_s = lam_layer_capped_time(layer, settings->min_print_speed),
                  .parts = 1};
  }
  guint n_groups = count;
  while (merge_best_pair(&sharing, groups, count))
    n_groups--;
  return n_groups;
}
