/** The predicates of the `coq.*` interface that are written in TypeScript. resources/elpi/coq-api.elpi declares them. */
import type { Source } from '../../../../elpi';
import type { Builtins } from '../../../../elpi/builtins/arguments';
import { collectionSignatures } from '../../../../elpi/builtins/collections';
import { argumentPredicates } from './arguments';
import { databasePredicates } from './databases';
import { declarationPredicates } from './declarations';
import { environmentPredicates } from './environment';
import { goalPredicates } from './goals';
import { instancePredicates } from './instances';
import { modulePredicates } from './modules';
import { printingPredicates } from './printing';
import { settingPredicates } from './settings';
import { typingPredicates } from './typing';
import { universePredicates } from './universes';

export const COQ_BUILTINS: Builtins = [
  ...printingPredicates,
  ...environmentPredicates,
  ...declarationPredicates,
  ...modulePredicates,
  ...universePredicates,
  ...typingPredicates,
  ...instancePredicates,
  ...argumentPredicates,
  ...settingPredicates,
  ...databasePredicates,
  ...goalPredicates,
];

export const COQ_COLLECTIONS: Source = {
  file: '(collections)',
  text:
    ['gref', 'univ', 'univ.variable'].map((key) => collectionSignatures(`coq.${key}`, key)).join('') +
    collectionSignatures('std.loc', 'loc'),
  offset: 0,
};
