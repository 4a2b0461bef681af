foreach name : ['artwork', 'flatten', 'wrap', 'cutting', 'milling']
  core_tests += {'carve-' + name: files('test-@0@.c'.format(name), 'lam-test-carve.c')}
endforeach
