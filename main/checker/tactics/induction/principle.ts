/**
 * Reads the shape of an elimination principle, which is expected to be
 * `forall params predicates, branches -> forall indices (x : I params indices), predicate indices x`,
 * where `x` may be missing, and the conclusion may end in a function's application instead.
 */
import { userError } from '../../base/errors';
import type { GlobalRef, Ident, Inductive } from '../../base/names';
import type { EvarMap } from '../../elaborate/evar-map';
import { hasSubscript, labelOf, withoutSubscript } from '../../elaborate/naming';
import { equalTerms, expandEvars, isRef, refOf, type Judgment } from '../../elaborate/terms';
import { composeProd, decomposeProdLets, type Context } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { argsOf, headOf, mkApp, mkProp, type Term } from '../../kernel/term';
import { freeRels, occursRel, stripCasts } from '../../kernel/traversal';
import type { Goal } from '../../proof/goal';

export interface Principle extends Judgment {
  readonly paramCount: number;
  readonly predicateCount: number;
  readonly branches: Context;
  /** How many arguments follow the branches, the eliminated one apart. */
  readonly indexCount: number;
  /** The head of the eliminated argument's type, if the principle has such an argument. */
  readonly eliminates: GlobalRef | null;
  /** Whether the conclusion ends in an application, as in the principles of functional induction. */
  readonly functional: boolean;
}

const unrecognised = (part = ''): never => userError(`Cannot recognize ${part}an induction scheme.`);

/** How many of the leading declarations are parameters and predicates, and how many branches follow them. */
function sections(context: Context, conclusion: Term): [heading: number, branches: number] {
  const isUsed = (i: number) =>
    occursRel(context.length - i, conclusion) ||
    context.some(
      (later, j) => j > i && (occursRel(j - i, later.type) || (!!later.value && occursRel(j - i, later.value))),
    );
  const isBranch = (i: number) =>
    !context[i].value && !isUsed(i) && headOf(decomposeProdLets(context[i].type).body).kind === 'Rel';
  let heading = 0;
  while (heading < context.length && (isUsed(heading) || context[heading].value)) heading++;
  let end = heading;
  while (end < context.length && isBranch(end)) end++;
  if (end > heading) return [heading, end - heading];
  // With no branch, as for an empty type, the heading ends at the predicate of the conclusion.
  const predicate = headOf(conclusion);
  return predicate.kind === 'Rel' ? [context.length - predicate.index + 1, 0] : unrecognised();
}

export function analysePrinciple(sigma: EvarMap, { term, type }: Judgment): Principle {
  const { context, body } = decomposeProdLets(expandEvars(sigma, type));
  if (body.kind !== 'App' && body.kind !== 'Rel') unrecognised();
  const [heading, branchCount] = sections(context, body);
  const trailing = context.slice(heading + branchCount);
  const paramCount = freeRels(composeProd(trailing, mkApp(mkProp, argsOf(body)))).size;
  const functional = argsOf(body).at(-1)?.kind === 'App';
  const last = functional ? undefined : trailing.at(-1);
  if (last?.value) unrecognised();
  const fullyApplied = last && argsOf(last.type).length === paramCount + trailing.length - 1;
  const eliminates = fullyApplied ? refOf(sigma, headOf(last.type)) : null;
  return {
    term,
    type,
    paramCount,
    predicateCount: heading - paramCount,
    branches: context.slice(heading, heading + branchCount),
    indexCount: trailing.length - (eliminates ? 1 : 0),
    eliminates,
    functional,
  };
}

export interface BranchArgument {
  /** A `recursive` argument has the eliminated type, and a `hypothesis` is an instance of a predicate. */
  readonly role: 'recursive' | 'hypothesis' | 'other';
  readonly isLet: boolean;
  readonly dependent: boolean;
}

export interface BranchShape {
  readonly args: readonly BranchArgument[];
  /** What the names of recursive arguments, and of induction hypotheses, start from. */
  readonly recursiveName: Ident;
  readonly hypothesisName: Ident;
  readonly avoid: ReadonlySet<Ident>;
}

/** One recursive argument keeps the subject's name, `t` with `IHt`; several are numbered from 1, `t1` with `IHt1`. */
function branchNames(args: readonly BranchArgument[], subject: Ident, typeName: Ident): BranchShape {
  const several = args.filter(({ role }) => role === 'recursive').length > 1;
  const stem = (id: Ident) => (several && hasSubscript(id) ? `${id}_` : id);
  const isProof = withoutSubscript(subject) === 'H';
  const [recursiveName, hypothesisName] = [stem(subject), stem(`IH${isProof ? typeName : subject}`)];
  const numbered = !several ? [] : isProof ? [hypothesisName] : [hypothesisName, recursiveName];
  return { args, recursiveName, hypothesisName, avoid: new Set(numbered.flatMap((id) => [id, `${id}0`])) };
}

/** `subjectHead` is the head of the subject's type, which stands in for the eliminated type when the principle has none. */
export function branchShapes(
  { env, sigma }: Goal,
  principle: Principle,
  subject: Ident,
  subjectHead: Term,
): BranchShape[] {
  const { eliminates, functional, predicateCount } = principle;
  const roleOf = (type: Term, depth: number): BranchArgument['role'] => {
    const head = headOf(stripCasts(type));
    if (head.kind === 'Rel' && depth < head.index && head.index <= depth + predicateCount) return 'hypothesis';
    const recursive = eliminates ? isRef(sigma, eliminates, head) : !functional && equalTerms(sigma, head, subjectHead);
    return recursive ? 'recursive' : 'other';
  };
  return principle.branches.map(({ type }, earlier) => {
    const args: BranchArgument[] = [];
    let rest = type;
    for (; rest.kind === 'Prod' || rest.kind === 'LetIn'; rest = rest.body) {
      const isLet = rest.kind === 'LetIn';
      args.push({
        role: isLet ? 'other' : roleOf(rest.type, earlier + args.length),
        isLet,
        dependent: occursRel(1, rest.body),
      });
    }
    if (roleOf(rest, earlier + args.length) !== 'hypothesis') unrecognised('the branches of ');
    return branchNames(args, subject, eliminates ? labelOf(env, eliminates) : '');
  });
}

/** The shapes that `branchShapes` would find in the type's case scheme. */
export function caseShapes(env: Env, inductive: Inductive, subject: Ident, dependent: boolean): BranchShape[] {
  return env.inductive(inductive).constructors.map(({ args, indices }) => {
    const shapes = args.map(({ type, value }, i): BranchArgument => {
      const head = headOf(type);
      const recursive = !value && head.kind === 'Ind' && head.ref.canon === inductive.canon;
      const mentioned = () => occursRel(1, composeProd(args.slice(i + 1), mkApp(mkProp, indices)));
      return {
        role: recursive ? 'recursive' : 'other',
        isLet: value !== null,
        dependent: (dependent && !value) || mentioned(),
      };
    });
    return branchNames(shapes, subject, labelOf(env, inductive));
  });
}
