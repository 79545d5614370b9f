cli = executable(
  'warpbench-cli',
  files(
    'call.c',
    'compare.c',
    'deform.c',
    'help.c',
    'json.c',
    'main.c',
    'progress.c',
    'report-json.c',
    'report-text.c',
    'study-json.c',
    'study-text.c',
    'tune.c',
  ),
  dependencies: [core, plot, json_glib],
  install: true,
)
