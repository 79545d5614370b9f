foreach name : ['test-overview', 'test-stl']
  program = executable(name, name + '.c', dependencies: support)
  test(name, program, suite: 'core', kwargs: test_options)
endforeach
