foreach name : ['test_check_mesh', 'test_fields', 'test_motion_cases', 'test_move_mesh', 'test_moving_export', 'test_moving_tutorials', 'test_refine', 'test_repair', 'test_synthetic', 'test_terrain_cases', 'test_topogrid_dict', 'test_tuning', 'test_vtk']
  test(
    name,
    python,
    args: [tap_runner, files(name + '.py')],
    depends: cli,
    suite: 'peers',
    kwargs: test_options,
  )
endforeach
