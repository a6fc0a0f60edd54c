/** Variables up to the local definitions that merely rename them, and unification problems that are patterns. */
import type { Ident } from '../../base/names';
import { variablesUsed } from '../../kernel/dependencies';
import type { Env } from '../../kernel/env';
import { lift, replaceVar } from '../../kernel/substitution';
import {
  binderOf,
  HAS_EVAR,
  HAS_META,
  HAS_VAR,
  mkApp,
  mkLambda,
  mkRel,
  type EvarTerm,
  type RelTerm,
  type Term,
  type VarTerm,
} from '../../kernel/term';
import { iterWithDepth, mapWithDepth } from '../../kernel/traversal';
import type { EvarMap } from '../evar-map';
import { dependsOnRel, expandEvars, occursEvar, view, viewUncast } from '../terms';

export type Variable = VarTerm | RelTerm;
/** A name or a de Bruijn index. */
export type VariableKey = Ident | number;

export const keyOf = (variable: Variable): VariableKey => (variable.kind === 'Var' ? variable.id : variable.index);

export function asVariable(sigma: EvarMap, term: Term): Variable | null {
  const viewed = view(sigma, term);
  return viewed.kind === 'Var' || viewed.kind === 'Rel' ? viewed : null;
}

export const valueOf = (env: Env, variable: Variable): Term | null =>
  variable.kind === 'Var' ? (env.named.get(variable.id)?.value ?? null) : env.relValue(variable.index);

/** The oldest variable of which this one is a renaming. */
export function originalOf(env: Env, sigma: EvarMap, variable: Variable): Variable {
  for (;;) {
    const value = valueOf(env, variable);
    const older = value && asVariable(sigma, viewUncast(sigma, value));
    if (!older) return variable;
    variable = older;
  }
}

/** The free variables of a term, and those of the values of its local definitions. */
export function reachableVariables(env: Env, sigma: EvarMap, term: Term): Set<VariableKey> {
  const found = new Set<VariableKey>();
  const visit = (subterm: Term, depth: number): void => {
    if (subterm.loose <= depth && !(subterm.flags & HAS_VAR)) return;
    const t = view(sigma, subterm);
    if (t.kind !== 'Var' && t.kind !== 'Rel') return iterWithDepth(t, depth, visit);
    if (t.kind === 'Rel' && t.index <= depth) return;
    const variable = t.kind === 'Rel' ? mkRel(t.index - depth) : t;
    if (found.has(keyOf(variable))) return;
    found.add(keyOf(variable));
    const value = valueOf(env, variable);
    if (value) visit(value, 0);
  };
  visit(term, 0);
  return found;
}

/** Whether the existential variable occurs in the term, or in the value of a bound variable that the term mentions. */
export function occursThroughDefinitions(env: Env, sigma: EvarMap, id: number, term: Term): boolean {
  if (occursEvar(sigma, id, term)) return true;
  for (let index = Math.min(term.loose, env.relCount); index > 0; index--) {
    const { value } = env.rel(index);
    if (value && occursEvar(sigma, id, value) && dependsOnRel(sigma, index, term)) return true;
  }
  return false;
}

/** The arguments for the assumptions of the variable's context, without those for its local definitions. */
export function assumptionArguments(sigma: EvarMap, evar: EvarTerm): Term[] {
  const { decls } = sigma.info(evar.id).context;
  return evar.args.filter((_, i) => !decls[i].value);
}

/** The terms as variables, if they are variables and those that `body` may depend on are distinct. */
export function patternVariables(env: Env, sigma: EvarMap, terms: readonly Term[], body: Term): Variable[] | null {
  const variables: Variable[] = [];
  const seen = new Set<VariableKey>();
  const repeated: VariableKey[] = [];
  for (const term of terms) {
    const written = asVariable(sigma, term);
    const variable = written && originalOf(env, sigma, written);
    if (!variable || valueOf(env, variable)) return null;
    variables.push(variable);
    if (seen.has(keyOf(variable))) repeated.push(keyOf(variable));
    seen.add(keyOf(variable));
  }
  if (repeated.length === 0) return variables;
  if (expandEvars(sigma, body).flags & (HAS_EVAR | HAS_META)) return null;
  const used = reachableVariables(env, sigma, body);
  // A constant of the open section depends on its variables too, which keeps `_ A` from matching one that uses `A`.
  for (const id of variablesUsed(env, expandEvars(sigma, body))) used.add(id);
  return repeated.some((key) => used.has(key)) ? null : variables;
}

/** If `evar args = body` is a pattern problem, which has at most one solution, the arguments as variables. */
export function evarPattern(
  env: Env,
  sigma: EvarMap,
  evar: EvarTerm,
  args: readonly Term[],
  body: Term,
): Variable[] | null {
  if (!args.every((arg) => asVariable(sigma, arg)) || occursThroughDefinitions(env, sigma, evar.id, body)) return null;
  if (args.length === 0 && evar.args === env.named.identity && sigma.info(evar.id).context === env.named) return [];
  const instance = assumptionArguments(sigma, evar);
  return patternVariables(env, sigma, [...instance, ...args], body)?.slice(instance.length) ?? null;
}

/** Contracts `fun x => f x` at the root, after doing so under the binder. */
export function contractEta(sigma: EvarMap, subject: Term): Term {
  const term = view(sigma, subject);
  if (term.kind !== 'Lambda') return term;
  const body = contractEta(sigma, term.body);
  if (body.kind === 'App') {
    const last = contractEta(sigma, body.args[body.args.length - 1]);
    const fn = mkApp(body.head, body.args.slice(0, -1));
    if (last.kind === 'Rel' && last.index === 1 && !dependsOnRel(sigma, 1, fn)) return lift(-1, expandEvars(sigma, fn));
  }
  return term;
}

function replaceRel(index: number, term: Term): Term {
  const visit = (t: Term, depth: number): Term => {
    if (t.loose < index + depth) return t;
    return t.kind === 'Rel' && t.index === index + depth ? mkRel(depth + 1) : mapWithDepth(t, depth, visit);
  };
  return visit(term, 0);
}

/** The function of these variables whose result is `body`. */
export function abstractPattern(env: Env, sigma: EvarMap, variables: readonly Variable[], body: Term): Term {
  const fn = variables.reduceRight((inner, variable) => {
    if (variable.kind === 'Rel') {
      const { index } = variable;
      return mkLambda(env.rel(index).binder, env.relType(index), replaceRel(index + 1, lift(1, inner)));
    }
    const { id, relevant, type } = env.variable(variable.id);
    return mkLambda(binderOf(id, relevant), type, replaceVar(id, mkRel(1), lift(1, inner)));
  }, body);
  return variables.length === 0 ? fn : contractEta(sigma, fn);
}
