/** `Show` and its variants, and `Print Universes`. */
import { hov, join, newline, plural, space, vbox, type Doc } from '../../base/doc';
import { notBuilt, userError } from '../../base/errors';
import { ANONYMOUS, type Ident } from '../../base/names';
import type { EvarMap } from '../../elaborate/evar-map';
import { avoidBoth, freshIdent, freshIdentInGoal, nameFromType } from '../../elaborate/naming';
import { sortFamilyOf } from '../../elaborate/retyping';
import { showGlobal } from '../../elaborate/show';
import { viewProdsAndLets } from '../../elaborate/terms';
import type { Env } from '../../kernel/env';
import { compareLevels, SET_LEVEL, type Level } from '../../kernel/sorts';
import { printConclusion, printEvar, printEvarName, printGoal } from '../../print/goals';
import { printingFlags } from '../../print/options';
import { printTerm } from '../../print/terms';
import { constraintsDoc } from '../../print/universes';
import type { Proof } from '../../proof/proof';
import { qualidText, universeNames, type Qualid } from '../../state/nametab';
import { ident, natural, qualid } from '../../syntax/grammar/basic';
import { after, between } from '../../syntax/grammar/entry';
import { many, oneOf, opt } from '../../syntax/grammar/parser';
import { resolveInductive } from '../../syntax/references';
import { currentProof, isProofOpen, openProofNames } from '../proof-state';
import { defineQuery, type QueryContext } from './define';

const goalLabel = (env: Env, sigma: EvarMap, goal: number): Doc => [
  printingFlags.goalTags.get(env) ? ` (ID ${goal})` : [],
  printingFlags.goalNames.get(env) ? [' (', printEvarName(env, sigma, goal), ')'] : [],
];

function conclusions(env: Env, sigma: EvarMap, goals: readonly number[], first: number): Doc {
  return goals.map((goal, i) => [
    newline,
    `goal ${first + i}`,
    goalLabel(env, sigma, goal),
    ' is:',
    newline,
    ' ',
    printConclusion(env, sigma, goal),
  ]);
}

const countOf = (goals: readonly number[], adjective = ''): string =>
  `${goals.length} ${adjective}${plural(goals.length, 'goal')}`;

/** The state of a proof, as a top level shows it after each step. */
export function printProof(env: Env, proof: Proof): Doc {
  const { sigma, goals, shelved, givenUp, unfocused } = proof;
  const shelf = shelved.length > 0 ? ` (shelved: ${shelved.length})` : '';
  const listing = (others: readonly number[], note = ''): Doc => [
    newline,
    newline,
    countOf(others),
    note,
    newline,
    conclusions(env, sigma, others, 1),
  ];
  if (goals.length === 0) {
    const suggestion = proof.suggestion(env);
    if (unfocused.length > 0)
      return [
        'This subproof is complete, but there are some unfocused goals.',
        suggestion ? [newline, suggestion] : [],
        listing(unfocused, shelf),
      ];
    if (givenUp.length > 0 && shelved.length === 0)
      return [
        'No more goals, but there are some goals you gave up:',
        listing(givenUp),
        newline,
        'You need to go back and solve them.',
      ];
    return shelved.length > 0 ? ['All the remaining goals are on the shelf.', listing(shelved)] : 'No more goals.';
  }
  const [first, ...others] = goals;
  const hidden =
    printingFlags.unfocused.get(env) && unfocused.length > 0
      ? [newline, newline, '*** Unfocused goals:', newline, conclusions(env, sigma, unfocused, goals.length + 1)]
      : [];
  const heading = [countOf(goals, shelved.length > 0 ? 'focused ' : ''), shelf, goalLabel(env, sigma, first)];
  return vbox(
    0,
    heading,
    newline,
    printGoal(env, sigma, first),
    others.length > 0 ? [newline, conclusions(env, sigma, others, 2)] : [],
    hidden,
  );
}

function needProof(env: Env): Proof {
  return isProofOpen(env) ? currentProof(env) : userError('This command requires an open proof.');
}

defineQuery(
  ['Show'],
  () =>
    ({ session: { env } }) =>
      printProof(env, needProof(env)),
);

defineQuery(['Show', natural], (position) => ({ session: { env } }) => {
  const { sigma, goals } = needProof(env);
  const goal = goals[position - 1] ?? userError('No such goal.');
  return vbox(0, `goal ${position}`, goalLabel(env, sigma, goal), ' is:', newline, printGoal(env, sigma, goal));
});

defineQuery(['Show', ident], (name) => ({ session: { env } }) => {
  const { sigma } = needProof(env);
  return vbox(0, `goal ${name} is:`, newline, printGoal(env, sigma, sigma.byName(name) ?? userError('No such goal.')));
});

defineQuery(['Show', 'Proof'], () => ({ session: { env } }) => {
  const { sigma, statements } = isProofOpen(env) ? currentProof(env) : userError('No proofs to show.');
  return join(
    statements.map(({ context, term }) => printTerm(env.withNamed(context), sigma, term, { level: 8 })),
    newline,
  );
});

defineQuery(
  ['Show', 'Conjectures'],
  () =>
    ({ env }) =>
      hov(0, join(openProofNames(env), space)),
);

defineQuery(['Show', 'Existentials'], () => ({ session: { env } }) => {
  const { sigma, shelved, givenUp } = needProof(env);
  const status = (evar: number): Doc =>
    shelved.includes(evar) ? [space, '(shelved)'] : givenUp.includes(evar) ? [space, '(given up)'] : [];
  return join(
    sigma
      .undefinedEvars()
      .map((evar, i) => hov(0, `Existential ${i + 1} =`, space, printEvar(env, sigma, evar), status(evar))),
    newline,
  );
});

defineQuery(['Show', oneOf('Intro', 'Intros')], (word) => ({ session, env, sigma }) => {
  const [goal] = needProof(session.env).goals;
  if (goal === undefined) return [];
  const chosen = new Set<Ident>();
  let local = env;
  for (const decl of viewProdsAndLets(sigma, sigma.info(goal).type, word === 'Intro' ? 1 : Infinity).context) {
    const isProof = decl.binder.name === ANONYMOUS && !decl.value;
    const stem = isProof
      ? sortFamilyOf(local, sigma, decl.type) === 'Type'
        ? 'X'
        : 'H'
      : nameFromType(local, sigma, decl.value ?? decl.type, decl.binder.name);
    chosen.add(freshIdentInGoal(env, stem, avoidBoth(chosen, env.named)));
    local = local.push(decl);
  }
  return hov(0, join([...chosen], space));
});

defineQuery(['Show', 'Match', qualid], (name) => ({ env }) => {
  const inductive = resolveInductive(env, name);
  const clauses = env.inductive(inductive).constructors.map(({ args }, i) => {
    const taken = new Set<Ident>();
    for (const { binder, value } of args)
      if (!value) taken.add(freshIdent(binder.name === ANONYMOUS ? 'x' : binder.name, taken));
    return [newline, '| ', [showGlobal(env, inductive.construct(i)), ...taken].join(' '), ' =>'];
  });
  return vbox(1, 'match # with', clauses, newline, 'end', newline);
});

defineQuery(['Show', 'Universes'], () => ({ session: { env } }) => {
  const { universes } = needProof(env).sigma;
  const describe = (state: typeof universes): Doc => {
    const nameOf = (level: Level) => state.levelText(level);
    return vbox(
      2,
      ` {${state.levels().map(nameOf).reverse().join(' ')}} |=`,
      space,
      constraintsDoc(state.constraints(), nameOf),
    );
  };
  const levels = (test: (level: Level) => boolean) =>
    universes
      .levels()
      .filter(test)
      .reverse()
      .map((level) => universes.levelText(level));
  const algebraic = levels((level) => universes.local(level)?.rigidity === 'algebraic');
  const flexible = levels((level) => universes.isFlexible(level)).map((text) => ` ${text}`);
  const lines = [
    'UNIVERSES:',
    describe(universes),
    'ALGEBRAIC UNIVERSES:',
    ` {${algebraic.join(' ')}}`,
    'UNDEFINED UNIVERSES:',
    ...flexible,
  ];
  return join([...lines, 'Normalized constraints:', describe(universes.minimize())], newline);
});

function universeGraph({ env, sigma }: QueryContext, names: readonly Qualid[] | null): Doc {
  const kept = names?.map(
    (name) => universeNames.locate(env, name) ?? userError(`Undeclared universe ${qualidText(name)}.`, name.loc),
  );
  const constraints = env.universes.constraintsFor(new Set([SET_LEVEL, ...(kept ?? env.universes.levels())]));
  const nameOf = (level: Level) => sigma.universes.levelText(level);
  const above = new Map<Level, string[]>();
  for (const { left, relation, right } of constraints)
    above.set(left, [...(above.get(left) ?? []), `${relation} ${nameOf(right)}`]);
  const groups = [...above].sort(([a], [b]) => compareLevels(a, b));
  return join(
    groups.map(([lower, lines]) => [nameOf(lower), ' ', vbox(0, join(lines, space))]),
    newline,
  );
}

const subgraph = opt(after('Subgraph', between('(', many(qualid), ')')));
defineQuery(['Print', 'Universes', subgraph], (names) => (context) => universeGraph(context, names));
defineQuery(['Print', 'Sorted', 'Universes', subgraph], () => () => notBuilt('Print Sorted Universes'));
