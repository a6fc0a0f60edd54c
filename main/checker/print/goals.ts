/** Prints contexts, goals and existential variables. */
import { brk, cut, hbox, hov, join, newline, space, vbox, type Doc } from '../base/doc';
import type { Ident } from '../base/names';
import type { EvarMap } from '../elaborate/evar-map';
import { sortFamilyOf } from '../elaborate/retyping';
import { equalTerms, view } from '../elaborate/terms';
import type { NamedDecl } from '../kernel/context';
import type { Env } from '../kernel/env';
import type { Term } from '../kernel/term';
import { evarName, withDistinctNames } from './names';
import { hypothesesLimit, printingFlags } from './options';
import { commaList, existential, parenthesized, variable } from './phrase';
import { printTerm, printType } from './terms';

/** Consecutive hypotheses with the same type and value are shown together. */
export interface Hypotheses {
  readonly names: readonly Ident[];
  readonly value: Doc | null;
  readonly type: Doc;
}

export interface GoalView {
  readonly hypotheses: readonly Hypotheses[];
  readonly conclusion: Doc;
}

function declaration(
  env: Env,
  sigma: EvarMap,
  names: readonly Ident[],
  { type, value }: Pick<NamedDecl, 'type' | 'value'>,
): Hypotheses {
  const body = value && printTerm(env, sigma, value, { typed: true });
  return {
    names,
    value: body && view(sigma, value).kind === 'Cast' ? parenthesized(body) : body,
    type: printType(env, sigma, type),
  };
}

export function hypothesesOf(env: Env, sigma: EvarMap): Hypotheses[] {
  const same = (a: Term | null, b: Term | null) => (a && b ? equalTerms(sigma, a, b) : a === b);
  const groups: NamedDecl[][] = [];
  for (const decl of env.named.decls) {
    const last = groups[groups.length - 1];
    if (last && same(last[0].type, decl.type) && same(last[0].value, decl.value)) last.push(decl);
    else groups.push([decl]);
  }
  const outer = env.popRels(env.relCount);
  return groups.map((group) =>
    declaration(
      outer,
      sigma,
      group.map(({ id }) => id),
      group[0],
    ),
  );
}

const hypothesesDoc = ({ names, value, type }: Hypotheses): Doc =>
  hov(0, commaList(names.map(variable)), value ? [' := ', value, cut] : [], ' : ', type);

/** The hypotheses and then the bound variables, one a line. */
export function printContext(env: Env, sigma: EvarMap): Doc {
  const named = withDistinctNames(env, sigma);
  const bound = named
    .relContext()
    .map((decl, i) => declaration(named.popRels(named.relCount - i), sigma, [decl.binder.name], decl));
  return join([...hypothesesOf(env, sigma), ...bound].map(hypothesesDoc), newline);
}

export const printConclusion = (env: Env, sigma: EvarMap, goal: number): Doc =>
  printType(sigma.envOf(env, goal), sigma, sigma.info(goal).type, { inGoal: true });

/** `env` is the global environment. */
export const goalView = (env: Env, sigma: EvarMap, goal: number): GoalView => ({
  hypotheses: hypothesesOf(sigma.envOf(env, goal), sigma),
  conclusion: printConclusion(env, sigma, goal),
});

export function printGoal(env: Env, sigma: EvarMap, goal: number): Doc {
  const { hypotheses, conclusion } = goalView(env, sigma, goal);
  const local = sigma.envOf(env, goal);
  const isCompact = ({ names, value }: Hypotheses) =>
    printingFlags.compactContexts.get(env) &&
    !value &&
    sortFamilyOf(local, sigma, local.variable(names[0]).type) !== 'Prop';
  const lines: Hypotheses[][] = [];
  const omitted = Math.max(0, hypotheses.length - (hypothesesLimit.get(env) ?? Infinity));
  for (const group of hypotheses.slice(omitted)) {
    const last = lines[lines.length - 1];
    if (last && isCompact(last[0]) && isCompact(group)) last.push(group);
    else lines.push([group]);
  }
  return [
    '  ',
    vbox(
      0,
      omitted > 0 ? [cut, '.'.repeat(omitted)] : [],
      lines.map((line) => [cut, hov(0, join(line.map(hypothesesDoc), brk(2, 0)))]),
      cut,
      '============================',
      cut,
      conclusion,
    ),
  ];
}

export const printEvarName = (env: Env, sigma: EvarMap, evar: number): Doc => existential(evarName(env, sigma, evar));

/** `?x : [n : nat |- T]`. */
export function printEvar(env: Env, sigma: EvarMap, evar: number): Doc {
  const { context, unfiltered, type, candidates } = sigma.info(evar);
  const local = env.withNamed(unfiltered ?? context);
  const hypotheses = local.named.decls.map((decl) => hypothesesDoc(declaration(local, sigma, [decl.id], decl)));
  const hidden = local.named.decls.filter(({ id }) => !context.has(id)).map(({ id }) => id);
  const choices = candidates
    ? [
        space,
        '= {',
        join(
          candidates.map((term) => printTerm(local, sigma, term)),
          [space, '|', space],
        ),
        '}',
      ]
    : [];
  const remark = hidden.length > 0 ? [space, '(', commaList(hidden), ' cannot be used)'] : [];
  const statement = hov(
    0,
    '[',
    join(hypotheses, brk(2, 0)),
    space,
    '|- ',
    printTerm(local, sigma, type),
    ']',
    choices,
    remark,
  );
  return hov(0, hbox(printEvarName(env, sigma, evar), ' : '), statement);
}
