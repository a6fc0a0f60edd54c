/** `Show` and its variants. */
import { isEmptyDoc, hov, join, newline, plural, space, vbox, type Doc } from '../../base/doc';
import { userError } from '../../base/errors';
import { ANONYMOUS, type Ident } from '../../base/names';
import type { EvarMap } from '../../elaborate/evar-map';
import { avoidBoth, freshIdent, freshIdentInGoal, nameFromType } from '../../elaborate/naming';
import { sortFamilyOf } from '../../elaborate/retyping';
import { showGlobal } from '../../elaborate/show';
import { undefinedEvarsOf, viewProdsAndLets } from '../../elaborate/terms';
import { NamedContext } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { printConclusion, printContext, printEvar, printEvarName, printGoal } from '../../print/goals';
import { printingFlags } from '../../print/options';
import { printTerm } from '../../print/terms';
import type { Proof } from '../../proof/proof';
import { ident, natural, qualid } from '../../syntax/grammar/basic';
import { seq } from '../../syntax/grammar/entry';
import { oneOf, opt } from '../../syntax/grammar/parser';
import { resolveInductive } from '../../syntax/references';
import { openProofs, currentProof, isProofOpen, openProofNames } from '../proof-state';
import { defineQuery } from './define';
import { LEVEL, commaList } from '../../print/phrase';
import { withDiffs, showsDiffs } from '../../print/diffs';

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
  return [
    goalsDoc(env, proof),
    constraintsDoc(proof.sigma),
    printingFlags.dependentEvars.get(env) ? [newline, newline, dependentEvarsDoc(env, proof)] : [],
  ];
}

/** The unification problems that are still postponed. */
function constraintsDoc(sigma: EvarMap): Doc {
  const { problems } = sigma;
  if (problems.length === 0) return [];
  const lines = problems.map(({ env, relation, left, right }) => {
    const bound = env.relCount > 0 ? [printContext(env.withNamed(NamedContext.empty), sigma), ' |- '] : [];
    const [first, second] = [left, right].map((side) => printTerm(env, sigma, side));
    return [newline, ' ', hov(2, bound, first, space, relation === 'leq' ? '<=' : '==', space, second)];
  });
  return [newline, `unification ${plural(problems.length, 'constraint')}:`, lines];
}

/** The existential variables that the goals mention. */
function dependentEvarsDoc(env: Env, { sigma, goals, unfocused }: Proof): Doc {
  const mentionedBy = (goal: number) => {
    const { context, type } = sigma.info(goal);
    const terms = [type, ...context.decls.flatMap((decl) => [decl.type, ...(decl.value ? [decl.value] : [])])];
    return terms.flatMap((term) => [...undefinedEvarsOf(sigma, term)]);
  };
  const sorted = (evars: readonly number[]) => [...new Set(evars)].sort((a, b) => a - b);
  const all = sorted([...goals, ...unfocused].flatMap(mentionedBy)).map((evar) => [
    `?X${evar}:`,
    printEvarName(env, sigma, evar),
  ]);
  const current = sorted(goals.slice(0, 1).flatMap(mentionedBy)).map((evar) => ` ?X${evar}`);
  return hov(0, '(dependent evars: ', commaList(all), '; in current goal:', current, ')');
}

/** The first goal, with what the last step changed marked if `Diffs` is on. */
function firstGoalDoc(env: Env, { sigma, goals }: Proof): Doc {
  const doc = printGoal(env, sigma, goals[0]);
  const earlier = showsDiffs(env) ? openProofs.get(env)?.head.history?.head : undefined;
  return earlier && earlier.goals.length > 0
    ? withDiffs(env, printGoal(env, earlier.sigma, earlier.goals[0]), doc)
    : doc;
}

function goalsDoc(env: Env, proof: Proof): Doc {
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
  const label = goalLabel(env, sigma, first);
  const hidden =
    printingFlags.unfocused.get(env) && unfocused.length > 0
      ? [newline, newline, '*** Unfocused goals:', newline, conclusions(env, sigma, unfocused, goals.length + 1)]
      : [];
  const heading = [
    countOf(goals, shelved.length > 0 ? 'focused ' : ''),
    shelf,
    isEmptyDoc(label) || others.length === 0 ? [] : ', goal 1',
    label,
  ];
  return vbox(
    0,
    heading,
    newline,
    firstGoalDoc(env, proof),
    others.length > 0 ? [newline, conclusions(env, sigma, others, 2)] : [],
    hidden,
  );
}

export function needProof(env: Env): Proof {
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
  const goal = sigma.byName(name) ?? userError('No such goal.');
  return vbox(0, `goal ${name}`, goalLabel(env, sigma, goal), ' is:', newline, printGoal(env, sigma, goal));
});

const proofTermDoc = (env: Env, { sigma, statements }: Proof): Doc =>
  join(
    statements.map(({ context, term }) => printTerm(env.withNamed(context), sigma, term, { level: LEVEL.simple })),
    newline,
  );

defineQuery(
  ['Show', 'Proof', opt(seq(['Diffs', opt('removed')], (removed) => ({ removed })))],
  (diffs) =>
    ({ session: { env } }) => {
      const { proof, history } = openProofs.get(env)?.head ?? userError('No proofs to show.');
      const doc = proofTermDoc(env, proof);
      return diffs && history ? withDiffs(env, proofTermDoc(env, history.head), doc, diffs.removed) : doc;
    },
);

defineQuery(
  ['Show', 'Conjectures'],
  () =>
    ({ env }) =>
      needProof(env) && hov(0, join(openProofNames(env), space)),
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
