ui_sources += files(
  'lam-lab-batch.c',
  'lam-lab-picture.c',
  'lam-lab-row.c',
  'lam-lab-settings.c',
  'lam-lab-table.c',
  'lam-lab-tree.c',
  'lam-lab-view.c',
  'lam-lab-window.c',
  'lam-lab-files.c',
  'lam-lab-source.c',
)
ui_sources += gnome.compile_resources('lam-lab-resources', 'lab.gresource.xml', c_name: 'lam_lab')
