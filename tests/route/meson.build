core_tests += {
  'route': files('test-route.c'),
  'route-algorithms': files('test-algorithms.c', 'lam-test-sheet.c'),
  'route-command': files('test-route-command.c'),
  'route-inputs': files('test-inputs.c', 'lam-test-sheet.c'),
}
