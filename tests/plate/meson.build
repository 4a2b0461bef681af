foreach name : ['schedule', 'arrange', 'orient', 'verify', 'gcode', 'planner', 'threads',
                'command-line']
  core_tests += {name: files('test-@0@.c'.format(name), 'lam-test-plate.c')}
endforeach
core_tests += {
  'random-plates': files('test-random-plates.c', 'lam-random-plate.c', 'lam-test-plate.c'),
  'filaments': files('test-filaments.c', 'lam-random-plate.c', 'lam-test-plate.c'),
  'packing': files('test-packing.c', 'lam-random-plate.c', 'lam-test-plate.c'),
}

executable('time-plate', 'time-plate.c', dependencies: core_dep)
executable('write-random-plate', 'write-random-plate.c', 'lam-random-plate.c',
  dependencies: test_support_dep,
)
