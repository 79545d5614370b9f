test(
  'test-dictionary',
  executable('test-dictionary', 'test-dictionary.c', dependencies: support),
  suite: 'core',
  kwargs: test_options,
)

foreach name : ['forms', 'limits', 'tutorials']
  test(
    'foam-' + name,
    python,
    args: [tap_runner, files('test_@0@.py'.format(name))],
    depends: cli,
    suite: 'formats',
    kwargs: test_options,
  )
endforeach
