#include "schedule/lam-schedule.h"

#include "base/lam-error.h"
#include "base/lam-number.h"
#include "schedule/lam-changes.h"
#include "schedule/lam-choice.h"
#include "schedule/lam-clusters.h"
#include "schedule/lam-interleave.h"
#include "schedule/lam-priming.h"
#include "schedule/lam-sharing.h"
#include "schedule/lam-timing.h"

#include <glib/gi18n-lib.h>

struct LamScheduler {
  const LamPlacedPart *parts;
  guint count;
  const LamHead *head;
  const LamSettings *settings;
  LamHeadModel model;
  GPtrArray *shapes;
  LamLeads *leads;
  GArray *pauses; /* ascending heights in µm */

  /* With several filaments, an array of LamPlacedBody. @parts is then @body_parts, which has the
   * same. */
  GArray *bodies;
  LamPlacedPart *body_parts;
  const LamPlacedPart *wholes; /* the parts as they were given */
  guint n_wholes;
};

static int compare_heights(gconstpointer a, gconstpointer b) {
  return *(const gint32 *)a - *(const gint32 *)b;
}

GArray *lam_pause_heights_parse(const char *text, GError **error) {
  g_autoptr(GArray) pauses = g_array_new(FALSE, FALSE, sizeof(gint32));
  g_auto(GStrv) words = g_strsplit_set(text, " ;", -1);
  for (guint i = 0; words[i]; i++) {
    /* "4, 5" is two heights, but "4,5" might be one. */
    if (g_str_has_suffix(words[i], ","))
      words[i][strlen(words[i]) - 1] = '\0';
    double mm = 0;
    if (!*words[i])
      continue;
    if (!lam_parse_number(words[i], &mm) || mm <= 0 || mm > LAM_BEAM_REACH) {
      lam_fail(error, LAM_ERROR_INVALID_SETTING,
               _("pause_heights needs heights like “4.2 10”, not “%s”"), words[i]);
      return NULL;
    }
    gint32 z = lam_microns(mm);
    g_array_append_val(pauses, z);
  }
  g_array_sort(pauses, compare_heights);
  return g_steal_pointer(&pauses);
}

guint64 lam_placed_filaments(const LamPlacedPart *parts, guint count) {
  guint64 used = 0;
  for (const LamPlacedPart *part = parts; part < parts + count; part++) {
    const GArray *bodies = part->sliced->bodies;
    for (guint i = 0; i < (bodies ? bodies->len : 1); i++)
      used |= G_GUINT64_CONSTANT(1)
              << (bodies ? g_array_index(bodies, LamBody, i).filament : part->filament);
  }
  return used;
}

static void take_bodies_for_parts(LamScheduler *scheduler) {
  scheduler->bodies = g_array_new(FALSE, FALSE, sizeof(LamPlacedBody));
  for (guint part = 0; part < scheduler->count; part++) {
    LamPlacedBody body = {.placed = scheduler->parts[part], .part = part};
    const GArray *own = body.placed.sliced->bodies;
    for (guint i = 0; i < (own ? own->len : 1); i++) {
      if (own) {
        body.placed.sliced = g_array_index(own, LamBody, i).sliced;
        body.placed.filament = g_array_index(own, LamBody, i).filament;
      }
      g_array_append_val(scheduler->bodies, body);
    }
  }
  scheduler->count = scheduler->bodies->len;
  scheduler->parts = scheduler->body_parts = g_new(LamPlacedPart, scheduler->count);
  for (guint i = 0; i < scheduler->count; i++)
    scheduler->body_parts[i] = g_array_index(scheduler->bodies, LamPlacedBody, i).placed;
}

static LamScheduler *new_scheduler(const LamPlacedPart *parts, guint count, const LamHead *head,
                                   const LamSettings *settings, gboolean takes_bodies,
                                   GError **error) {
  GArray *pauses = lam_pause_heights_parse(settings->pause_heights, error);
  if (!pauses)
    return NULL;
  LamScheduler *scheduler = g_new(LamScheduler, 1);
  *scheduler = (LamScheduler){.parts = parts,
                              .count = count,
                              .head = head,
                              .settings = settings,
                              .pauses = pauses,
                              .wholes = parts,
                              .n_wholes = count};
  lam_head_model_init(&scheduler->model, head, settings);
  if (takes_bodies)
    take_bodies_for_parts(scheduler);
  parts = scheduler->parts;
  count = scheduler->count;

  guint slabs = lam_shape_slabs_for(count);
  g_autofree LamSite *sites = g_new(LamSite, count);
  scheduler->shapes = lam_shapes_new();
  for (guint i = 0; i < count; i++)
    sites[i] = (LamSite){
        lam_shapes_get(scheduler->shapes, parts[i].sliced, parts[i].placement.degrees, slabs),
        parts[i].placement.position};
  scheduler->leads = lam_leads_new(&scheduler->model, count, slabs);
  lam_leads_place(scheduler->leads, sites);
  return scheduler;
}

LamScheduler *lam_scheduler_new(const LamPlacedPart *parts, guint count, const LamHead *head,
                                const LamSettings *settings, GError **error) {
  gboolean takes_bodies = lam_is_several(lam_placed_filaments(parts, count));
  for (guint i = 0; i < count; i++)
    takes_bodies |= parts[i].sliced->bodies != NULL;
  return new_scheduler(parts, count, head, settings, takes_bodies, error);
}

void lam_scheduler_free(LamScheduler *scheduler) {
  lam_leads_free(scheduler->leads);
  g_ptr_array_unref(scheduler->shapes);
  g_array_unref(scheduler->pauses);
  g_clear_pointer(&scheduler->bodies, g_array_unref);
  g_free(scheduler->body_parts);
  g_free(scheduler);
}

static void print_first_layers(const LamScheduler *scheduler, guint *next, GArray *visits) {
  g_autofree guint *one_group = g_new0(guint, scheduler->count);
  LamInterleaving how = {.groups = one_group, .max_lead = LAM_UNLIMITED};
  if (scheduler->settings->first_layers_together)
    lam_interleave(scheduler->leads, &how, lam_microns(scheduler->settings->first_layer_height),
                   next, visits, NULL);
}

/* Every part reaches each pause height before any passes it, so the machine stops only once. */
static LamSchedule *schedule_as(const LamScheduler *scheduler, const LamInterleaving *how,
                                double *lost_s, const LamJob *job) {
  GArray *visits = g_array_new(FALSE, FALSE, sizeof(LamVisit));
  g_autofree guint *next = g_new0(guint, scheduler->count);
  print_first_layers(scheduler, next, visits);
  LamInterleaving warm = *how;
  warm.warm_s =
      scheduler->settings->max_layer_wait > 0 ? lam_cautious_wait(scheduler->settings) : 0;

  for (guint i = 0; i <= scheduler->pauses->len; i++) {
    guint first = visits->len;
    gint32 ceiling =
        i < scheduler->pauses->len ? g_array_index(scheduler->pauses, gint32, i) : LAM_UNLIMITED;
    lam_interleave(scheduler->leads, &warm, ceiling, next, visits, job);
    if (i > 0 && first > 0 && first < visits->len)
      g_array_index(visits, LamVisit, first).pauses = TRUE;
  }
  return lam_schedule_new_take(visits, scheduler->leads, scheduler->settings, lost_s);
}

static LamSchedule *schedule_layers(const LamScheduler *scheduler) {
  g_autofree guint *one_group = g_new0(guint, scheduler->count);
  LamInterleaving how = {.groups = one_group,
                         .max_lead = LAM_UNLIMITED,
                         .cooled_s = scheduler->settings->min_layer_time};
  return schedule_as(scheduler, &how, NULL, NULL);
}

static LamSchedule *schedule_bands(const LamScheduler *scheduler, const LamJob *job) {
  LamSchedule *best = NULL;
  for (LamTurn turn = 0; turn < LAM_N_TURNS; turn++) {
    LamInterleaving how = {.turn = turn, .max_lead = lam_microns(scheduler->settings->band_height)};
    g_autoptr(LamSchedule) other = schedule_as(scheduler, &how, NULL, job);
    if (!best || other->total_s < best->total_s) {
      LamSchedule *slower = best;
      best = other;
      other = slower;
    }
  }
  return best;
}

/* The search for the automatic order. */
typedef struct {
  const LamScheduler *scheduler;
  LamChoice choice;
  guint trials;   /* that are left */
  gint32 deepest; /* of the schedules that try_order() last offered */
  const LamJob *job;
} Search;

static double count_layers(const LamScheduler *scheduler) {
  double layers = 0;
  for (guint i = 0; i < scheduler->count; i++)
    layers += scheduler->parts[i].sliced->n_layers;
  return layers;
}

/* Only a plate of hundreds of parts runs out of them. */
static guint count_trials(const LamScheduler *scheduler) {
  /* A layer takes a step for each part, and so many more to be timed. All take about a second. */
  static const double STEPS_PER_LAYER = 600, STEPS = 6e8;
  return (guint)MAX(STEPS / count_layers(scheduler) / (scheduler->count + STEPS_PER_LAYER), 6);
}

static LamVerdict offer(Search *search, const LamInterleaving *how, double *lost_s) {
  if (search->trials == 0)
    return LAM_VERDICT_SLOWER;
  search->trials--;
  LamSchedule *candidate = schedule_as(search->scheduler, how, lost_s, search->job);
  search->deepest = MAX(search->deepest, candidate->deepest);
  if (how->groups && candidate->kind != LAM_STRATEGY_LAYERS)
    candidate->kind = LAM_STRATEGY_AUTO;
  return lam_choice_offer(&search->choice, candidate);
}

/* Where the parts would wait too long, ever thinner bands are tried until they do not. */
static void try_order(Search *search, LamInterleaving how, double *lost_s) {
  static const double shares[] = {0.95, 0.8, 0.6, 0.4};
  const LamSettings *settings = search->scheduler->settings;
  search->deepest = 0;
  LamVerdict verdict = offer(search, &how, lost_s);
  how.cooled_s = settings->min_layer_time;
  for (guint i = 0;
       verdict == LAM_VERDICT_WAITS && how.turn == LAM_TURN_TOUR && i < G_N_ELEMENTS(shares); i++) {
    how.wait_s = shares[i] * lam_cautious_wait(settings);
    how.cold_wait_s = shares[i] * lam_choice_least_wait(&search->choice);
    verdict = offer(search, &how, NULL);
  }
}

/* Tries @how again with @max_lead, unless its last schedules kept within that by themselves. */
static void try_less_lead(Search *search, LamInterleaving how, gint32 max_lead) {
  how.max_lead = max_lead;
  if (search->deepest > max_lead)
    try_order(search, how, NULL);
}

/* With all the lead that the head allows, in bands, and with so little that the printer can park at
 * any time. Returns whether any part can run ahead of another. */
static gboolean try_apart(Search *search, LamTurn turn) {
  gint32 band = lam_microns(search->scheduler->settings->band_height);
  LamInterleaving how = {.turn = turn, .max_lead = LAM_UNLIMITED};
  try_order(search, how, NULL);
  gboolean runs_ahead = search->deepest > 0;
  try_less_lead(search, how, MAX(band, LAM_SMALLEST_PARKING_LIFT));
  try_less_lead(search, how, MIN(band, LAM_SMALLEST_PARKING_LIFT));
  return runs_ahead;
}

/* Joins the group that loses most time to cooling with its nearest neighbour's, and marks the
 * joint group as served. FALSE if no group loses anything worth a transition. */
static gboolean merge_neediest(const LamScheduler *scheduler, guint *groups, double *lost_s) {
  g_autofree double *group_lost_s = g_new0(double, scheduler->count);
  guint needy = 0, partner = G_MAXUINT;
  for (guint i = 0; i < scheduler->count; i++)
    if ((group_lost_s[groups[i]] += lost_s[i]) > group_lost_s[needy])
      needy = groups[i];

  double least = INFINITY;
  for (guint a = 0; a < scheduler->count; a++) {
    for (guint b = 0; b < scheduler->count && groups[a] == needy; b++) {
      double distance = lam_vec2_distance(scheduler->parts[a].placement.position,
                                          scheduler->parts[b].placement.position);
      /* A neighbour that is idle too gains as well. */
      distance *= group_lost_s[groups[b]] > group_lost_s[needy] / 4 ? 0.5 : 1;
      if (groups[b] != needy && distance < least) {
        least = distance;
        partner = groups[b];
      }
    }
  }
  if (partner == G_MAXUINT || group_lost_s[needy] < 1)
    return FALSE;

  for (guint i = 0; i < scheduler->count; i++) {
    if (groups[i] == needy || groups[i] == partner) {
      groups[i] = MIN(needy, partner);
      lost_s[i] = 0;
    }
  }
  return TRUE;
}

static void try_sharing(Search *search, LamInterleaving how, double *lost_s) {
  for (how.runs = FALSE; how.runs <= TRUE; how.runs++) {
    try_order(search, how, how.runs ? NULL : lost_s);
    try_less_lead(search, how, LAM_SMALLEST_PARKING_LIFT);
  }
}

/* Lets small parts share their layers instead of slowing down: in the groups that the packer
 * aims for, and then in ever larger groups of neighbours. */
static void try_groups(Search *search) {
  static const double TRIAL_BUDGET = 4e6;
  const LamScheduler *scheduler = search->scheduler;
  const LamJob *job = search->job;
  guint count = scheduler->count;
  g_autofree guint *groups = g_new(guint, count);
  g_autofree double *lost_s = g_new(double, count);
  LamInterleaving how = {.groups = groups,
                         .turn = LAM_TURN_TOUR,
                         .max_lead = LAM_UNLIMITED,
                         .cooled_s = scheduler->settings->min_layer_time};
  if (lam_sharing_groups(scheduler->parts, count, scheduler->settings, groups) < count)
    try_sharing(search, how, NULL);

  for (guint i = 0; i < count; i++)
    groups[i] = i;
  lam_schedule_free(schedule_as(scheduler, &how, lost_s, job));

  /* A trial takes time for every layer and part, so large plates merge many groups between two. */
  double rounds = TRIAL_BUDGET / (count_layers(scheduler) * count);
  guint merges = count / (guint)CLAMP(rounds, 2, 12);
  while (search->trials > 0 && !lam_job_is_cancelled(job) &&
         merge_neediest(scheduler, groups, lost_s)) {
    for (guint i = 0; i < merges && merge_neediest(scheduler, groups, lost_s);)
      i++;
    try_sharing(search, how, lost_s);
  }
}

static void describe_block(const LamScheduler *scheduler, const guint *next, guint standing,
                           guint printing, GString *text) {
  const LamSite *sites = lam_leads_sites(scheduler->leads);
  const LamHeadBox *box =
      lam_lead_obstacle(&scheduler->model, &sites[printing], next[printing], &sites[standing]);
  const LamHeadPiece *piece = &scheduler->head->pieces[box ? box->index : 0];
  g_string_append_c(text, ' ');
  g_string_append_printf(text,
                         _("With “%s” finished, the head (%s, %s mm above the tip) would hit it "
                           "while printing “%s”."),
                         scheduler->parts[standing].name, lam_head_piece_label(piece),
                         lam_number(piece->above, 1).text, scheduler->parts[printing].name);
}

/* Parts can go one by one unless some block one another in a ring. Describes such a ring. */
static gboolean check_objects(const LamScheduler *scheduler, const guint *next, guint *culprit,
                              GError **error) {
  guint count = scheduler->count;
  g_autofree guint8 *waits = g_new(guint8, (gsize)count * count);
  g_autofree guint *cluster = g_new(guint, count);
  g_autofree gint32 *caps = g_new(gint32, count);
  for (guint printing = 0; printing < count; printing++) {
    lam_leads_caps(scheduler->leads, printing, next[printing], caps);
    for (guint standing = 0; standing < count; standing++)
      waits[standing * count + printing] =
          caps[standing] < lam_sliced_part_top(scheduler->parts[standing].sliced);
  }
  if (lam_clusters(waits, count, cluster) == count)
    return TRUE;

  /* Every part of a cluster blocks another of it, so following these leads into a ring. */
  g_autofree guint *blocked = g_new0(guint, count);
  guint at = 0;
  for (guint a = count; a-- > 0;) {
    gboolean mutual = FALSE;
    for (guint b = 0; b < count && !mutual; b++) {
      if (waits[a * count + b] && cluster[a] == cluster[b]) {
        blocked[a] = b;
        at = a;
        mutual = waits[b * count + a];
      }
    }
  }
  for (guint i = 0; i < count; i++)
    at = blocked[at];

  g_autoptr(GString) text = g_string_new(_("These parts cannot be printed one by one."));
  guint first = at;
  do {
    describe_block(scheduler, next, at, blocked[at], text);
    at = blocked[at];
  } while (at != first);
  if (culprit)
    *culprit = first;
  return lam_fail(error, LAM_ERROR_IMPOSSIBLE, "%s %s", text->str,
                  _("Move them apart, or print in bands."));
}

/* One by one, each part pauses for itself. */
static GArray *split_at_pauses(const LamScheduler *scheduler, const GArray *whole) {
  GArray *visits = g_array_new(FALSE, FALSE, sizeof(LamVisit));
  for (guint v = 0; v < whole->len; v++) {
    LamVisit visit = g_array_index(whole, LamVisit, v);
    for (guint i = 0; i < scheduler->pauses->len; i++) {
      guint split = lam_sliced_part_layers_to(scheduler->parts[visit.part].sliced,
                                              g_array_index(scheduler->pauses, gint32, i));
      if (split == 0 || split < visit.first || split >= visit.end)
        continue;
      LamVisit below = {
          .part = visit.part, .first = visit.first, .end = split, .pauses = visit.pauses};
      if (split > visit.first)
        g_array_append_val(visits, below);
      visit = (LamVisit){.part = visit.part, .first = split, .end = visit.end, .pauses = TRUE};
    }
    g_array_append_val(visits, visit);
  }
  return visits;
}

static LamSchedule *schedule_objects(const LamScheduler *scheduler, guint *culprit,
                                     GError **error) {
  g_autoptr(GArray) whole = g_array_new(FALSE, FALSE, sizeof(LamVisit));
  g_autofree guint *next = g_new0(guint, scheduler->count);
  print_first_layers(scheduler, next, whole);
  if (!check_objects(scheduler, next, culprit, error))
    return NULL;
  lam_interleave(scheduler->leads, &(LamInterleaving){.max_lead = LAM_UNLIMITED}, LAM_UNLIMITED,
                 next, whole, NULL);
  return lam_schedule_new_take(split_at_pauses(scheduler, whole), scheduler->leads,
                               scheduler->settings, NULL);
}

static LamSchedule *schedule_auto(const LamScheduler *scheduler, const LamJob *job) {
  const LamSettings *settings = scheduler->settings;
  if (scheduler->count == 1 || !settings->head_confirmed)
    return schedule_layers(scheduler);
  Search search = {.scheduler = scheduler,
                   .choice =
                       lam_choice_begin(schedule_layers(scheduler), scheduler->count, settings),
                   .trials = count_trials(scheduler),
                   .job = job};
  gboolean runs_ahead = FALSE;
  for (LamTurn turn = 0; turn < LAM_N_TURNS; turn++)
    runs_ahead |= try_apart(&search, turn);
  /* On a crowded plate where no part can run ahead, every order comes to the same. */
  if ((runs_ahead || scheduler->count <= LAM_FEW_PARTS) && settings->min_layer_time > 0)
    try_groups(&search);
  return lam_choice_end(&search.choice);
}

/* For each body, when its part comes if the whole parts go one by one. */
static guint *find_turns(const LamScheduler *scheduler, guint *culprit, GError **error) {
  g_autoptr(LamSettings) plain = lam_settings_copy(scheduler->settings);
  plain->first_layers_together &= scheduler->count == scheduler->n_wholes;
  g_autoptr(LamScheduler) wholes =
      new_scheduler(scheduler->wholes, scheduler->n_wholes, scheduler->head, plain, FALSE, error);
  g_autoptr(LamSchedule) schedule = wholes ? schedule_objects(wholes, culprit, error) : NULL;
  if (!schedule)
    return NULL;
  guint *turns = g_new0(guint, scheduler->count);
  for (guint v = 0, turn = 0; v < schedule->visits->len; v++) {
    const LamVisit *visit = &g_array_index(schedule->visits, LamVisit, v);
    for (guint i = 0; i < scheduler->count && visit->first == 0; i++)
      if (g_array_index(scheduler->bodies, LamPlacedBody, i).part == visit->part)
        turns[i] = turn;
    turn += visit->first == 0;
  }
  return turns;
}

static LamSchedule *schedule_changes(const LamScheduler *scheduler, LamStrategy strategy,
                                     guint *culprit, const LamJob *job, GError **error) {
  g_autofree guint *turns = NULL;
  if (strategy == LAM_STRATEGY_OBJECTS && !(turns = find_turns(scheduler, culprit, error)))
    return NULL;
  /* Where each part has one filament, the phases find the order with the fewest changes. */
  return lam_schedule_changes(
      &(LamChangeScheduler){.bodies = scheduler->bodies,
                            .leads = scheduler->leads,
                            .head = &scheduler->model,
                            .settings = scheduler->settings,
                            .pauses = scheduler->pauses,
                            .turns = scheduler->count > scheduler->n_wholes ? turns : NULL},
      strategy, culprit, job, error);
}

LamSchedule *lam_scheduler_run(const LamScheduler *scheduler, LamStrategy strategy, guint *culprit,
                               const LamJob *job, GError **error) {
  if (scheduler->bodies)
    return schedule_changes(scheduler, strategy, culprit, job, error);
  g_autoptr(LamSchedule) best = NULL;
  if (strategy == LAM_STRATEGY_AUTO)
    best = schedule_auto(scheduler, job);
  else if (strategy == LAM_STRATEGY_LAYERS)
    best = schedule_layers(scheduler);
  else if (strategy == LAM_STRATEGY_BANDS)
    best = schedule_bands(scheduler, job);
  else
    best = schedule_objects(scheduler, culprit, error);

  if (!best || !lam_job_check(job, error))
    return NULL;
  if (strategy != LAM_STRATEGY_AUTO)
    best->kind = strategy;
  lam_schedule_place_prime_lines(best, scheduler->leads, scheduler->settings);
  return g_steal_pointer(&best);
}
