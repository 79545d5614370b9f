test(
  'test-dictionary',
  executable('test-dictionary', 'test-dictionary.c', dependencies: support),
  suite: 'core',
  kwargs: test_options,
)
