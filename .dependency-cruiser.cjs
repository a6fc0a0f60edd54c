// Imports point one way: see docs/architecture.md.
const LAYERS = [
  'base',
  'kernel',
  'state',
  'syntax',
  'elaborate',
  'print',
  'proof',
  'tactics',
  'commands',
  'library',
  'driver',
  'plugins',
  'parts',
];

const upwards = LAYERS.slice(0, -1).map((layer, i) => ({
  name: `${layer}-imports-upwards`,
  severity: 'error',
  from: { path: `^main/checker/${layer}/` },
  to: { path: `^main/checker/(${LAYERS.slice(i + 1).join('|')})/` },
}));

module.exports = {
  forbidden: [
    ...upwards,
    {
      name: 'checker-stands-alone',
      severity: 'error',
      from: { path: '^main/checker/' },
      to: { pathNot: '^main/(checker|elpi)/' },
    },
    {
      name: 'elpi-knows-nothing-of-coq',
      severity: 'error',
      from: { path: '^main/elpi/' },
      to: { pathNot: '^main/(elpi|checker/base)/' },
    },
    {
      name: 'renderer-sees-only-the-protocol',
      severity: 'error',
      from: { path: '^renderer/' },
      to: { path: '^main/' },
    },
  ],
  options: {
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    doNotFollow: { path: 'node_modules' },
  },
};
