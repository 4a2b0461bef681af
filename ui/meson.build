# Each folder adds its own sources and resources. It includes only those before it.
ui_sources = [gnome.compile_resources('lam-ui-resources', 'ui.gresource.xml',
  source_dir: ['.', '..'],
  c_name: 'lam_ui',
)]
ui_dependencies = [
  core_dep,
  dependency('gtk4', version: '>= 4.8', include_type: 'system'),
  dependency('libadwaita-1', version: '>= 1.2', include_type: 'system'),
  dependency('epoxy', include_type: 'system'),
  dependency('cglm', include_type: 'system'),
  dependency('md4c', include_type: 'system'),
]
ui_arguments = [
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
]

subdir('document')
subdir('viewport')
subdir('widgets')
subdir('shell')
subdir('arrange')
subdir('preview')
subdir('panes')
subdir('setup')
subdir('carve')
subdir('send')
subdir('lab')
subdir('window')

# Linked whole, because nothing but their constructors refers to the resources.
ui_dep = declare_dependency(
  link_whole: static_library('lamina-ui', ui_sources,
    c_args: ui_arguments,
    include_directories: manual_includes,
    dependencies: ui_dependencies,
  ),
  compile_args: ui_arguments,
  include_directories: include_directories('.'),
  dependencies: ui_dependencies,
)
