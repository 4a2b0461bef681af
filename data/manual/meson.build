manual_dir = datadir / 'lamina' / 'manual'
install_subdir(meson.project_source_root() / 'docs', install_dir: manual_dir)
# Its table of pages gives their order.
install_data(meson.project_source_root() / 'README.md', install_dir: manual_dir)

manual_includes = include_directories('.')
configure_file(
  output: 'lam-manual-folder.h',
  configuration: {'LAM_MANUAL_DIR': '"@0@"'.format(get_option('prefix') / manual_dir)},
)

# In the build folder the program reads the source's own pages.
foreach name : ['docs', 'README.md']
  run_command('ln', '-sfn', meson.project_source_root() / name, meson.current_build_dir() / name,
    check: true,
  )
endforeach
