#include "arrange/lam-resting-faces.h"

#include <libqhull_r/qhull_ra.h>

/* Facets within half a degree are one face: single precision makes no face quite flat. */
#define SAME_FACE 0.99996

typedef struct {
  LamVec3 normal;
  double area;
} Face;

static int compare_faces(gconstpointer first, gconstpointer second) {
  const Face *a = first, *b = second;
  return (a->area < b->area) - (a->area > b->area);
}

typedef struct {
  qhT *qh;
  const LamJob *job;
} Watch;

/* Qhull cannot be cancelled, but it logs its progress, and can be told to add no more points. */
static ssize_t on_log(void *data, const char *text, size_t length) {
  const Watch *watch = data;
  if (lam_job_is_cancelled(watch->job))
    watch->qh->STOPadd = 1;
  return (ssize_t)length;
}

static void find_facets(const LamMesh *mesh, GArray *facets, const LamJob *job) {
  G_STATIC_ASSERT(sizeof(LamVec3) == 3 * sizeof(coordT));
  char options[] = "qhull Qt Q5 Pp TF2000";
  g_autofree coordT *points = g_memdup2(mesh->vertices, mesh->n_vertices * sizeof(LamVec3));
  g_autofree qhT *qh = g_new(qhT, 1);
  /* Qhull also explains its failures at length, and would do so on standard error. */
  Watch watch = {qh, job};
  FILE *log = fopencookie(&watch, "w", (cookie_io_functions_t){.write = on_log});
  if (log)
    setvbuf(log, NULL, _IONBF, 0);
  qh_zero(qh, log);

  if (qh_new_qhull(qh, 3, (int)mesh->n_vertices, points, False, options, NULL, log) == 0 &&
      !lam_job_is_cancelled(job)) {
    for (facetT *facet = qh->facet_list; facet && facet->next; facet = facet->next) {
      Face face = {{facet->normal[0], facet->normal[1], facet->normal[2]}, qh_facetarea(qh, facet)};
      g_array_append_val(facets, face);
    }
  }
  int blocks = 0, bytes = 0;
  qh_freeqhull(qh, !qh_ALL);
  qh_memfreeshort(qh, &blocks, &bytes);
  if (log)
    fclose(log);
}

void lam_resting_faces(const LamMesh *mesh, guint most, GArray *normals, const LamJob *job) {
  g_autoptr(GArray) facets = g_array_new(FALSE, FALSE, sizeof(Face));
  find_facets(mesh, facets, job);
  g_array_sort(facets, compare_faces);

  /* A face takes the normal of its largest facet, which rounding disturbs least. */
  g_autoptr(GArray) faces = g_array_new(FALSE, FALSE, sizeof(Face));
  for (guint i = 0; i < facets->len; i++) {
    const Face *facet = &g_array_index(facets, Face, i);
    guint k = 0;
    while (k < faces->len &&
           lam_vec3_dot(g_array_index(faces, Face, k).normal, facet->normal) < SAME_FACE)
      k++;
    if (k < faces->len)
      g_array_index(faces, Face, k).area += facet->area;
    else if (k < 4 * most)
      g_array_append_vals(faces, facet, 1);
  }

  g_array_sort(faces, compare_faces);
  for (guint i = 0; i < MIN(most, faces->len); i++)
    g_array_append_val(normals, g_array_index(faces, Face, i).normal);
}
