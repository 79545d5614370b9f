foreach name : ['test_vtk_reading', 'test_vtk_refusals', 'test_vtk_round_trip']
  test(
    name,
    python,
    args: [tap_runner, files(name + '.py')],
    depends: cli,
    suite: 'formats',
    kwargs: test_options,
  )
endforeach
