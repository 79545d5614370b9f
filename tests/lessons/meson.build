program = executable('test-lessons', 'test-lessons.c', dependencies: [support, plot])
test('test-lessons', program, suite: 'core', priority: priorities['long'], kwargs: test_options)
