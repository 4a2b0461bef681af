core_sources += files(
  'lam-route.c',
)
