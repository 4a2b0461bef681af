core_sources += files(
  'lam-clusters.c',
  'lam-interleave.c',
  'lam-leads.c',
  'lam-scheduler.c',
  'lam-shape.c',
  'lam-sharing.c',
  'lam-timing.c',
)
