/** Miller's patterns: an unknown function applied to distinct variables, which abstraction alone solves. */
import type { EvarMap } from '../../elaborate/evar-map';
import { expandEvars, occursEvar, view } from '../../elaborate/terms';
import { mkLambdaOrLet } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { abstractVar, lift } from '../../kernel/substitution';
import { binderOf, mkApp, mkLambda, mkRel, type EvarTerm, type MetaTerm, type Term } from '../../kernel/term';
import { mapWithDepth, occursRel } from '../../kernel/traversal';
import { someHole } from './holes';

/** An existential variable is also applied to its instance, definitions apart. */
export function isPattern(
  env: Env,
  sigma: EvarMap,
  head: MetaTerm | EvarTerm,
  args: readonly Term[],
  other: Term,
): boolean {
  const seen = new Set<string | number>();
  const isNewVariable = (term: Term): boolean => {
    const arg = view(sigma, term);
    if (arg.kind !== 'Rel' && arg.kind !== 'Var') return false;
    const key = arg.kind === 'Rel' ? arg.index : arg.id;
    return !seen.has(key) && !!seen.add(key);
  };
  const isDefinition = (arg: Term) =>
    arg.kind === 'Rel' ? env.rel(arg.index).value : arg.kind === 'Var' && env.variable(arg.id).value;
  if (!args.every(isNewVariable) || args.some(isDefinition)) return false;
  if (head.kind === 'Meta') return !someHole(other, (id) => id === head.id);
  const { decls } = sigma.info(head.id).context;
  return (
    head.args.every((arg, i) => decls[i].value !== null || isNewVariable(arg)) && !occursEvar(sigma, head.id, other)
  );
}

function abstractIndex(index: number, term: Term): Term {
  const visit = (part: Term, depth: number): Term => {
    if (part.loose <= depth) return part;
    if (part.kind !== 'Rel') return mapWithDepth(part, depth, visit);
    return mkRel(part.index === index + depth ? depth + 1 : part.index + 1);
  };
  return visit(term, 0);
}

function etaReduce(term: Term): Term {
  if (term.kind !== 'Lambda') return term;
  const body = etaReduce(term.body);
  const last = body.kind === 'App' ? body.args[body.args.length - 1] : null;
  if (body.kind === 'App' && last?.kind === 'Rel' && last.index === 1) {
    const fn = mkApp(body.head, body.args.slice(0, -1));
    if (!occursRel(1, fn)) return lift(-1, fn);
  }
  return body === term.body ? term : mkLambda(term.binder, term.type, body);
}

/** The function that takes these variables to `body`, eta-reduced. */
export function abstractVariables(env: Env, sigma: EvarMap, variables: readonly Term[], body: Term): Term {
  const abstraction = variables.reduceRight(
    (inner, variable) => {
      if (variable.kind === 'Rel')
        return mkLambda(
          env.rel(variable.index).binder,
          env.relType(variable.index),
          abstractIndex(variable.index, inner),
        );
      if (variable.kind !== 'Var') return inner;
      const { id, relevant, type, value } = env.variable(variable.id);
      return mkLambdaOrLet({ binder: binderOf(id, relevant), type, value }, abstractVar(id, lift(1, inner)));
    },
    expandEvars(sigma, body),
  );
  return etaReduce(abstraction);
}
