from_help = [find_program('python3'), files('from_help.py')]

# Each program, and the command that prints its help.
helps = {'warpbench': [window, '--help'], 'warpbench-cli': [cli, '--help']}
if has_cluster
  helps += {'warpbench-mpi': [describe, 'mpi-help']}
endif

installed = [api_library, window, cli]
if has_cluster
  installed += mpi_program
endif
foreach name, help : helps
  foreach kind, place : {
    'man': [name + '.1', get_option('mandir') / 'man1'],
    'bash': [name, datadir / 'bash-completion/completions'],
  }
    installed += custom_target(
      name + '-' + kind,
      command: [from_help, kind, name, cli, describe, help],
      output: place[0],
      capture: true,
      depend_files: 'completion.bash.in',
      install: true,
      install_dir: place[1],
    )
  endforeach
endforeach

# What `meson install --no-rebuild` needs, without the tests.
alias_target('product', installed)
