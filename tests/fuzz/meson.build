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

findings = executable(
  'test-findings',
  'test-findings.c',
  c_args: '-DWB_FINDINGS="@0@"'.format(meson.current_source_dir() / 'findings'),
  link_with: fuzz_library,
  dependencies: support,
)
test('test-findings', findings, suite: 'core', kwargs: test_options)
