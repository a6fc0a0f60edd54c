/** Tidies extracted programs: contracts what erasure and inlining leave behind, and merges equal branches. */
import { checkInterrupt } from '../../base/interrupt';
import * as ml from './ml';
import { shift, uses, variable, type Branch, type Ml, type MlBinder, type MlOf } from './ml';
import type { TypeExtractor } from './types';

const isAtomic = ({ kind }: Ml) => kind === 'variable' || kind === 'global' || kind === 'erased' || kind === 'failure';

function sameMl(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b || 'canon' in a) return false;
  const [left, right] = [a, b] as Record<string, unknown>[];
  const keys = Object.keys(left);
  return (
    keys.length === Object.keys(right).length && keys.every((key) => key === 'name' || sameMl(left[key], right[key]))
  );
}

/** Which leading arguments of a function matter, if it has erased ones and keeps at least one. */
function keptArguments(term: Ml): boolean[] | null {
  const kept = ml.splitLambdas(term).binders.map(({ erased }) => !erased);
  return kept.includes(true) && kept.includes(false) ? kept.slice(0, kept.lastIndexOf(false) + 1) : null;
}

function withoutArguments(term: Ml, kept: readonly boolean[]): Ml {
  const split = ml.splitLambdas(term, kept.length);
  const { binders, body } = ml.withoutBinders(split.binders, kept, split.body);
  return ml.lambdas(binders, body);
}

/** Adapts the uses of a variable whose function no longer takes some arguments. */
function passingKept(term: Ml, index: number, kept: readonly boolean[]): Ml {
  const [head, args] = term.kind === 'apply' ? [term.head, term.args] : [term, []];
  const bare = head.kind === 'cast' ? head.body : head;
  if (bare.kind !== 'variable' || bare.index !== index)
    return ml.mapMl(term, (part, bound) => passingKept(part, index + bound, kept));
  const given = args.map((arg) => passingKept(arg, index, kept));
  if (head.kind === 'cast') return ml.apply({ ...head, body: passingKept(bare, index, kept) }, given);
  return ml.applyKept(given, kept, (remaining, depth) => ml.apply(shift(depth, head), remaining));
}

const rebuildsItsPattern = ({ construct, body }: Branch): boolean =>
  body.kind === 'construct' &&
  body.ref === construct &&
  body.args.every((arg, i) => arg.kind === 'variable' && arg.index === body.args.length - i);

export class Simplifier {
  constructor(private readonly types: TypeExtractor) {}

  simplify(term: Ml): Ml {
    checkInterrupt();
    switch (term.kind) {
      case 'apply':
        return this.application(
          this.simplify(term.head),
          term.args.map((arg) => this.simplify(arg)),
        );
      case 'let':
        return this.definition(term.binder, this.simplify(term.value), term.body);
      case 'match':
        return this.match({ ...term, scrutinee: this.simplify(term.scrutinee) });
      case 'cast': {
        const body = this.simplify(term.body);
        return body.kind === 'cast' || body.kind === 'failure' ? body : { ...term, body };
      }
      case 'recursive': {
        const count = term.bodies.length;
        const own = term.bodies[term.index];
        if (term.bodies.every((_, i) => uses(own, i + 1) === 0)) return this.simplify(shift(-count, own));
        return ml.mapMl(term, (part) => this.simplify(part));
      }
      default:
        return ml.mapMl(term, (part) => this.simplify(part));
    }
  }

  /** The value is simplified already. */
  private definition(binder: MlBinder, value: Ml, original: Ml): Ml {
    if (isAtomic(value) || uses(original, 1) === 0) return this.simplify(ml.substitute(original, value));
    const body = this.simplify(original);
    const isPassing =
      body.kind === 'variable' || (body.kind === 'apply' && body.head.kind === 'variable' && body.head.index === 1);
    if (uses(body, 1) <= (binder.transient || isPassing ? 1 : 0)) return this.simplify(ml.substitute(body, value));
    const kept = keptArguments(value);
    if (!kept) return { kind: 'let', binder, value, body };
    return {
      kind: 'let',
      binder,
      value: withoutArguments(value, kept),
      body: this.simplify(passingKept(body, 1, kept)),
    };
  }

  /** The parts are simplified already. */
  private application(head: Ml, args: readonly Ml[]): Ml {
    const inside = (body: Ml, depth: number) =>
      ml.apply(
        body,
        args.map((arg) => shift(depth, arg)),
      );
    switch (head.kind) {
      case 'erased':
      case 'failure':
        return head;
      case 'function': {
        const rest = args.slice(1).map((arg) => shift(1, arg));
        return this.definition({ ...head.binder, transient: true }, args[0], ml.apply(head.body, rest));
      }
      case 'let':
        return { ...head, body: this.simplify(inside(head.body, 1)) };
      case 'match':
        if (!args.every(isAtomic) && head.branches.length > 1) return ml.apply(head, args);
        return this.match({
          ...head,
          branches: head.branches.map((branch) => ({ ...branch, body: inside(branch.body, branch.binders.length) })),
        });
      case 'apply':
        return head.head.kind === 'recursive'
          ? this.application(head.head, [...head.args, ...args])
          : ml.apply(head, args);
      case 'recursive': {
        const kept = head.bodies.length === 1 ? keptArguments(head.bodies[0]) : null;
        if (!kept || args.length < kept.length) return ml.apply(head, args);
        const body = this.simplify(passingKept(withoutArguments(head.bodies[0], kept), 1, kept));
        return ml.apply(
          { ...head, bodies: [body] },
          args.filter((_, i) => kept[i] ?? true),
        );
      }
      default:
        return ml.apply(head, args);
    }
  }

  private select(match: MlOf<'match'>, value: MlOf<'construct'>, depth: number): Ml {
    const branch = match.branches.find(({ construct }) => !construct || construct === value.ref)!;
    const body = shift(depth, ml.lambdas(branch.binders, branch.body));
    return ml.apply(body, branch.construct ? value.args : [value]);
  }

  /** The scrutinee is simplified already. */
  private match(original: MlOf<'match'>): Ml {
    const { scrutinee } = original;
    if (scrutinee.kind === 'failure') return scrutinee;
    if (scrutinee.kind === 'construct') return this.simplify(this.select(original, scrutinee, 0));
    if (scrutinee.kind === 'match' && scrutinee.branches.every(({ body }) => body.kind === 'construct')) {
      const refs = scrutinee.branches.map(({ body }) => (body as MlOf<'construct'>).ref);
      // A branch that two constructors select would be copied.
      if (new Set(refs).size === refs.length) {
        const branches = scrutinee.branches.map((branch) => ({
          ...branch,
          body: this.select(original, branch.body as MlOf<'construct'>, branch.binders.length),
        }));
        return this.match({ ...scrutinee, branches });
      }
    }
    const match = {
      ...original,
      branches: original.branches.map((branch) => ({ ...branch, body: this.simplify(branch.body) })),
    };
    const { branches } = match;
    const results = branches.map(({ body }) => body).filter(({ kind }) => kind !== 'failure');
    if (results[0]?.kind === 'function' && results.every(({ kind }) => kind === 'function')) {
      const shifted = shift(1, match) as typeof match;
      const applied = shifted.branches.map((branch) => ({
        ...branch,
        body: ml.apply(branch.body, [variable(branch.binders.length + 1)]),
      }));
      const erased = results.every((result) => result.kind === 'function' && result.binder.erased);
      return ml.lambdas([{ name: results[0].binder.name, erased }], this.match({ ...shifted, branches: applied }));
    }
    // With type variables, the result might be of another type than the scrutinee.
    if (branches.every(rebuildsItsPattern) && this.types.inductive(match.inductive).variables.length === 0)
      return scrutinee;
    return this.merged(match);
  }

  /** Branches that ignore their variables and agree become one. */
  private merged(match: MlOf<'match'>): Ml {
    const { branches } = match;
    const constants = branches.map(({ binders, body }) =>
      binders.every((_, i) => uses(body, i + 1) === 0) ? shift(-binders.length, body) : null,
    );
    const groups = constants.map((body) => (body ? branches.filter((_, i) => sameMl(constants[i], body)) : []));
    const best = groups.reduce((found, group, i) => (group.length > groups[found].length ? i : found), 0);
    if (groups[best].length === branches.length) return constants[best]!;
    if (
      groups[best].length < 2 ||
      branches.some(({ construct }) => !construct) ||
      this.types.replacement(match.inductive)?.matcher
    )
      return match;
    const otherwise: Branch = { construct: null, binders: [ml.NAMELESS], body: shift(1, constants[best]!) };
    return { ...match, branches: [...branches.filter((branch) => !groups[best].includes(branch)), otherwise] };
  }
}

/** `fun params args => (fix f := body) args` as a function that calls `self`, or null if the term is not of that form. */
export function asRecursiveDefinition(term: Ml, self: Ml): Ml | null {
  const { binders, body } = ml.splitLambdas(term);
  const [head, args] = body.kind === 'apply' ? [body.head, body.args] : [body, []];
  if (head.kind !== 'recursive' || head.bodies.length > 1 || args.length > binders.length) return null;
  if (!args.every((arg, i) => arg.kind === 'variable' && arg.index === args.length - i && uses(head, arg.index) === 0))
    return null;
  const params = binders.slice(0, binders.length - args.length);
  const inner = shift(-args.length, head) as MlOf<'recursive'>;
  const call = ml.apply(
    self,
    params.map((_, i) => variable(params.length - i)),
  );
  return ml.lambdas(params, ml.substitute(inner.bodies[0], call));
}
