ui_sources += files(
  'lam-dialogs.c',
  'lam-manual-view.c',
  'lam-manual-window.c',
  'lam-manual.c',
  'lam-markdown.c',
  'lam-shell.c',
)
