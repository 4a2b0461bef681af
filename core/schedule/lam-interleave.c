#include "schedule/lam-interleave.h"

#include "route/lam-route.h"
#include "schedule/lam-clusters.h"

#include <stdlib.h>

/* A usual transition between neighbours, in seconds. */
#define HOP_S 0.7

typedef struct {
  guint *members, count; /* in the order of a tour */
  LamVec2 centre;
  gint32 top;
  gint32 z; /* of the lowest layer that it has yet to print, or LAM_UNLIMITED */
} Group;

typedef struct {
  const LamLeads *leads;
  const LamSite *sites;
  const LamInterleaving *how;
  guint n_parts;
  guint *next, *goal; /* for each part, in layers */
  GArray *visits;
  const LamJob *job;
  double effort;
  gint32 *zs;   /* for each part, what next_z() gives */
  guint *slabs; /* for each part, the slab of that layer */
} Run;

static const LamLayer *layer_of(const Run *run, guint part, guint layer) {
  return &run->sites[part].shape->part->layers[layer];
}

static gint32 next_z(const Run *run, guint part) {
  return run->next[part] < run->goal[part] ? layer_of(run, part, run->next[part])->start.z
                                           : LAM_UNLIMITED;
}

static void note_next_layer(Run *run, guint part) {
  run->zs[part] = next_z(run, part);
  run->slabs[part] = lam_shape_slab_of(run->sites[part].shape, run->next[part]);
  run->effort += run->n_parts;
}

/* How tall @standing may now be on account of another part, which has a layer to print. */
static gint32 cap_of(const Run *run, guint standing, guint printing) {
  gint32 z = run->zs[printing];
  gint32 cap = lam_leads_cap(run->leads, printing, run->slabs[printing], z, standing);
  return MIN(cap, z + run->how->max_lead);
}

static guint group_of(const Run *run, guint part) {
  return run->how->groups ? run->how->groups[part] : part;
}

/* How tall @part may be on account of the other groups, or with @own_too of every part. Once that
 * is known to be under @enough, any value under it may be returned. */
static gint32 headroom(Run *run, guint part, gboolean own_too, gint32 enough) {
  gint32 room = LAM_UNLIMITED - 1;
  const gint32 *least = lam_leads_least(run->leads, part), *zs = run->zs;
  gint32 max_lead = run->how->max_lead;
  for (guint other = 0, count = run->n_parts; other < count && room >= enough; other++) {
    if (zs[other] + MIN(least[other], max_lead) >= room || other == part ||
        (!own_too && group_of(run, other) == group_of(run, part)))
      continue;
    gint32 cap = cap_of(run, part, other);
    room = MIN(room, cap);
  }
  run->effort += run->n_parts / 8.0;
  return room;
}

static gint32 group_z(const Run *run, const Group *group) {
  gint32 lowest = LAM_UNLIMITED;
  for (guint i = 0; i < group->count; i++) {
    gint32 z = next_z(run, group->members[i]);
    lowest = MIN(lowest, z);
  }
  return lowest;
}

static gint32 group_headroom(Run *run, const Group *group, gint32 enough) {
  gint32 room = LAM_UNLIMITED - 1;
  for (guint i = 0; i < group->count && room >= enough; i++) {
    if (next_z(run, group->members[i]) < LAM_UNLIMITED) {
      gint32 own = headroom(run, group->members[i], FALSE, enough);
      room = MIN(room, own);
    }
  }
  return room;
}

static LamVisit *last_visit(const Run *run) {
  return run->visits->len ? &g_array_index(run->visits, LamVisit, run->visits->len - 1) : NULL;
}

static void print_to(Run *run, guint part, guint end) {
  LamVisit visit = {.part = part, .first = run->next[part], .end = end};
  g_array_append_val(run->visits, visit);
  run->next[part] = end;
  note_next_layer(run, part);
}

static gboolean has_cooled(const Run *run, guint part) {
  return layer_of(run, part, run->next[part] - 1)->body_s >= run->how->cooled_s;
}

static void print_shared_layer(Run *run, guint part) {
  guint end = run->next[part] + 1;
  if (run->how->runs && layer_of(run, part, end - 1)->body_s >= run->how->cooled_s) {
    gint32 room = headroom(run, part, TRUE, 0);
    while (end < run->goal[part] && layer_of(run, part, end)->start.z <= room &&
           layer_of(run, part, end - 1)->body_s >= run->how->cooled_s)
      end++;
  }
  print_to(run, part, end);
}

/* Starting a round on the part that has just finished saves a transition, but makes every other
 * part wait for one more layer. That must not turn a warm joint cold. */
static gboolean may_stay(const Run *run, guint part, double round_s, double shortest_s,
                         double longest_s) {
  double warm_s = run->how->warm_s, own_s = layer_of(run, part, run->next[part] - 1)->body_s;
  return has_cooled(run, part) &&
         (warm_s == 0 || round_s - shortest_s + own_s <= warm_s || round_s - longest_s > warm_s);
}

/* Prints the group's layers up to @room, a round of its tour for each height. */
static void print_group(Run *run, Group *group, gint32 room) {
  if (group->count == 1) {
    guint part = group->members[0];
    guint end = lam_sliced_part_layers_to(run->sites[part].shape->part, room);
    print_to(run, part, MIN(end, run->goal[part]));
    group->z = run->zs[part];
    return;
  }

  guint first = 0;
  for (; group->z <= room; group->z = group_z(run, group)) {
    guint last = first;
    gboolean only_support = TRUE;
    double round_s = 0, shortest_s = INFINITY, longest_s = 0;
    for (guint i = 0; i < group->count; i++) {
      guint at = (first + i) % group->count, part = group->members[at];
      if (run->zs[part] != group->z)
        continue;
      const LamLayer *layer = layer_of(run, part, run->next[part]);
      only_support &= layer->only_support;
      round_s += layer->body_s + HOP_S;
      shortest_s = MIN(shortest_s, layer->body_s);
      longest_s = MAX(longest_s, layer->body_s);
      print_shared_layer(run, part);
      last = at;
    }
    /* Supports at heights of their own must not upset the order in which the parts cool. */
    if (!only_support)
      first = may_stay(run, group->members[last], round_s, shortest_s, longest_s) ? last : last + 1;
  }
}

static LamVec2 head_position(const Run *run) {
  return last_visit(run) ? run->sites[last_visit(run)->part].position : (LamVec2){0, 0};
}

/* NULL once all of @groups have reached their goal. */
static Group *lowest_group(const Run *run, Group *const *groups, guint count) {
  Group *best = NULL;
  gint32 best_z = LAM_UNLIMITED;
  double nearest = 0;
  LamVec2 head = head_position(run);
  for (guint i = 0; i < count; i++) {
    gint32 z = groups[i]->z;
    if (z > best_z)
      continue;
    LamVec2 away = lam_vec2_sub(groups[i]->centre, head);
    if (z < best_z || (best && z == best_z && lam_vec2_dot(away, away) < nearest)) {
      nearest = lam_vec2_dot(away, away);
      best = groups[i];
      best_z = z;
    }
  }
  return best;
}

/* The seconds that @group takes for its layers at height @z. Moves @next past them. */
static double level_time(const Run *run, const Group *group, gint32 z, guint *next) {
  double seconds = 0;
  for (guint i = 0; i < group->count; i++) {
    guint part = group->members[i];
    if (next[part] < run->goal[part] && layer_of(run, part, next[part])->start.z == z) {
      const LamLayer *layer = layer_of(run, part, next[part]++);
      seconds += layer->body_s + (group->count > 1 ? HOP_S : layer->link_s);
    }
  }
  return seconds > 0 ? MAX(seconds, run->how->cooled_s) : 0;
}

/* The height to which all of @groups can print in turn, within the head's room and the wait. A part
 * waits for the whole band less its own share. */
static gint32 band_top(Run *run, Group *const *groups, guint count) {
  gint32 room = LAM_UNLIMITED - 1, top = 0;
  for (guint i = 0; i < count; i++) {
    gint32 own = group_headroom(run, groups[i], 0);
    room = own < groups[i]->top ? MIN(room, own) : room;
  }

  Run ahead = *run;
  g_autofree guint *next = ahead.next = g_memdup2(run->next, run->n_parts * sizeof(guint));
  g_autofree double *shares = g_new0(double, count);
  double band_s = 0, allowed_s = run->how->wait_s;
  for (;;) {
    gint32 z = LAM_UNLIMITED;
    for (guint i = 0; i < count; i++)
      z = MIN(z, group_z(&ahead, groups[i]));
    if (z == LAM_UNLIMITED || (top > 0 && z > room))
      return top;

    double least_s = INFINITY;
    for (guint i = 0; i < count; i++) {
      gboolean prints = group_z(&ahead, groups[i]) < LAM_UNLIMITED;
      double seconds = level_time(run, groups[i], z, next);
      shares[i] += seconds;
      band_s += seconds;
      least_s = prints ? MIN(least_s, shares[i]) : least_s;
    }
    if (band_s - least_s > allowed_s && top > 0)
      return top;
    if (band_s - least_s > allowed_s)
      allowed_s = run->how->cold_wait_s;
    top = z;
  }
}

/* The order is the same in every band, since turning back would double the first part's wait. */
static void print_in_bands(Run *run, Group *const *groups, const guint *tour, guint count) {
  for (gint32 top = 0; !lam_job_is_cancelled(run->job) && (top = band_top(run, groups, count)) > 0;)
    for (guint i = 0; i < count; i++)
      if (groups[tour[i]]->z <= top)
        print_group(run, groups[tour[i]], top);
}

/* The groups of one cluster wait for no others, so the lowest can always print. */
static void print_cluster(Run *run, Group *const *groups, guint count) {
  /* Passing by more than this would make a crowded plate take cubic time. */
  enum { MOST_PASSED = 12 };
  g_autofree LamVec2 *centres = g_new(LamVec2, count);
  g_autofree guint *tour = g_new0(guint, count);
  for (guint i = 0; i < count; i++)
    centres[i] = groups[i]->centre;
  if (run->how->turn == LAM_TURN_TOUR)
    lam_route_tour(centres, count, tour);
  if (run->how->wait_s > 0 && count > 1) {
    g_assert(run->how->turn == LAM_TURN_TOUR);
    print_in_bands(run, groups, tour, count);
    return;
  }

  guint stop = 0;
  for (Group *lowest = NULL;
       !lam_job_is_cancelled(run->job) && (lowest = lowest_group(run, groups, count));) {
    Group *chosen = lowest;
    gint32 room = group_headroom(run, lowest, 0);
    gint32 worth = (MIN(room, lowest->top) - lowest->z) / 4 * 3;
    for (int asked = 0; run->how->turn == LAM_TURN_TOUR && asked < MOST_PASSED;) {
      Group *offered = groups[tour[stop++ % count]];
      gint32 z = offered->z, enough = MIN(z + worth, offered->top);
      if (offered == lowest)
        break;
      if (z == LAM_UNLIMITED)
        continue;
      asked++;
      gint32 its_room = group_headroom(run, offered, enough);
      if (its_room >= enough) {
        chosen = offered;
        room = its_room;
        break;
      }
    }
    run->effort += count;
    print_group(run, chosen, room);
  }
}

static int compare_groups(const void *first, const void *second) {
  const Group *a = first, *b = second;
  if (a->top != b->top)
    return a->top < b->top ? -1 : 1;
  return (a->members > b->members) - (a->members < b->members);
}

/* Gathers the parts that have layers to print. Short groups come first: that leaves the least in
 * the way of a pause or a stop which the firmware makes by itself. */
static guint gather_groups(const Run *run, Group *groups, guint *members) {
  g_autofree LamVec2 *points = g_new(LamVec2, run->n_parts);
  g_autofree guint *parts = g_new(guint, run->n_parts);
  guint count = 0;
  for (guint id = 0; id < run->n_parts; id++) {
    Group group = {.members = members};
    for (guint part = id; part < (run->how->groups ? run->n_parts : id + 1); part++) {
      if (group_of(run, part) != id || next_z(run, part) == LAM_UNLIMITED)
        continue;
      parts[group.count] = part;
      points[group.count++] = run->sites[part].position;
      group.centre = lam_vec2_add(group.centre, run->sites[part].position);
      group.top = MAX(group.top, layer_of(run, part, run->goal[part] - 1)->start.z);
    }
    if (group.count == 0)
      continue;
    group.centre = lam_vec2_scale(group.centre, 1.0 / group.count);
    lam_route_tour(points, group.count, members);
    for (guint i = 0; i < group.count; i++, members++)
      *members = parts[*members];
    group.z = group_z(run, &group);
    groups[count++] = group;
  }
  qsort(groups, count, sizeof *groups, compare_groups);
  return count;
}

static gboolean waits_for(const Run *run, const Group *a, const Group *b) {
  for (guint i = 0; i < a->count; i++) {
    const gint32 *least = lam_leads_least(run->leads, a->members[i]);
    for (const guint *other = b->members; other < b->members + b->count; other++)
      if (run->zs[*other] + MIN(least[*other], run->how->max_lead) < a->top &&
          cap_of(run, a->members[i], *other) < a->top)
        return TRUE;
  }
  return FALSE;
}

double lam_interleave(const LamLeads *leads, const LamInterleaving *how, gint32 ceiling,
                      guint *next, GArray *visits, const LamJob *job) {
  guint n_parts = lam_leads_count(leads);
  g_autofree guint *goal = g_new(guint, n_parts);
  g_autofree gint32 *zs = g_new0(gint32, n_parts);
  g_autofree guint *slabs = g_new0(guint, n_parts);
  Run run = {.leads = leads,
             .sites = lam_leads_sites(leads),
             .how = how,
             .n_parts = n_parts,
             .next = next,
             .goal = goal,
             .visits = visits,
             .job = job,
             .zs = zs,
             .slabs = slabs};
  for (guint part = 0; part < n_parts; part++) {
    goal[part] = lam_sliced_part_layers_to(run.sites[part].shape->part, ceiling);
    goal[part] = how->goals ? MIN(goal[part], how->goals[part]) : goal[part];
    note_next_layer(&run, part);
  }

  g_autofree Group *groups = g_new(Group, n_parts);
  g_autofree guint *members = g_new(guint, n_parts);
  guint count = gather_groups(&run, groups, members);

  g_autofree guint8 *waits = g_new(guint8, (gsize)n_parts * n_parts);
  for (guint a = 0; a < count; a++)
    for (guint b = 0; b < count; b++)
      waits[a * count + b] = a != b && waits_for(&run, &groups[a], &groups[b]);
  g_autofree guint *cluster = g_new(guint, n_parts);
  guint n_clusters = lam_clusters(waits, count, cluster);

  g_autofree Group **together = g_new(Group *, n_parts);
  for (guint c = 0; c < n_clusters; c++) {
    guint size = 0;
    for (guint i = 0; i < count; i++)
      if (cluster[i] == c)
        together[size++] = &groups[i];
    print_cluster(&run, together, size);
  }
  return run.effort;
}
