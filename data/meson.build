core_resources = gnome.compile_resources('lam-core-resources', 'core.gresource.xml',
  c_name: 'lam_core',
)

subdir('shell')
if get_option('window')
  subdir('desktop')
  subdir('manual')
  subdir('schemas')
endif
