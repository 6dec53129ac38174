// Who may import what. An import that is not listed here is refused, so a new folder starts with no rights.

/** For each folder of src, the other folders that it may import. */
const LAYERS = {
  common: [],
  host: ['common'],
  sdk: ['common', 'host'],
  catalog: ['common', 'sdk'],
  graph: ['common', 'host', 'sdk', 'catalog'],
  report: ['common'],
  store: ['common', 'host', 'sdk', 'report'],
  facts: ['common', 'host', 'catalog'],
  engine: ['common', 'host', 'sdk', 'catalog', 'graph', 'report', 'store', 'facts'],
};
const RUN = [...LAYERS.engine, 'engine'];

const src = (...folders) => `^src/(${folders.join('|')})/`;
const allow = (from, to) => ({ from: { path: from }, to: { path: to } });

export default {
  allowedSeverity: 'error',
  allowed: [
    ...Object.entries(LAYERS).map(([folder, below]) => allow(src(folder), src(folder, ...below))),
    allow('^(src/features/[^/]+/)', ['^$1', src(...RUN)]),
    allow('^src/features/(pull|manifest)/', '^src/features/ruby/'),
    allow('^src/features/watch/', '^src/features/(manifest|repo)/index\\.ts$'),
    allow('^src/features/(pull|watch)/', '^src/features/rollback/index\\.ts$'),
    allow('^src/features/(rollback|ask)/', '^src/features/undo/'),
    allow('^src/features/ask/', '^src/features/rollback/'),
    allow('^src/features/pull/', '^src/features/ask/index\\.ts$'),
    allow('^src/(cli|api)/', src('$1', 'features', ...RUN)),
    allow('^src/index\\.ts$', src('api', 'report', 'sdk')),
    allow('^src/(cli/providers|api/apply)\\.ts$', '^providers/index\\.ts$'),
    // The version, and the plug-in loader, which the build makes a file of its own.
    allow('^src/', ['^package\\.json$', '^\\./import-plugin\\.js$']),

    // A family of types is a folder, or a single file.
    allow('^(providers/[^/]+)', ['^$1/', '^providers/shared/', '^src/sdk/(index|parameters)\\.ts$']),
    allow('^providers/accounts/', '^providers/files/'),
    allow('^providers/index\\.ts$', '^providers/'),

    // The sdk, the graph and the providers reach the machine only through the Host, so they get only what computes.
    allow('^(src|providers)/', ['^(buffer|crypto|net|path|util)$', 'node_modules/(valibot|yaml|jsonc-parser)/']),
    { from: { path: '^src/', pathNot: src('sdk', 'graph') }, to: { dependencyTypes: ['core', 'npm'] } },
  ],
  forbidden: [{ name: 'no-circle', severity: 'error', from: {}, to: { circular: true } }],
  options: {
    // `import type` counts too.
    tsPreCompilationDeps: true,
    doNotFollow: { path: 'node_modules' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'require', 'node', 'default'] },
    skipAnalysisNotInRules: true,
  },
};
