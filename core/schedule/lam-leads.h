/* For every two placed parts, the *lead*: how tall one may be while the other prints.
 * Heights are in µm. One thread at a time may change it. */
#pragma once

#include "schedule/lam-shape.h"

#define LAM_UNLIMITED (G_MAXINT32 / 2)

typedef struct {
  const LamShape *shape; /* not owned */
  LamVec2 position;
} LamSite;

typedef struct LamLeads LamLeads;

/* For @count parts, whose shapes were made with at most @slabs. Place them before asking. */
LamLeads *lam_leads_new(const LamHeadModel *head, guint count, guint slabs);
void lam_leads_free(LamLeads *leads);

/* Recomputes only the pairs of which a site has changed. */
void lam_leads_place(LamLeads *leads, const LamSite *sites);

guint lam_leads_count(const LamLeads *leads);
const LamSite *lam_leads_sites(const LamLeads *leads);

/* Sets @caps to how tall each part may be if @printing has yet to print @layer and those above it.
 * None is below that layer, so the part whose next layer is lowest can always go on. */
void lam_leads_caps(const LamLeads *leads, guint printing, guint layer, gint32 *caps);
/* The same for @standing alone, where the next layer of @printing is at @z and in @slab. */
gint32 lam_leads_cap(const LamLeads *leads, guint printing, guint slab, gint32 z, guint standing);

/* For each part, the least by which @standing may be taller than any layer that the part prints.
 * It rules out most parts before their caps are asked for. */
const gint32 *lam_leads_least(const LamLeads *leads, guint standing);

/* The lowest box of @head that would hit the finished @standing while @printing prints from
 * @layer on; NULL if none would. */
const LamHeadBox *lam_lead_obstacle(const LamHeadModel *head, const LamSite *printing, guint layer,
                                    const LamSite *standing);

/* The lowest height, at least @z, at which the nozzle can go anywhere within @way while each part
 * stands as tall as @tops says. What is at the tip's own level is passed by @margin. */
gint32 lam_leads_travel_height(const LamLeads *leads, const gint32 *tops, const LamReach *way,
                               gint32 z, gint32 margin);

/* A point of a part's layers on the bed. */
LamVec2 lam_site_point(const LamSite *site, LamPosition position);
/* All of the part on the bed. */
LamReach lam_site_reach(const LamSite *site);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamLeads, lam_leads_free)
