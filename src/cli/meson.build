cli = executable(
  'warpbench-cli',
  files(
    'help.c',
    'main.c',
    'progress.c',
    'report-json.c',
    'report-text.c',
  ),
  dependencies: [core, plot, json_glib],
  install: true,
)
