/** Tidies extracted programs: contracts what erasure and inlining leave behind, and merges equal branches. */
import { checkInterrupt } from '../../base/interrupt';
import { Interned } from '../../base/names';
import * as ml from './ml';
import { shift, uses, variable, type Branch, type Ml, type MlBinder, type MlOf } from './ml';
import { settings, type Optimizations } from './settings';
import type { TypeExtractor } from './types';

const isAtomic = ({ kind }: Ml) => kind === 'variable' || kind === 'global' || kind === 'erased' || kind === 'failure';

function sameMl(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b || a instanceof Interned) return false;
  const [left, right] = [a, b] as Record<string, unknown>[];
  const keys = Object.keys(left);
  return (
    keys.length === Object.keys(right).length &&
    keys.every((key) => key === 'name' || key === 'type' || sameMl(left[key], right[key]))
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

const isVariable = (term: Ml, index: number): boolean => term.kind === 'variable' && term.index === index;

/** Whether these are the innermost variables, in order. */
const areInnermost = (args: readonly Ml[]): boolean => args.every((arg, i) => isVariable(arg, args.length - i));

/** `fun x y => f x y` is `f`, when that is a name. */
function etaReduced(term: Ml): Ml | null {
  const { binders, body } = ml.splitLambdas(term);
  if (body.kind !== 'apply' || body.args.length !== binders.length || !areInnermost(body.args)) return null;
  // A failure must wait for the arguments.
  return isAtomic(body.head) && body.head.kind !== 'failure' && !ml.usesAny(body.head, binders.length)
    ? shift(-binders.length, body.head)
    : null;
}

/** For the arguments of a function under a cast, which takes them at any type. */
const withoutCast = (term: Ml): Ml => (term.kind === 'cast' ? term.body : term);

const mapBranches = (match: MlOf<'match'>, change: (body: Ml, depth: number) => Ml): MlOf<'match'> => ({
  ...match,
  branches: match.branches.map((branch) => ({ ...branch, body: change(branch.body, branch.binders.length) })),
});

export class Simplifier {
  constructor(
    private readonly types: TypeExtractor,
    private readonly enabled: Optimizations,
  ) {}

  /** A pass exposes redexes in parts that it has already been through. */
  normalize(start: Ml): Ml {
    for (let term = start; ;) {
      const simpler = this.simplify(term);
      const next = this.enabled.has('erasedArguments') ? this.withoutErasedArguments(simpler) : simpler;
      if (sameMl(term, next)) return next;
      term = next;
    }
  }

  private simplify(term: Ml): Ml {
    checkInterrupt();
    switch (term.kind) {
      case 'apply':
        return this.application(
          this.simplify(term.head),
          term.args.map((arg) => this.simplify(arg)),
        );
      case 'let':
        return this.definition(term.binder, term.value, this.simplify(term.body));
      case 'match':
        return this.match(ml.mapMl(term, (part) => this.simplify(part)) as MlOf<'match'>);
      case 'cast':
        return this.cast(term.body);
      case 'function':
        return etaReduced(term) ?? { ...term, body: this.simplify(term.body) };
      case 'recursive': {
        const count = term.bodies.length;
        const own = term.bodies[term.index];
        return ml.usesAny(own, count)
          ? ml.mapMl(term, (part) => this.simplify(part))
          : this.simplify(shift(-count, own));
      }
      default:
        return ml.mapMl(term, (part) => this.simplify(part));
    }
  }

  /** A cast moves in to the results, and to the head of an application. */
  private cast(term: Ml): Ml {
    const cast = (body: Ml): Ml => ({ kind: 'cast', body });
    switch (term.kind) {
      case 'cast':
      case 'failure':
        return this.simplify(term);
      case 'apply':
        return this.simplify(ml.apply(cast(term.head), term.args.map(withoutCast)));
      case 'let':
        return this.simplify({ ...term, body: cast(term.body) });
      case 'match':
        return this.simplify(mapBranches(term, cast));
      default:
        return cast(this.simplify(term));
    }
  }

  /** The body is simplified already. */
  private definition(binder: MlBinder, value: Ml, body: Ml): Ml {
    const count = uses(body, 1);
    const isCalled = body.kind === 'apply' && isVariable(body.head, 1);
    const mayMove =
      binder.transient || isCalled || binder.name.startsWith('program_branch_') || this.enabled.has('linearLets');
    if (isAtomic(value) || isAtomic(body) || count === 0 || (count === 1 && mayMove))
      return this.simplify(ml.substitute(body, value));
    return { kind: 'let', binder, value: this.simplify(value), body };
  }

  /** The parts are simplified already. */
  private application(head: Ml, args: readonly Ml[]): Ml {
    const inside = (body: Ml, depth: number, given = args) =>
      ml.apply(
        body,
        given.map((arg) => shift(depth, arg)),
      );
    switch (head.kind) {
      case 'erased':
      case 'failure':
        return head;
      case 'function': {
        const { binder, body } = head;
        const count = uses(body, 1);
        if (count === 0 || (count === 1 && (binder.transient || this.enabled.has('linearRedexes'))))
          return this.simplify(ml.apply(ml.substitute(body, args[0]), args.slice(1)));
        return this.simplify({ kind: 'let', binder, value: args[0], body: inside(body, 1, args.slice(1)) });
      }
      case 'cast': {
        const fn = head.body;
        if (fn.kind !== 'function') return ml.apply(head, args.map(withoutCast));
        // Both the argument and the result may have other types than the function expects.
        return this.application({ ...fn, body: { kind: 'cast', body: fn.body } }, [
          { kind: 'cast', body: args[0] },
          ...args.slice(1),
        ]);
      }
      case 'let':
        if (this.enabled.has('argumentsIntoLet')) return { ...head, body: this.simplify(inside(head.body, 1)) };
        break;
      case 'match':
        if (this.enabled.has('argumentsIntoMatch'))
          return this.simplify(mapBranches(head, (body, depth) => inside(body, depth)));
    }
    return ml.apply(head, args);
  }

  /** The match, `depth` binders away, on a term whose results are all constructors; null if it is not one. */
  private selected(match: MlOf<'match'>, value: Ml, depth: number): Ml | null {
    if (value.kind === 'construct') {
      const branch = match.branches.find(({ construct }) => !construct || construct.index === value.ref.index)!;
      return ml.apply(shift(depth, ml.lambdas(branch.binders, branch.body)), branch.construct ? value.args : [value]);
    }
    if (value.kind !== 'match') return null;
    const bodies = value.branches.map(({ binders, body }) => this.selected(match, body, depth + binders.length));
    return bodies.includes(null)
      ? null
      : { ...value, branches: value.branches.map((branch, i) => ({ ...branch, body: bodies[i]! })) };
  }

  /** The parts are simplified already. */
  private match(match: MlOf<'match'>): Ml {
    const selected = this.enabled.has('knownConstructors') && this.selected(match, match.scrutinee, 0);
    if (selected) return this.simplify(selected);
    const results = match.branches.map(({ body }) => body).filter(({ kind }) => kind !== 'failure');
    if (
      this.enabled.has('functionsOutOfMatch') &&
      results.length > 0 &&
      results.every((result) => result.kind === 'function')
    ) {
      const applied = mapBranches(shift(1, match) as typeof match, (body, depth) =>
        body.kind === 'function' ? ml.substitute(body.body, variable(depth + 1)) : body,
      );
      return ml.lambdas(
        [results.map(({ binder }) => binder).find(({ erased }) => !erased) ?? results[0].binder],
        this.simplify(applied),
      );
    }
    const { language } = settings.get(this.types.env);
    const isFixed =
      language === 'Scheme' ||
      this.types.replacement(match.inductive)?.matcher ||
      match.branches.some(({ construct }) => !construct);
    return isFixed ? match : this.merged(match);
  }

  /** The branch as a function of the whole scrutinee, if it uses its variables only to build its pattern again. */
  private asFunction(match: MlOf<'match'>, { construct, binders, body }: Branch): Ml | null {
    const count = binders.length;
    let usesParts = false;
    const visit = (term: Ml, depth: number): Ml => {
      if (term.kind === 'variable') {
        usesParts ||= term.index > depth && term.index <= depth + count;
        return term.index > depth ? variable(term.index - count + 1) : term;
      }
      const rebuilds =
        term.kind === 'construct' &&
        term.ref.canon === construct?.canon &&
        term.args.every((arg, i) => isVariable(arg, depth + count - i)) &&
        ml.sameType(term.type, match.type);
      return rebuilds ? variable(depth + 1) : ml.mapMl(term, (part, bound) => visit(part, depth + bound));
    };
    const result = visit(body, 0);
    return usesParts ? null : result;
  }

  /** The largest group of branches that are the same function of the scrutinee becomes one. */
  private merged(match: MlOf<'match'>): Ml {
    const groups: { body: Ml; members: Set<Branch> }[] = [];
    const record = (branch: Branch, body: Ml | null) => {
      if (!body) return;
      const known = groups.find((group) => sameMl(group.body, body));
      if (known) known.members.add(branch);
      else groups.push({ body, members: new Set([branch]) });
    };
    for (const branch of match.branches) {
      const { binders, body } = branch;
      if (this.enabled.has('rebuiltPatterns')) record(branch, this.asFunction(match, branch));
      if (this.enabled.has('constantBranches') && !ml.usesAny(body, binders.length))
        record(branch, shift(1 - binders.length, body, binders.length));
    }
    if (groups.length === 0) return match;
    const { body, members } = groups.reduce((best, group) => (group.members.size >= best.members.size ? group : best));
    const binder = { ...ml.NAMELESS, transient: true };
    if (members.size === match.branches.length) return this.definition(binder, match.scrutinee, body);
    if (members.size < 2) return match;
    return {
      ...match,
      branches: [
        ...match.branches.filter((branch) => !members.has(branch)),
        { construct: null, binders: [binder], body },
      ],
    };
  }

  /** Local functions stop taking the proofs and types that they are given. */
  private withoutErasedArguments(original: Ml): Ml {
    const term = ml.mapMl(original, (part) => this.withoutErasedArguments(part));
    const value = term.kind === 'let' ? term.value : term.kind === 'apply' ? term.head : null;
    const body = value?.kind === 'recursive' && value.bodies.length === 1 ? value.bodies[0] : value;
    const kept = body && keptArguments(body);
    if (!kept) return term;
    const lean = withoutArguments(body, kept);
    const fn = value?.kind === 'recursive' ? { ...value, bodies: [passingKept(lean, 1, kept)] } : lean;
    if (term.kind === 'let') return { ...term, value: fn, body: passingKept(term.body, 1, kept) };
    return term.kind === 'apply'
      ? ml.applyKept(term.args, kept, (args, depth) => ml.apply(shift(depth, fn), args))
      : term;
  }

  /** `fun params => (fix f := body) args`, where the `args` are among the `params`, as a function that calls `self`. */
  asRecursiveDefinition(term: Ml, self: Ml): Ml | null {
    const { binders, body } = ml.splitLambdas(term);
    const [head, args] = body.kind === 'apply' ? [body.head, body.args] : [body, []];
    if (
      head.kind !== 'recursive' ||
      head.bodies.length > 1 ||
      (binders.length > 0 && !this.enabled.has('recursiveFunctions'))
    )
      return null;
    const passed = args.map((arg) => (arg.kind === 'variable' ? arg.index : 0));
    if (passed.some((index, i) => index === 0 || passed.indexOf(index) < i || uses(head, index) > 0)) return null;
    if (args.length === binders.length && areInnermost(args))
      return this.normalize(ml.substitute(head.bodies[0], self));
    const count = args.length;
    const given = binders.map((_, i) => {
      const index = binders.length - i;
      return variable(passed.includes(index) ? count - passed.indexOf(index) : index + count);
    });
    const call = ml.lambdas(
      args.map(() => ({ ...ml.NAMELESS, transient: true })),
      ml.apply(self, given),
    );
    return this.normalize(ml.lambdas(binders, ml.apply(ml.substitute(head.bodies[0], call), args)));
  }
}
