foreach name : ['test_rasters', 'test_text', 'test_refusals', 'test_stl']
  test(
    'terrain-' + name,
    python,
    args: [tap_runner, files(name + '.py')],
    depends: cli,
    suite: 'cli',
    kwargs: test_options,
  )
endforeach

foreach name : ['test-overview', 'test-stl']
  program = executable(name, name + '.c', dependencies: support)
  test(name, program, suite: 'core', kwargs: test_options)
endforeach
