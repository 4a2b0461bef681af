core_tests += {
  'text': files('test-text.c'),
  'output': files('test-output.c'),
  'settings': files('test-settings.c'),
  'profiles': files('test-profiles.c'),
  'hull': files('test-hull.c'),
  'motion': files('test-motion.c'),
}
