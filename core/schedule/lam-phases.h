/* Divides a job in several filaments into *phases*: in each, the parts of one filament go as high
 * as the others let them, so that the next change comes as late as it can. */
#pragma once

#include "schedule/lam-tower.h"

/* Which filament is loaded next, where none can be finished. */
typedef enum {
  LAM_NEXT_LOWEST, /* that of the lowest layer still to be printed */
  LAM_NEXT_MOST,   /* the one that can print most layers */
  LAM_N_PHASE_RULES
} LamPhaseRule;

/* A lead that depends on the height: in µm, for each @step of it. */
typedef struct {
  gint32 step;
  guint count;
  gint32 leads[];
} LamBands;

/* Bands in which all layers together take at most @seconds, so that they are thin where layers are
 * slow. Free them with g_free(). */
LamBands *lam_bands_new(const LamLeads *leads, const LamSettings *settings, double seconds);

typedef struct {
  const LamLeads *leads;
  const guint *filament_of; /* for each site */
  const LamFilaments *filaments;
  gint32 max_lead;       /* µm, or LAM_UNLIMITED */
  const LamBands *bands; /* unless NULL, they limit the lead too */
  gboolean whole_parts;  /* a part is begun only if it can be finished */
  const guint *turns; /* unless NULL: a site is begun once all with a lower number are finished */
  LamPhaseRule rule;
  guint first;            /* the filament to begin with if it can, or G_MAXUINT */
  const GArray *ceilings; /* ascending gint32 in µm, at which all parts meet; may be NULL */

  const LamPurgeTower *tower; /* may be NULL */
  const LamTowerLeads *tower_leads;
} LamPhasing;

typedef struct {
  guint filament;
  guint ceiling; /* how many of the ceilings have been passed */
  LamTowerWork tower;
  double seconds; /* for the change and the tower */
} LamPhase;

typedef struct {
  GArray *phases; /* of LamPhase; two in a row have one filament where the tower grows between */
  GArray *goals;  /* of guint: for each phase, the layer that each site has come to at its end */
  guint changes;
  double seconds;
  gint32 tower_top, deepest; /* µm: the latter is the most by which a part stands over a purge */
} LamPhases;

/* NULL if the parts, or the tower, block one another. */
LamPhases *lam_phases_new(const LamPhasing *how);
void lam_phases_free(LamPhases *phases);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamPhases, lam_phases_free)
