# Built everywhere, so that the lints see it. Only scripts/fuzz links it into a program.
fuzz_library = static_library(
  'fuzz',
  files('fuzzer.c', 'targets.c'),
  include_directories: '..',
  dependencies: core,
)

if get_option('fuzz')
  executable('fuzzer', link_whole: fuzz_library, link_args: '-fsanitize=fuzzer', dependencies: core)
endif

replay = executable(
  'test-targets',
  'test-targets.c',
  c_args: '-DWB_FUZZ_SOURCE="@0@"'.format(meson.current_source_dir()),
  link_with: fuzz_library,
  dependencies: support,
)
test('test-targets', replay, depends: cli, suite: 'core', kwargs: test_options)
