/** The syntax of the tactics that search hint databases. */
import { autoApply, typeclassesEauto } from '../../../tactics/auto/class-search';
import { auto, trivial } from '../../../tactics/auto/auto';
import { autorewrite } from '../../../tactics/auto/autorewrite';
import { autounfold, autounfoldOne } from '../../../tactics/auto/autounfold';
import { eauto, unifyTerms } from '../../../tactics/auto/eauto';
import type { Delayed } from '../../../tactics/arguments';
import type { Term } from '../../../kernel/term';
import { anyOf, flag, form, group, list1, mapped, optional, optionalAfter, type Argument } from '../argument';
import { databaseName, inHypothesis, naturalOrVariable, tactic } from '../arguments/basic';
import { clause } from '../arguments/places';
import { constr, uconstr } from '../arguments/terms';
import { defineTactic, defineTactical } from '../define';
import { WITH_HOLES } from '../terms';

const names = list1(databaseName);

/** `null` is `with *`. */
export const databases = anyOf<string[] | null>(
  form(['with', '*'], () => null),
  form(['with', names], (given) => given),
  form([], () => []),
);

const lemmas: Argument<Delayed<Term>[]> = mapped(optionalAfter('using', list1(uconstr, ',')), (terms) =>
  (terms ?? []).map((term) => (env, sigma) => term(env, sigma, WITH_HOLES)),
);

const depth = optional(naturalOrVariable);
const hints = group([lemmas, databases], (given, bases) => ({ lemmas: given, databases: bases }));

for (const [word, search] of [
  ['auto', auto],
  ['eauto', eauto],
] as const) {
  defineTactic([word, depth, hints], (limit, given) => search({ depth: limit, ...given }));
  defineTactic([`info_${word}`, depth, hints], (limit, given) => search({ depth: limit, ...given, debug: 'info' }));
  defineTactic(['debug', word, depth, hints], (limit, given) => search({ depth: limit, ...given, debug: 'debug' }));
}
defineTactic(['dfs', 'eauto', depth, hints], (limit, given) => eauto({ depth: limit, ...given }));
defineTactic(['trivial', hints], (given) => trivial({ depth: null, ...given }));
defineTactic(['info_trivial', hints], (given) => trivial({ depth: null, ...given, debug: 'info' }));
defineTactic(['debug', 'trivial', hints], (given) => trivial({ depth: null, ...given, debug: 'debug' }));

defineTactic(['autounfold', databases, clause], (bases, places) => autounfold(bases, places));
defineTactic(['autounfold_one', databases, inHypothesis], (bases, id) => autounfoldOne(bases, id));
defineTactic(
  ['autorewrite', flag('*'), 'with', names, clause, optionalAfter('using', tactic)],
  (star, bases, places, using) => autorewrite(bases, places, using, star),
);

defineTactic(['unify', constr, constr, optionalAfter('with', databaseName)], (a, b, base) => unifyTerms(a, b, base));
defineTactic(['autoapply', constr, 'with', databaseName], (term, base) => autoApply(term, base));

const searchMode = anyOf<{ strategy: 'dfs' | 'bfs' | null; bestEffort: boolean }>(
  form(['dfs'], () => ({ strategy: 'dfs', bestEffort: false })),
  form(['bfs'], () => ({ strategy: 'bfs', bestEffort: false })),
  form(['best_effort'], () => ({ strategy: null, bestEffort: true })),
  form([], () => ({ strategy: null, bestEffort: false })),
);

defineTactical(['typeclasses', 'eauto', searchMode, depth, optionalAfter('with', names)], (mode, limit, bases) =>
  typeclassesEauto({ depth: limit, databases: bases, ...mode }),
);
