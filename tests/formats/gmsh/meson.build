foreach name : ['test-assemble', 'test-round-trip']
  program = executable(name, name + '.c', dependencies: support)
  test(name, program, suite: 'core', kwargs: test_options)
endforeach
