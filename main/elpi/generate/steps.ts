/** The body of a clause as a graph of simple steps, in which `if`, `not` and `;` are branches rather than calls. */
import type { Program } from '../runtime/program';
import {
  AND,
  CUT,
  FAIL,
  fixed,
  IF,
  IMPLIES,
  NOT,
  OR,
  PI,
  Shape,
  SIGMA,
  TRUE,
  type Template,
} from '../runtime/template';
import { CONS, Kind, NIL, type Atom } from '../runtime/term';
import type { Source } from './source';
import { binding, variablesOf, type Local, type Scope } from './terms';

/** `hypotheses` and `barrier` name variables of the generated code. */
export interface GoalScope extends Scope {
  readonly hypotheses: string;
  readonly barrier: string;
}

export type Step = { readonly next: Step | null } & (
  | {
      readonly kind: 'call';
      readonly head: Atom;
      readonly args: readonly Template[];
      readonly goal: Template;
      readonly scope: GoalScope;
    }
  /** A goal whose head is known only when it runs. */
  | { readonly kind: 'prove'; readonly goal: Template; readonly scope: GoalScope }
  | { readonly kind: 'assume'; readonly goal: Template; readonly scope: GoalScope; readonly result: string }
  | { readonly kind: 'cut'; readonly barrier: string }
  | { readonly kind: 'fail' }
  /** `second` runs if `first` fails. Each ends by going on with `next`. */
  | { readonly kind: 'branch'; readonly barrier: string; readonly first: Step | null; readonly second: Step | null }
);

/** The logic variables of a step and of those after it. */
export function variablesFrom(first: Step | null, found: Local[] = []): Local[] {
  for (let step = first; step; step = step.next)
    if (step.kind === 'branch') variablesFrom(step.second, variablesFrom(step.first, found));
    else if ('goal' in step) variablesOf(step.goal, step.scope, found);
  return found;
}

function headAndArgs({ shape, term, args }: Template): readonly [Atom | null, readonly Template[]] {
  if (shape === Shape.App) return [term as Atom, args];
  if (term?.kind === Kind.App) return [term.head, term.args.map((arg) => fixed(arg))];
  return [term?.kind === Kind.Global ? term : null, []];
}

export function stepsOf(program: Program, source: Source, body: Template): Step | null {
  const lower = (goal: Template, scope: GoalScope, next: Step | null): Step | null => {
    const [head, args] = headAndArgs(goal);
    const [first, second, third] = args;
    if (head === AND || head === CONS) return args.reduceRight((rest, arg) => lower(arg, scope, rest), next);
    if (head === NIL && !first) return next;
    if (head === CUT && !first) return { kind: 'cut', barrier: scope.barrier, next };
    if (head === IMPLIES && args.length === 2) {
      const result = source.name('h');
      return {
        kind: 'assume',
        goal: first,
        scope,
        result,
        next: lower(second, { ...scope, hypotheses: result }, next),
      };
    }
    if ((head === PI || head === SIGMA) && args.length === 1 && first.shape === Shape.Lambda) {
      const inner = binding(scope, first.slot, { id: head === PI ? null : source.name('v'), offset: scope.offset });
      return lower(first.body!, { ...inner, offset: scope.offset + Number(head === PI) }, next);
    }
    if (head === null || head === IMPLIES || head === PI || head === SIGMA) return { kind: 'prove', goal, scope, next };
    // What is assumed on the way here might be a clause for one of these.
    if (scope.hypotheses === 'h' && program.isStandard(head)) {
      if (head === TRUE && !first) return next;
      if (head === FAIL && !first) return { kind: 'fail', next: null };
      const inner = { ...scope, barrier: source.name('b') };
      const { barrier } = inner;
      const branch = (tried: Step | null, otherwise: Template | null): Step => ({
        kind: 'branch',
        barrier,
        first: tried,
        second: otherwise && lower(otherwise, inner, null),
        next,
      });
      const committed = (then: Step | null) => lower(first, inner, { kind: 'cut', barrier, next: then });
      if (head === OR && args.length === 2) return branch(lower(first, inner, null), second);
      if (head === IF && args.length === 3) return branch(committed(lower(second, inner, null)), third);
      if (head === NOT && args.length === 1) return branch(committed({ kind: 'fail', next: null }), null);
    }
    return { kind: 'call', head, args, goal, scope, next };
  };
  return lower(body, { locals: new Map(), offset: 0, hypotheses: 'h', barrier: 'b' }, null);
}
