core_sources += files(
  'lam-doors.c',
  'lam-exact.c',
  'lam-first-tour.c',
  'lam-graph.c',
  'lam-ordering.c',
  'lam-point-tree.c',
  'lam-reinsert.c',
  'lam-ring.c',
  'lam-route.c',
  'lam-search.c',
  'lam-stops.c',
  'lam-tsplib.c',
)
