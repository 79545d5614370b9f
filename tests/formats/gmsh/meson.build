foreach name : ['test-assemble', 'test-round-trip']
  program = executable(name, name + '.c', dependencies: support)
  test(name, program, suite: 'core', kwargs: test_options)
endforeach

foreach name, suite : {'test_gmsh_forms': 'cli', 'test_gmsh_peers': 'peers'}
  test(
    name,
    python,
    args: [tap_runner, files(name + '.py')],
    depends: cli,
    suite: suite,
    kwargs: test_options,
  )
endforeach
