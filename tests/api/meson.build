test(
  'test-deformer',
  executable('test-deformer', 'test-deformer.c', dependencies: [api, support]),
  suite: 'core',
  kwargs: test_options,
)
