core_tests += {
  'part-tools': files(
    '../formats/lam-test-files.c',
    'test-cut.c',
    'test-measure.c',
    'test-paint.c',
    'test-part-tools.c',
    'test-shapes.c',
  ),
}
