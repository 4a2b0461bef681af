stream_support = files('controller.c', 'grbl.c', 'marlin.c')
core_tests += {
  'stream': stream_support + files('main.c', 'sending.c', 'test-file.c', 'test-grbl.c', 'test-marlin.c'),
}
