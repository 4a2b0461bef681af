#include "arrange/lam-nest.h"

#include "arrange/lam-stencils.h"
#include "machine/lam-machine.h"

#include <string.h>

/* Each search drops parts to the front of the bed by several recipes. It then keeps taking a few
 * out of its best nest and dropping them again, which moves the free room to where one more fits.
 */
enum { SEARCHES = 4 };

/* For each search, in the occupancy's steps. Parts that are all convex have less to gain. */
#define WORK 3e7
#define CONVEX_WORK 6e6

/* A part in a nest. */
typedef struct {
  const LamStencil *stencil;
  guint copies;
  gint32 row, x;
} Seat;

typedef struct {
  GArray *seats;
  double area;
  double moment; /* of that area about the front of the bed */
} Nest;

typedef struct {
  /* Turns that lie a multiple of @step degrees from that of this stencil are tried first. */
  guint stencil;
  double step;
  /* A place counts by the part's centre from the front, and with these weights by how far the part
   * reaches behind that, and by its centre from the left. */
  double back_weight, left_weight;
  double noise;              /* mm by which a turn may be preferred by chance */
  gint32 first_row, end_row; /* parts go only where they reach into these */
} Recipe;

typedef struct {
  const LamStencils *stencils;
  const GArray *pinned, *given; /* of Seat */
  guint n_movable;
  double work;
  const LamJob *job;
  Nest best[SEARCHES];
} Nesting;

typedef struct {
  const Nesting *nesting;
  LamOccupancy *occupancy;
  GRand *random;
  guint *left; /* for each LamCopies, those without a seat */
} Search;

static LamVec2 origin_of(const LamStencils *stencils, const Seat *seat) {
  return (LamVec2){seat->x * 1e-3, seat->stencil->origin_y + seat->row * stencils->pitch};
}

static LamVec2 centre_of(const LamStencils *stencils, const Seat *seat) {
  return lam_vec2_add(origin_of(stencils, seat), seat->stencil->centre);
}

static void add_seat(const LamStencils *stencils, Nest *nest, Seat seat) {
  /* So that free room gathers in one corner. */
  static const double SIDEWAYS = 0.1;
  double area = stencils->copies[seat.copies].sample->area;
  LamVec2 centre = centre_of(stencils, &seat);
  g_array_append_val(nest->seats, seat);
  nest->area += area;
  nest->moment += area * (centre.y + SIDEWAYS * centre.x);
}

static Nest new_nest(void) {
  return (Nest){.seats = g_array_new(FALSE, FALSE, sizeof(Seat))};
}

static void empty_nest(Nest *nest) {
  *nest = (Nest){.seats = g_array_set_size(nest->seats, 0)};
}

static gboolean holds_more(const Nest *a, const Nest *b) {
  return a->area > b->area * (1 + 1e-9);
}

static void keep_better(Nest *best, Nest *trial) {
  if (holds_more(trial, best) || (!holds_more(best, trial) && trial->moment < best->moment)) {
    Nest worse = *best;
    *best = *trial;
    *trial = worse;
  }
}

/* The least x from that of @seat on that might be clear of the keep-outs. */
static gint32 pass_keep_outs(const LamStencils *stencils, const Seat *seat) {
  const GArray *keep_outs = stencils->packing->keep_outs;
  LamVec2 origin = origin_of(stencils, seat);
  for (guint i = 0; i < keep_outs->len; i++) {
    LamReach zone = lam_reach_sum(&g_array_index(keep_outs, LamReach, i), &seat->stencil->opposite);
    double from = 0, to = 0;
    if (lam_reach_span(&zone, origin.y, &from, &to) && from < origin.x && origin.x < to)
      return lam_microns(to) + 1;
  }
  return seat->x;
}

/* Moves @seat to the first free place from its row to @last_row, or else past that row. In that row
 * it may go as far as @last_x, and @slope µm farther in each before. */
static gboolean drop(const Search *search, Seat *seat, gint32 last_row, gint32 last_x,
                     double slope) {
  const LamStencil *stencil = seat->stencil;
  for (; seat->row <= last_row; seat->row++) {
    gint32 end = (gint32)fmin(last_x + slope * (last_row - seat->row), stencil->last_x);
    for (gint32 x = stencil->first_x; x <= end;) {
      seat->x = lam_occupancy_slide(search->occupancy, stencil->body, seat->row, x, end);
      if (seat->x > end)
        break;
      if ((x = pass_keep_outs(search->nesting->stencils, seat)) == seat->x)
        return TRUE;
    }
  }
  return FALSE;
}

/* The best place for @seat, which is at the first: one farther back may be enough farther left. */
static Seat lean_left(const Search *search, Seat seat, double weight, gint32 last_row) {
  double slope = search->nesting->stencils->pitch * 1e3 / weight;
  for (Seat next = seat;; seat = next) {
    gint32 rows = MIN((gint32)((seat.x - seat.stencil->first_x) / slope), last_row - seat.row);
    next.row++;
    if (!drop(search, &next, seat.row + rows, seat.x - (gint32)(rows * slope), slope))
      return seat;
  }
}

static gboolean is_preferred(const LamCopies *copies, guint stencil, const Recipe *recipe) {
  double first = copies->stencils[recipe->stencil % copies->n_stencils].degrees;
  return recipe->step == 0 ||
         fabs(remainder(copies->stencils[stencil].degrees - first, recipe->step)) < 1;
}

/* The best seat in any preferred turn; it has no stencil if there is none. @firsts has the first
 * free place for each stencil, so that no full row is searched twice. */
static Seat choose_seat(const Search *search, const Recipe *recipe, Seat *firsts) {
  const LamStencils *stencils = search->nesting->stencils;
  const LamCopies *copies = &stencils->copies[firsts->copies];
  Seat best = {0};
  double least = INFINITY;
  for (guint s = 0; s < copies->n_stencils; s++) {
    const LamStencil *stencil = firsts[s].stencil;
    if (!is_preferred(copies, s, recipe))
      continue;
    double cost = stencil->origin_y + stencil->centre.y +
                  recipe->back_weight * (stencil->back - stencil->centre.y) +
                  recipe->left_weight * (stencil->first_x * 1e-3 + stencil->centre.x) +
                  recipe->noise * g_rand_double(search->random);
    gint32 last_row =
        (gint32)fmin(MIN(stencil->last_row, recipe->end_row - 1), (least - cost) / stencils->pitch);
    if (!drop(search, &firsts[s], last_row, stencil->last_x, 0))
      continue;
    Seat seat = firsts[s];
    if (recipe->left_weight > 0)
      seat = lean_left(search, seat, recipe->left_weight, last_row);
    cost += seat.row * stencils->pitch + recipe->left_weight * (seat.x - stencil->first_x) * 1e-3;
    if (cost < least) {
      least = cost;
      best = seat;
    }
  }
  return best;
}

static void drop_copies(const Search *search, guint index, Recipe recipe, Nest *nest) {
  const LamStencils *stencils = search->nesting->stencils;
  const LamCopies *copies = &stencils->copies[index];
  Seat seats[LAM_MOST_STENCILS] = {{.copies = index}};
  for (guint s = 0; s < copies->n_stencils; s++) {
    const LamStencil *stencil = &copies->stencils[s];
    seats[s] = (Seat){.stencil = stencil,
                      .copies = index,
                      .row = MAX(stencil->first_row, recipe.first_row - stencil->body->end_row)};
  }
  for (guint left = search->left[index]; left > 0;) {
    Seat seat = choose_seat(search, &recipe, seats);
    if (seat.stencil) {
      add_seat(stencils, nest, seat);
      lam_occupancy_add(search->occupancy, seat.stencil->spaced, seat.row, seat.x);
      left--;
    } else if (recipe.step > 0) {
      recipe.step = 0;
    } else {
      return;
    }
  }
}

static void take_room(const Search *search, const GArray *seats) {
  for (guint i = 0; i < seats->len; i++) {
    const Seat *seat = &g_array_index(seats, Seat, i);
    lam_occupancy_add(search->occupancy, seat->stencil->spaced, seat->row, seat->x);
    search->left[seat->copies]--;
  }
}

/* Adds what fits, the largest first. With @is_varied, each part gets turns of its own. */
static void fill(const Search *search, Recipe recipe, gboolean is_varied, Nest *nest) {
  const LamStencils *stencils = search->nesting->stencils;
  for (guint i = 0; i < stencils->n_copies; i++)
    search->left[i] = stencils->copies[i].pieces->len;
  lam_occupancy_clear(search->occupancy);
  take_room(search, search->nesting->pinned);
  take_room(search, nest->seats);
  for (guint i = 0; i < stencils->n_copies && !lam_job_is_cancelled(search->nesting->job); i++) {
    drop_copies(search, i, recipe, nest);
    if (is_varied)
      recipe.stencil = (guint)g_rand_int_range(search->random, 0, LAM_MOST_STENCILS);
  }
}

static Recipe random_recipe(const Search *search) {
  static const double steps[] = {360, 180, 180, 90, 90, 0};
  GRand *random = search->random;
  Recipe recipe = {.end_row = search->nesting->stencils->n_rows};
  /* Most parts pack best when square to the bed, as their first four stencils are. */
  recipe.stencil = (guint)g_rand_int_range(random, 0, g_rand_boolean(random) ? 4 : 2520);
  recipe.step = steps[g_rand_int_range(random, 0, G_N_ELEMENTS(steps))];
  recipe.back_weight = g_rand_double_range(random, -0.2, 1);
  recipe.left_weight = g_rand_boolean(random) ? 0 : g_rand_double_range(random, 0.02, 1.2);
  recipe.noise = g_rand_boolean(random) ? 0 : g_rand_double_range(random, 0, 15);
  return recipe;
}

/* Copies @nest without the parts around one of them, or without all from that one to the back, and
 * limits @recipe to the rows that they leave. */
static void take_some_out(const Search *search, const Nest *nest, Nest *rest, Recipe *recipe) {
  const LamStencils *stencils = search->nesting->stencils;
  const Seat *seats = &g_array_index(nest->seats, Seat, 0);
  const Seat *chosen = &seats[g_rand_int_range(search->random, 0, (gint32)nest->seats->len)];
  LamVec2 middle = centre_of(stencils, chosen);
  gboolean to_the_back = g_rand_int_range(search->random, 0, 4) == 0;
  double radius = g_rand_double_range(search->random, 0.3, 1.6) *
                  sqrt(stencils->copies[chosen->copies].sample->area);
  radius += stencils->packing->settings->part_gap;

  empty_nest(rest);
  recipe->first_row = stencils->n_rows;
  recipe->end_row = to_the_back ? stencils->n_rows : 0;
  for (const Seat *seat = seats; seat < seats + nest->seats->len; seat++) {
    LamVec2 centre = centre_of(stencils, seat);
    if (to_the_back ? centre.y < middle.y : lam_vec2_distance(centre, middle) > radius) {
      add_seat(stencils, rest, *seat);
    } else {
      recipe->first_row = MIN(recipe->first_row, seat->row + seat->stencil->spaced->first_row);
      recipe->end_row = MAX(recipe->end_row, seat->row + seat->stencil->spaced->end_row);
    }
  }
}

static gboolean goes_on(const Search *search, const Nest *best, double share) {
  const Nesting *nesting = search->nesting;
  return best->seats->len < nesting->n_movable &&
         lam_occupancy_work(search->occupancy) < share * nesting->work &&
         !lam_job_is_cancelled(nesting->job);
}

static void run_search(guint index, gpointer data) {
  /* For each part in the nest, the trials that may pass without a gain. */
  enum { FRESH_TRIALS = 4, PATIENCE = 40 };
  Nesting *nesting = data;
  const LamStencils *stencils = nesting->stencils;
  g_autoptr(LamOccupancy) occupancy = lam_occupancy_new(stencils->n_rows);
  g_autoptr(GRand) random =
      g_rand_new_with_seed_array((guint32[]){(guint32)stencils->packing->settings->seed, index}, 2);
  g_autofree guint *left = g_new(guint, stencils->n_copies);
  Search search = {.nesting = nesting, .occupancy = occupancy, .random = random, .left = left};
  Nest *best = &nesting->best[index], trial = new_nest();

  /* One search fills the gaps of the given layout, and the others begin square to the bed. */
  for (guint i = 0; index == 0 && i < nesting->given->len; i++)
    add_seat(stencils, best, g_array_index(nesting->given, Seat, i));
  static const double first_steps[SEARCHES] = {0, 90, 180, 360};
  fill(&search,
       (Recipe){.step = first_steps[index], .back_weight = 0.5, .end_row = stencils->n_rows}, FALSE,
       best);

  for (guint i = 0; i < FRESH_TRIALS * best->seats->len && goes_on(&search, best, 0.35); i++) {
    empty_nest(&trial);
    fill(&search, random_recipe(&search), i % 2 != 0, &trial);
    keep_better(best, &trial);
  }
  for (guint stale = 0; stale < PATIENCE * best->seats->len && goes_on(&search, best, 1); stale++) {
    Recipe recipe = random_recipe(&search);
    take_some_out(&search, best, &trial, &recipe);
    fill(&search, recipe, TRUE, &trial);
    stale = holds_more(&trial, best) ? 0 : stale;
    keep_better(best, &trial);
  }
  g_array_unref(trial.seats);
}

/* None for copies of one box alone, which rows and columns hold as well. */
static double work_for(const LamStencils *stencils) {
  gboolean is_convex = TRUE;
  for (guint i = 0; i < stencils->n_copies; i++)
    is_convex &= stencils->copies[i].is_convex;
  gboolean is_grid =
      stencils->n_copies == 1 && stencils->copies->is_box && stencils->packing->keep_outs->len == 0;
  return is_grid ? 0 : is_convex ? CONVEX_WORK : WORK;
}

/* A pinned part may be anywhere, also beyond what whole micrometres can count. */
static gboolean is_near_bed(const LamPacking *packing, guint index, LamPlacement placement) {
  g_autoptr(LamHull) hull =
      lam_hull_placed(packing->pieces[index]->item->part.sliced->hull, placement);
  return lam_box2_overlaps(lam_box2_grow(lam_hull_bounds(hull), packing->settings->part_gap),
                           lam_machine_bed(packing->settings));
}

static void take_nest(const LamStencils *stencils, const Nest *nest, gboolean *placed,
                      LamPlacement *placements) {
  g_autofree guint *seated = g_new0(guint, stencils->n_copies);
  for (guint i = 0; i < stencils->packing->count; i++)
    placed[i] = stencils->packing->pieces[i]->item->pinned;
  for (guint i = 0; i < nest->seats->len; i++) {
    const Seat *seat = &g_array_index(nest->seats, Seat, i);
    guint piece =
        g_array_index(stencils->copies[seat->copies].pieces, guint, seated[seat->copies]++);
    placed[piece] = TRUE;
    placements[piece] = (LamPlacement){origin_of(stencils, seat), seat->stencil->degrees};
  }
}

gboolean lam_nest(const LamPacking *packing, gboolean *placed, LamPlacement *placements,
                  const LamJob *job) {
  g_autoptr(LamStencils) stencils = lam_stencils_new(packing, job);
  if (!stencils || work_for(stencils) == 0)
    return FALSE;

  g_autofree LamStencil *standing = g_new0(LamStencil, packing->count);
  Nest pinned = new_nest(), given = new_nest();
  for (guint i = 0; i < packing->count; i++) {
    if (!placed[i] || !is_near_bed(packing, i, placements[i]))
      continue;
    Seat seat = {.stencil = &standing[i],
                 .copies = stencils->copies_of[i],
                 .x = lam_microns(placements[i].position.x)};
    standing[i] = lam_stencil_at(stencils, &stencils->copies[seat.copies], placements[i]);
    add_seat(stencils, packing->pieces[i]->item->pinned ? &pinned : &given, seat);
  }

  Nesting nesting = {.stencils = stencils,
                     .pinned = pinned.seats,
                     .given = given.seats,
                     .n_movable = lam_packing_count_movable(packing),
                     .work = work_for(stencils),
                     .job = job};
  for (guint i = 0; i < SEARCHES; i++)
    nesting.best[i] = new_nest();
  LamJob quiet = lam_job_step(job, NULL, 0, 0);
  lam_parallel_for(&quiet, SEARCHES, run_search, &nesting, NULL);
  for (guint i = 1; i < SEARCHES; i++)
    keep_better(&nesting.best[0], &nesting.best[i]);
  gboolean gains = holds_more(&nesting.best[0], &given);
  if (gains)
    take_nest(stencils, &nesting.best[0], placed, placements);

  for (guint i = 0; i < SEARCHES; i++)
    g_array_unref(nesting.best[i].seats);
  for (guint i = 0; i < packing->count; i++)
    lam_stencil_clear(&standing[i]);
  g_array_unref(pinned.seats);
  g_array_unref(given.seats);
  return gains;
}
