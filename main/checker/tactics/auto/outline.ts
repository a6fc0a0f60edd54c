/**
 * A quick test of whether a hint may apply to a goal, on the rigid heads near the root of each. It is more than a
 * shortcut: a hint that it turns down is never tried, even if unification would have reduced the goal to fit it.
 */
import { tabulate } from '../../base/arrays';
import { variableRef, type GlobalRef } from '../../base/names';
import type { TermPattern } from '../../elaborate/pattern';
import type { Env } from '../../kernel/env';
import { lift } from '../../kernel/substitution';
import { argsOf, headOf, isGlobalTerm, mkApp, NO_ARGS, type Term } from '../../kernel/term';
import type { Transparency } from '../../kernel/transparency';
import { occursRel, stripCasts } from '../../kernel/traversal';

type Label = GlobalRef | 'Prod' | 'Sort';

/** Null matches anything. */
export type Outline = { readonly label: Label; readonly parts: readonly Outline[] } | null;

const MAX_DEPTH = 8;

function etaReduced(given: Term): Term {
  const term = stripCasts(given);
  if (term.kind !== 'Lambda') return term;
  const body = etaReduced(term.body);
  if (body.kind !== 'App') return term;
  const last = etaReduced(body.args[body.args.length - 1]);
  if (last.kind !== 'Rel' || last.index !== 1) return term;
  const fn = mkApp(body.head, body.args.slice(0, -1));
  return occursRel(1, fn) ? term : lift(-1, fn);
}

/** What a goal has at one place. Its parts are read when a hint first asks for them. */
export class Probe {
  readonly parts: (Probe | undefined)[] = [];

  /** A `flexible` term fits every outline, and a `stuck` one only null. A null part is flexible. */
  constructor(
    readonly label: Label | 'flexible' | 'stuck',
    readonly subterms: readonly (Term | null)[] = NO_ARGS,
  ) {}
}

const FLEXIBLE = new Probe('flexible');
const STUCK = new Probe('stuck');

/** A discriminated database gives its `transparency`; for the others, any definition may unfold. */
export class Outliner {
  constructor(
    private readonly env: Env,
    private readonly transparency: Transparency | null,
  ) {}

  private mayUnfold(ref: GlobalRef): boolean {
    const { env, transparency } = this;
    if (ref.kind === 'Constant')
      return (!transparency || transparency.constant(ref)) && env.findConstant(ref)?.definition.kind === 'defined';
    return (
      ref.kind === 'Variable' && (!transparency || transparency.variable(ref.id)) && !!env.named.get(ref.id)?.value
    );
  }

  /** The term has no solved existential variable. */
  probe(given: Term | null): Probe {
    if (!given) return FLEXIBLE;
    const term = etaReduced(given);
    const head = stripCasts(headOf(term));
    if (isGlobalTerm(head) || head.kind === 'Var') {
      const ref = head.kind === 'Var' ? variableRef(head.id) : head.ref.canon;
      return this.mayUnfold(ref) ? FLEXIBLE : new Probe(ref, argsOf(term));
    }
    switch (head.kind) {
      case 'Proj': {
        const { constant, paramCount } = head.projection;
        if (this.mayUnfold(constant)) return FLEXIBLE;
        return new Probe(constant.canon, [...tabulate(paramCount, () => null), head.record, ...argsOf(term)]);
      }
      case 'Prod':
        return new Probe('Prod', [head.type, head.body]);
      case 'Sort':
        return new Probe('Sort');
      case 'Lambda':
        return this.transparency || term !== head ? FLEXIBLE : STUCK;
      case 'Evar':
      case 'Case':
      case 'App':
        return FLEXIBLE;
      default:
        return STUCK;
    }
  }

  /** For the conclusion of a lemma, whose variables are free indices. */
  ofTerm(term: Term | null, depth = MAX_DEPTH): Outline {
    const { label, subterms } = depth === 0 ? FLEXIBLE : this.probe(term);
    if (label === 'flexible' || label === 'stuck') return null;
    return { label, parts: subterms.map((part) => this.ofTerm(part, depth - 1)) };
  }

  ofPattern(pattern: TermPattern, depth = MAX_DEPTH): Outline {
    if (depth === 0) return null;
    const outlines = (parts: readonly TermPattern[]) => parts.map((part) => this.ofPattern(part, depth - 1));
    if (pattern.kind === 'Prod') return { label: 'Prod', parts: outlines([pattern.type, pattern.body]) };
    if (pattern.kind === 'Sort') return { label: 'Sort', parts: [] };
    const head = pattern.kind === 'App' ? pattern.head : pattern;
    const label = head.kind === 'Ref' ? head.ref.canon : head.kind === 'Var' ? variableRef(head.id) : null;
    if (!label || this.mayUnfold(label)) return null;
    return { label, parts: pattern.kind === 'App' ? outlines(pattern.args) : [] };
  }

  /** The last parts come first: the first ones are mostly types, which many hints share. */
  fits(outline: Outline, goal: Probe): boolean {
    if (!outline || goal.label === 'flexible') return true;
    const { parts } = outline;
    if (outline.label !== goal.label || parts.length !== goal.subterms.length) return false;
    for (let i = parts.length - 1; i >= 0; i--)
      if (parts[i] && !this.fits(parts[i], (goal.parts[i] ??= this.probe(goal.subterms[i])))) return false;
    return true;
  }
}
