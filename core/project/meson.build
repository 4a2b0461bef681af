core_sources += files(
  'lam-carving.c',
  'lam-conflicts.c',
  'lam-part.c',
  'lam-plan.c',
  'lam-planner.c',
  'lam-print-plate.c',
  'lam-project.c',
  'lam-slice-cache.c',
)
