foreach path : [
  'base/test-number',
  'io/test-foam',
  'io/test-staging',
  'mesh/test-box',
  'mesh/test-geometry',
  'mesh/test-shape',
  'mesh/test-swept',
  'methods/test-analytic',
  'methods/test-cell-solvers',
  'methods/test-diffusivity',
  'methods/test-every-method',
  'methods/test-topogrid',
  'methods/test-topogrid-meshes',
  'motion/test-data-files',
  'motion/test-data-space',
  'motion/test-data-time',
  'numerics/test-point-tree',
  'numerics/test-source-sum',
  'numerics/test-triangle-tree',
  'pipeline/test-cache',
  'pipeline/test-job',
  'pipeline/test-project',
  'pipeline/test-timeline',
  'quality/test-quality',
  'settings/test-flags',
  'settings/test-settings',
  'study/test-study',
]
  name = path.split('/')[1]
  program = executable(name, path + '.c', dependencies: support)
  test(name, program, suite: 'core', kwargs: test_options)
endforeach
