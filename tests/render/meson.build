foreach name : ['test-scene', 'test-view-state']
  program = executable(name, name + '.c', dependencies: [support, render])
  test(name, program, suite: ['render', 'sanitize'], kwargs: test_options)
endforeach
