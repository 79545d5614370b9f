cli = executable(
  'warpbench-cli',
  files(
    'help.c',
    'main.c',
    'progress.c',
    'report-json.c',
    'report-text.c',
  ),
  dependencies: [core, json_glib],
  install: true,
)
