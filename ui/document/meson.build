ui_sources += files(
  'lam-editor.c',
  'lam-edits.c',
  'lam-example.c',
  'lam-planning.c',
  'lam-worker.c',
)
