#include "schedule/lam-leads.h"

/* While one slab of a part prints at height z, the other part may be MAX(z + lead, floor) tall. */
typedef struct {
  gint32 lead, floor;
  gint32 later; /* the least floor of the slabs above */
} Limit;

struct LamLeads {
  LamHeadModel head;
  guint count, stride;
  LamSite *sites;
  Limit *limits; /* [printing][standing][slab] */
  gint32 *least; /* [standing][printing] */
};

LamLeads *lam_leads_new(const LamHeadModel *head, guint count, guint slabs) {
  LamLeads *leads = g_new(LamLeads, 1);
  *leads = (LamLeads){.head = *head,
                      .count = count,
                      .stride = slabs + 1,
                      .sites = g_new0(LamSite, count),
                      .limits = g_new(Limit, (gsize)count * count * (slabs + 1)),
                      .least = g_new0(gint32, (gsize)count * count)};
  return leads;
}

void lam_leads_free(LamLeads *leads) {
  g_free(leads->sites);
  g_free(leads->limits);
  g_free(leads->least);
  g_free(leads);
}

guint lam_leads_count(const LamLeads *leads) {
  return leads->count;
}

const LamSite *lam_leads_sites(const LamLeads *leads) {
  return leads->sites;
}

LamVec2 lam_site_point(const LamSite *site, LamPosition position) {
  LamPlacement placement = {site->position, site->shape->degrees};
  return lam_place(placement, lam_direction(placement.degrees), lam_position_xy(position));
}

LamReach lam_site_reach(const LamSite *site) {
  return lam_reach_moved(&site->shape->reach, site->position);
}

static Limit *limits_of(const LamLeads *leads, guint printing, guint standing) {
  return &leads->limits[((gsize)printing * leads->count + standing) * leads->stride];
}

/* The lowest slab of @standing that rises above @z and that @swept meets; NULL if none. */
static const LamSlab *first_met(const LamReach *swept, const LamShape *standing, gint32 z) {
  for (guint i = lam_shape_slab_above(standing, z); i < standing->n_slabs; i++) {
    const LamSlab *slab = &standing->slabs[i];
    if (!lam_reach_meets(swept, &slab->opposite_upward))
      break;
    if (lam_reach_meets(swept, &slab->opposite))
      return slab;
  }
  return NULL;
}

/* Sets @moved to the box as seen from @standing with the nozzle at @origin. FALSE if the box
 * misses the whole part while the nozzle covers @own around that point. */
static gboolean box_comes_near(const LamHeadBox *box, const LamReach *own, LamVec2 origin,
                               const LamSite *standing, LamReach *moved) {
  const LamReach *other = &standing->shape->slabs[0].opposite_upward;
  LamVec2 offset = lam_vec2_sub(origin, standing->position);
  for (int first = 0; first < LAM_DIRECTIONS / 4; first++) {
    for (int d = first; d < LAM_DIRECTIONS; d += LAM_DIRECTIONS / 4) {
      moved->along[d] = box->reach.along[d] + lam_vec2_dot(offset, lam_directions[d]);
      if (moved->along[d] + own->along[d] + other->along[d] < 0)
        return FALSE;
    }
  }
  return TRUE;
}

static void compute_pair(LamLeads *leads, guint printing, guint standing) {
  const LamSite *a = &leads->sites[printing], *b = &leads->sites[standing];
  Limit *limits = limits_of(leads, printing, standing);
  guint n_slabs = a->shape->n_slabs;
  gint32 least = LAM_UNLIMITED;
  for (guint i = 0; i < n_slabs; i++)
    limits[i] = (Limit){.lead = LAM_UNLIMITED, .floor = LAM_UNLIMITED, .later = LAM_UNLIMITED};

  for (const LamHeadBox *box = leads->head.boxes; box < leads->head.boxes + leads->head.count;
       box++) {
    LamReach moved;
    if (!box_comes_near(box, &a->shape->reach, a->position, b, &moved))
      continue;
    for (guint i = 0; i < n_slabs; i++) {
      gint32 underside = a->shape->slabs[i].bottom + box->lead;
      if (underside >= limits[i].floor)
        continue;
      LamReach swept = lam_reach_sum(&moved, &a->shape->slabs[i].reach);
      const LamSlab *met = first_met(&swept, b->shape, underside);
      if (met) {
        least = MIN(least, box->lead);
        limits[i].lead = MIN(limits[i].lead, box->lead);
        limits[i].floor = MIN(limits[i].floor, MAX(underside, met->floor));
      }
    }
  }
  for (guint i = n_slabs - 1; i > 0; i--)
    limits[i - 1].later = MIN(limits[i].floor, limits[i].later);
  leads->least[(gsize)standing * leads->count + printing] = least;
}

void lam_leads_place(LamLeads *leads, const LamSite *sites) {
  g_autofree gboolean *changed = g_new0(gboolean, leads->count);
  for (guint i = 0; i < leads->count; i++) {
    const LamSite *old = &leads->sites[i];
    changed[i] = old->shape != sites[i].shape || old->position.x != sites[i].position.x ||
                 old->position.y != sites[i].position.y;
    leads->sites[i] = sites[i];
  }
  for (guint a = 0; a < leads->count; a++)
    for (guint b = 0; b < leads->count; b++)
      if (a != b && (changed[a] || changed[b]))
        compute_pair(leads, a, b);
}

gint32 lam_leads_cap(const LamLeads *leads, guint printing, guint slab, gint32 z, guint standing) {
  const Limit *limit = &limits_of(leads, printing, standing)[slab];
  gint32 now = MAX(z + limit->lead, limit->floor);
  return MIN(now, limit->later);
}

const gint32 *lam_leads_least(const LamLeads *leads, guint standing) {
  return &leads->least[(gsize)standing * leads->count];
}

void lam_leads_caps(const LamLeads *leads, guint printing, guint layer, gint32 *caps) {
  const LamShape *shape = leads->sites[printing].shape;
  guint slab = lam_shape_slab_of(shape, layer);
  for (guint standing = 0; standing < leads->count; standing++)
    caps[standing] =
        standing == printing || slab == shape->n_slabs
            ? LAM_UNLIMITED
            : lam_leads_cap(leads, printing, slab, shape->part->layers[layer].start.z, standing);
}

const LamHeadBox *lam_lead_obstacle(const LamHeadModel *head, const LamSite *printing, guint layer,
                                    const LamSite *standing) {
  for (const LamHeadBox *box = head->boxes; box < head->boxes + head->count; box++) {
    LamReach moved;
    if (!box_comes_near(box, &printing->shape->reach, printing->position, standing, &moved))
      continue;
    for (guint i = 0; i < printing->shape->n_slabs; i++) {
      const LamSlab *slab = &printing->shape->slabs[i];
      LamReach swept = lam_reach_sum(&moved, &slab->reach);
      if (slab->end > layer && first_met(&swept, standing->shape, slab->bottom + box->lead))
        return box;
    }
  }
  return NULL;
}

gint32 lam_leads_travel_height(const LamLeads *leads, const gint32 *tops, const LamReach *way,
                               gint32 z, gint32 margin) {
  for (guint part = 0; part < leads->count; part++) {
    const LamSite *site = &leads->sites[part];
    for (guint b = 0; b < leads->head.count && tops[part] > 0; b++) {
      const LamHeadBox *box = &leads->head.boxes[b];
      gint32 lead = box->lead > 0 ? box->lead : -margin;
      LamReach moved;
      if (tops[part] <= z + lead)
        break;
      if (!box_comes_near(box, way, (LamVec2){0, 0}, site, &moved))
        continue;
      LamReach swept = lam_reach_sum(&moved, way);
      const LamSlab *met = NULL;
      while (tops[part] > z + lead && (met = first_met(&swept, site->shape, z + lead)) &&
             met->bottom <= tops[part])
        z = MIN(met->top, tops[part]) - lead;
    }
  }
  return z;
}
