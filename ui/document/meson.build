ui_sources += files(
  'lam-document.c',
  'lam-edits.c',
  'lam-example.c',
  'lam-planning.c',
  'lam-worker.c',
)
