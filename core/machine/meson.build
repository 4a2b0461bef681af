core_sources += files(
  'lam-head.c',
  'lam-machine.c',
  'lam-motion.c',
  'lam-move.c',
  'lam-profile-store.c',
  'lam-profile.c',
)
