packaging_environment = test_environment + {
  'LAMINA_SOURCE': meson.project_source_root(),
  'LAMINA_BUILD': meson.project_build_root(),
}
foreach name : ['catalogues', 'install', 'manual']
  test(name, find_program('test-' + name),
    env: packaging_environment,
    depends: [lamina, lamina_cli, catalogues],
    protocol: 'tap',
    suite: 'packaging',
    timeout: 120,
  )
endforeach

test('desktop-file', find_program('desktop-file-validate', required: false, disabler: true),
  args: desktop_file,
  suite: 'packaging',
)
test('metainfo', find_program('appstreamcli', required: false, disabler: true),
  args: ['validate', '--no-net', metainfo_file],
  suite: 'packaging',
)
