ui_sources += files(
  'lam-arrange-page.c',
  'lam-footprints.c',
  'lam-lay-tool.c',
  'lam-move-tool.c',
  'lam-orient-popover.c',
  'lam-toolbox.c',
  'tools/lam-part-tools.c',
  'lam-part-menu.c',
)
