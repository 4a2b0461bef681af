foreach name : ['file-commands', 'project-file', 'repair', 'text-meshes', 'xml-meshes']
  core_tests += {name: files('test-@0@.c'.format(name), 'lam-test-files.c')}
endforeach

subdir('fuzz')
