/** Reads a lemma as a rewriting rule, and applies it at the root of a subterm. */
import { attempt, CoqError, userError } from '../../base/errors';
import { variableRef, type GlobalRef, ANONYMOUS, type Name } from '../../base/names';
import { coerceTo } from '../../elaborate/coercion/coerce';
import { convert } from '../../elaborate/conversion';
import type { EvarMap } from '../../elaborate/evar-map';
import { newEvar } from '../../elaborate/fresh';
import { renameAsDisplayed } from '../../elaborate/naming';
import type { OccurrenceCounter } from '../../elaborate/reduce/occurrences';
import { tryTypeOf, typeOf } from '../../elaborate/retyping';
import { dependsOnRel, equalTerms, expandEvars, occursEvar, view, viewUncast } from '../../elaborate/terms';
import { solvePostponed } from '../../elaborate/unify/heuristics';
import { unify } from '../../elaborate/unify/unify';
import { sortOfArity, whnfBetaIota, whnfProds } from '../../elaborate/whnf';
import { composeProd } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { lift, subst1 } from '../../kernel/substitution';
import { headOf, binderOf, mkApp, mkLambda, mkRel, type EvarTerm, type Term } from '../../kernel/term';
import type { Bindings, TermWithBindings } from '../../tactics/arguments';
import type { CoreFlags, UnifyFlags } from '../../tactics/unify/flags';
import { tryTacticUnify } from '../../tactics/unify/unify';
import { isStep, type Strategy, Rewriter, type Result, type Site, type Step } from './rewriter';

export interface Related {
  readonly relation: Term;
  readonly left: Term;
  readonly right: Term;
}

function splitRelation(env: Env, sigma: EvarMap, statement: Term): Related | null {
  const term = whnfBetaIota(env, sigma, statement);
  if (term.kind !== 'App') return null;
  const { head, args } = term;
  if (args.length > 1) return { relation: mkApp(head, args.slice(0, -2)), left: args.at(-2)!, right: args.at(-1)! };
  // `~ R x y` relates `x` and `y` too.
  const inner = splitRelation(env, sigma, args[0]);
  if (!inner) return null;
  const body = mkApp(lift(2, head), [mkApp(lift(2, inner.relation), [mkRel(2), mkRel(1)])]);
  const second = mkLambda(binderOf('y'), lift(1, typeOf(env, sigma, inner.right)), body);
  return { ...inner, relation: mkLambda(binderOf('x'), typeOf(env, sigma, inner.left), second) };
}

/** A statement as a relation between its last two arguments, and whether that relation is into `Prop`. */
export function asRelated(env: Env, sigma: EvarMap, statement: Term): Related & { readonly inProp: boolean } {
  const related = splitRelation(env, sigma, statement);
  const type = related && tryTypeOf(env, sigma, related.relation);
  const sort = type && sortOfArity(env, sigma, type);
  return sort ? { ...related, inProp: sort.kind === 'Prop' } : userError('Cannot find a relation to rewrite.');
}

/** A lemma applied to existential variables. */
export interface Rule extends Related {
  readonly proof: Term;
  readonly inProp: boolean;
  readonly premises: readonly EvarTerm[];
}

interface Hole {
  readonly evar: EvarTerm;
  readonly name: Name;
  readonly dependent: boolean;
}

function bind(env: Env, sigma: EvarMap, holes: readonly Hole[], conclusion: Term, bindings: Bindings): void {
  const give = ({ evar }: Hole, term: Term) => {
    const judgment = { term, type: typeOf(env, sigma, term) };
    unify(env, sigma, evar, coerceTo(env, sigma, judgment, sigma.typeOf(evar), { classes: true }).term);
  };
  if (bindings.kind === 'implicit') {
    const missing = holes.filter(({ evar, dependent }) => dependent && !occursEvar(sigma, evar.id, conclusion));
    if (missing.length !== bindings.terms.length)
      userError(`Not the right number of missing arguments (expected ${missing.length}).`);
    missing.forEach((hole, i) => give(hole, bindings.terms[i]));
  } else if (bindings.kind === 'explicit')
    for (const { target, term, loc } of bindings.bindings) {
      const hole =
        typeof target === 'number'
          ? holes.filter(({ dependent }) => !dependent)[target - 1]
          : holes.find(({ name }) => name === target);
      give(
        hole ?? userError(typeof target === 'number' ? 'No such binder.' : `No such bound variable ${target}.`, loc),
        term,
      );
    }
}

function readAs(env: Env, sigma: EvarMap, { term, bindings }: TermWithBindings, statement: Term): Rule | null {
  const holes: Hole[] = [];
  let type = viewUncast(sigma, bindings.kind === 'explicit' ? renameAsDisplayed(env, sigma, statement) : statement);
  while (type.kind === 'Prod' || type.kind === 'LetIn') {
    const value = type.kind === 'LetIn' ? type.value : newEvar(env, sigma, type.type, { resolvable: false });
    if (type.kind === 'Prod') {
      const dependent = dependsOnRel(sigma, 1, type.body);
      holes.push({ evar: value as EvarTerm, name: dependent ? type.binder.name : ANONYMOUS, dependent });
    }
    type = viewUncast(sigma, subst1(value, type.body));
  }
  bind(env, sigma, holes, type, bindings);
  const related = asRelated(env, sigma, type);
  const sameType = attempt(() => {
    unify(env, sigma, typeOf(env, sigma, related.left), typeOf(env, sigma, related.right));
    if (sigma.problems.length > 0) solvePostponed(env, sigma);
  });
  if (sameType instanceof CoqError) return null;
  const premises = holes.flatMap(({ evar, dependent }) => (dependent ? [] : [evar]));
  return {
    ...related,
    proof: mkApp(
      term,
      holes.map(({ evar }) => evar),
    ),
    premises,
  };
}

export function readRule(env: Env, sigma: EvarMap, lemma: TermWithBindings): Rule {
  const statement = typeOf(env, sigma, lemma.term);
  const before = sigma.snapshot();
  const direct = readAs(env, sigma, lemma, statement);
  if (direct) return direct;
  sigma.restore(before);
  const { context, body } = whnfProds(env, sigma, statement);
  return (
    readAs(env, sigma, lemma, composeProd(context, body)) ??
    userError('Cannot find an homogeneous relation to rewrite.')
  );
}

/** From right to left, a rule needs a symmetric relation, or else proves the flipped one. */
function reverse({ sigma }: Rewriter, env: Env, { inProp }: Rule, { carrier, from, to, proof }: Step): Step {
  const { relation, term } = proof!;
  const own = new Rewriter(sigma, inProp);
  const symmetry = own.property(env, 'Symmetric', carrier, relation);
  const reversed = symmetry
    ? { relation, term: mkApp(symmetry, [from, to, term]) }
    : { relation: own.flip(env, carrier, relation), term };
  return { carrier, from: to, to: from, proof: reversed };
}

export interface RuleUse {
  /** May make existential variables: they are undone if the rule does not apply. */
  readonly rule: (env: Env) => Rule;
  readonly leftToRight: boolean;
  readonly flags: UnifyFlags;
  readonly counter?: OccurrenceCounter;
  /** Runs once the rule has matched, to solve what it can. A failure rejects the match. */
  readonly complete?: (env: Env, rule: Rule) => void;
}

/** The head of a term, unless unfolding, computation, eta or a canonical structure could make it another. */
function fixedHead(env: Env, { closedConversion }: CoreFlags, term: Term): GlobalRef | 'Prod' | 'Sort' | null {
  const head = headOf(term);
  switch (head.kind) {
    case 'Prod':
    case 'Sort':
      return head.kind;
    case 'Ind':
      return head.ref.canon;
    case 'Construct':
      return env.block(head.ref.inductive.block).record === 'primitive' ? null : head.ref.canon;
    case 'Var':
      return closedConversion && env.named.get(head.id)?.value ? null : variableRef(head.id);
    case 'Const':
      return closedConversion && env.constant(head.ref).definition.kind === 'defined' ? null : head.ref.canon;
    default:
      return null;
  }
}

/** Applies the rule at the root. Once it has been read, subterms with another head are passed over without reading it. */
export function ruleStrategy(use: RuleUse): Strategy {
  const { core } = use.flags;
  let expected: ReturnType<typeof fixedHead> = null;
  return (rewriter, site) => {
    const { sigma } = rewriter;
    const { env } = site;
    const term = view(sigma, site.term);
    if (term.kind === 'Evar' || use.counter?.done) return 'failed';
    if (expected && (fixedHead(env, core, term) ?? expected) !== expected) return 'failed';
    const before = sigma.snapshot();
    const rule = use.rule(env);
    expected = fixedHead(env, core, view(sigma, use.leftToRight ? rule.left : rule.right));
    const result = applyRule(rewriter, { ...site, term }, rule, use);
    if (!isStep(result)) sigma.restore(before);
    return result;
  };
}

function applyRule(
  rewriter: Rewriter,
  site: Site,
  rule: Rule,
  { leftToRight, flags, counter, complete }: RuleUse,
): Result {
  const { sigma } = rewriter;
  const { env, term } = site;
  const matched = (): Step | null => {
    complete?.(env, rule);
    const [from, to, relation, proof] = [rule.left, rule.right, rule.relation, rule.proof].map((part) =>
      expandEvars(sigma, part),
    );
    if (!convert(env, sigma, typeOf(env, sigma, to), typeOf(env, sigma, from), 'leq')) return null;
    const step = { carrier: rewriter.typeOf(env, term), from, to, proof: { relation, term: proof } };
    return leftToRight ? step : reverse(rewriter, env, rule, step);
  };
  const step = tryTacticUnify(env, sigma, 'eq', leftToRight ? rule.left : rule.right, term, flags) ?? attempt(matched);
  const selected = step && !(step instanceof CoqError) && (counter?.next() ?? true) ? step : null;
  if (selected && !equalTerms(sigma, term, selected.to)) return rewriter.fit(site, selected);
  return selected ? 'unchanged' : 'failed';
}
