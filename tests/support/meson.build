test_support_dependencies = [core_dep, dependency('json-glib-1.0', include_type: 'system')]
test_support_dep = declare_dependency(
  link_with: static_library('test-support',
    'lam-test-gcode.c', 'lam-test-mesh.c', 'lam-test-project.c', 'lam-test.c',
    dependencies: test_support_dependencies,
  ),
  include_directories: include_directories('.'),
  dependencies: test_support_dependencies,
)
