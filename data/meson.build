core_resources = gnome.compile_resources('lam-core-resources', 'core.gresource.xml',
  c_name: 'lam_core',
)

if get_option('window')
  subdir('schemas')
endif
