/** The ways in which the rules of `match` and `match goal` apply, in the order in which Ltac tries them. */
import { anomaly, userError } from '../../base/errors';
import { checkInterrupt } from '../../base/interrupt';
import { ANONYMOUS, type Ident } from '../../base/names';
import { isConvertible } from '../../elaborate/conversion';
import type { TermPattern } from '../../elaborate/pattern';
import { matchPattern, matchSubterms, type BoundTerm, type PatternMatch } from '../../elaborate/pattern-match';
import type { NamedDecl } from '../../kernel/context';
import { mkVar, type Term } from '../../kernel/term';
import type { Evaluation } from './argument';
import type { MatchPattern, MatchRule } from './code';
import { mayMatch, mayMatchInside } from './prefilter';
import { closePattern } from './terms';
import { bindVariable, nameValue, termValue, type Value, type Variables } from './values';

/** What the patterns of a rule have bound so far, newest first. */
type Found = {
  readonly match: PatternMatch;
  readonly name: Ident;
  readonly value: Value | null;
  readonly older: Found;
} | null;

interface Occurrence {
  readonly match: PatternMatch;
  readonly context: Value | null;
}

const NOTHING: PatternMatch = { terms: new Map(), binderNames: new Map() };
const NO_MATCH: Iterator<Variables> = [].values();
const NO_OCCURRENCE: readonly Occurrence[] = [];

function isPossible({ context, resolved }: MatchPattern, term: Term): boolean {
  return !resolved || (context === null ? mayMatch : mayMatchInside)(resolved, term);
}

class RuleMatcher {
  private closed: Map<MatchPattern, TermPattern> | null = null;

  constructor(
    private readonly rule: MatchRule,
    private readonly at: Evaluation,
  ) {}

  private patternOf(pattern: MatchPattern): TermPattern {
    const resolved = pattern.resolved ?? anomaly('an unresolved pattern is run');
    if (!pattern.isOpen) return resolved;
    let closed = this.closed?.get(pattern);
    if (!closed) (this.closed ??= new Map()).set(pattern, (closed = closePattern(resolved, this.at)));
    return closed;
  }

  private *subtermOccurrences(pattern: MatchPattern, term: Term): Generator<Occurrence> {
    for (const match of matchSubterms(this.at.env, this.at.sigma, this.patternOf(pattern), term))
      yield { match, context: { kind: 'context', context: () => match.context() } };
  }

  private occurrences(pattern: MatchPattern, term: Term): Iterable<Occurrence> {
    if (!isPossible(pattern, term)) return NO_OCCURRENCE;
    if (pattern.context !== null) return this.subtermOccurrences(pattern, term);
    const match = matchPattern(this.at.env, this.at.sigma, this.patternOf(pattern), term, true);
    return match ? [{ match, context: null }] : NO_OCCURRENCE;
  }

  /** A variable that two patterns bind must stand for convertible terms. */
  private agrees(match: PatternMatch, found: Found): boolean {
    for (const [id, bound] of match.terms)
      for (let cell = found; cell; cell = cell.older) {
        const earlier = cell.match.terms.get(id);
        if (!earlier) continue;
        if (!this.sameBinding(earlier, bound)) return false;
        break;
      }
    return true;
  }

  private sameBinding(a: BoundTerm, b: BoundTerm): boolean {
    if (a.binders.length !== b.binders.length || a.binders.some((id, i) => id !== b.binders[i])) return false;
    const env = a.binders.reduce(
      (inner, name) => inner.pushAssumption({ name, relevant: true }, mkVar(name)),
      this.at.env,
    );
    return a.term === b.term || isConvertible(env, this.at.sigma, a.term, b.term);
  }

  private extend(pattern: MatchPattern, { match, context }: Occurrence, older: Found): Found | false {
    return this.agrees(match, older) && { match, name: pattern.context ?? ANONYMOUS, value: context, older };
  }

  *matches(subject: Term, hypotheses: readonly NamedDecl[]): Generator<Variables> {
    const { pattern } = this.rule;
    if (!pattern) yield this.at.frame.variables;
    else
      for (const occurrence of this.occurrences(pattern, subject)) {
        const found = this.extend(pattern, occurrence, null);
        if (found !== false) yield* this.hypothesisMatches(this.rule.hypotheses.length - 1, hypotheses, [], found);
      }
  }

  /** The last pattern is matched first, and each hypothesis serves one pattern only. */
  private *hypothesisMatches(
    index: number,
    hypotheses: readonly NamedDecl[],
    taken: readonly NamedDecl[],
    found: Found,
  ): Generator<Variables> {
    if (index < 0) {
      yield this.variablesOf(found);
      return;
    }
    const { name, body, type } = this.rule.hypotheses[index];
    for (const hypothesis of hypotheses) {
      checkInterrupt();
      if (taken.includes(hypothesis) || (body && !hypothesis.value)) continue;
      for (const inBody of body ? this.occurrences(body, hypothesis.value!) : [null]) {
        const withBody = body ? this.extend(body, inBody!, found) : found;
        if (withBody === false) continue;
        for (const inType of this.occurrences(type, hypothesis.type)) {
          const older = this.extend(type, inType, withBody);
          if (older === false) continue;
          const named = { match: NOTHING, name, value: termValue(mkVar(hypothesis.id)), older };
          yield* this.hypothesisMatches(index - 1, hypotheses, [...taken, hypothesis], named);
        }
      }
    }
  }

  private variablesOf(found: Found): Variables {
    const { frame } = this.at;
    let { variables } = frame;
    // The names of a pattern's binders hide nothing.
    for (let cell = found; cell; cell = cell.older)
      for (const [id, actual] of cell.match.binderNames)
        if (!frame.get(id)) variables = bindVariable(variables, id, nameValue(actual));
    for (let cell = found; cell; cell = cell.older)
      if (cell.value) variables = bindVariable(variables, cell.name, cell.value);
    for (let cell = found; cell; cell = cell.older)
      for (const [id, { term, binders }] of cell.match.terms)
        variables = bindVariable(variables, id, termValue(term, binders));
    return variables;
  }
}

/** The variables for the rule's body, for each way in which it matches. `hypotheses` are tried in their order. */
export function ruleMatches(
  rule: MatchRule,
  at: Evaluation,
  subject: Term,
  hypotheses: readonly NamedDecl[],
): Iterator<Variables> {
  rule.hypotheses.forEach(({ name }, i) => {
    if (name !== ANONYMOUS && i > 0 && rule.hypotheses.findIndex((other) => other.name === name) < i)
      userError(`Hypothesis pattern-matching variable ${name} used twice in the same pattern.`);
  });
  const isWorthTrying =
    (!rule.pattern || isPossible(rule.pattern, subject)) &&
    rule.hypotheses.every(({ type }) => hypotheses.some((hypothesis) => isPossible(type, hypothesis.type)));
  if (!isWorthTrying) return NO_MATCH;
  return new RuleMatcher(rule, at).matches(subject, hypotheses);
}
