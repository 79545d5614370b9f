cli_dependencies = [core, plot, json_glib]
commands = static_library(
  'commands',
  files(
    'call.c',
    'compare.c',
    'deform.c',
    'help.c',
    'json.c',
    'levels-report.c',
    'progress.c',
    'report-json.c',
    'report-text.c',
    'study-json.c',
    'study-text.c',
    'tune.c',
  ),
  dependencies: cli_dependencies,
)

cli = executable(
  'warpbench-cli',
  'main.c',
  link_with: commands,
  dependencies: cli_dependencies,
  install: true,
)

mpi_program = []
if has_cluster
  mpi_program = executable(
    'warpbench-mpi',
    'mpi-main.c',
    link_with: commands,
    dependencies: [cli_dependencies, cluster],
    install: true,
  )
endif

describe = executable('describe', 'describe.c', link_with: commands, dependencies: cli_dependencies)
