core_tests += {
  'route': files('test-route.c'),
}
