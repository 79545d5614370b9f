foreach name : ['test_cases', 'test_errors', 'test_fields', 'test_plots', 'test_reports', 'test_studies']
  test(
    name,
    python,
    args: [tap_runner, files(name + '.py')],
    depends: cli,
    suite: 'cli',
    kwargs: test_options,
  )
endforeach
