/** What holds along each path through a tree of cases, and terms that follow the tree by case analysis. */
import { anomaly } from '../../base/errors';
import type { Ident } from '../../base/names';
import { PMap } from '../../base/pmap';
import { convert, isConvertible } from '../../elaborate/conversion';
import { libTerm } from '../../elaborate/fresh';
import { findInductive } from '../../elaborate/inductive-types';
import { typeOf } from '../../elaborate/retyping';
import { SchemeBuilder } from '../../elaborate/schemes/case';
import { productOver, argumentsOf, functionOver, type Local } from '../../elaborate/schemes/locals';
import type { Judgment } from '../../elaborate/terms';
import { normalBetaIotaZeta } from '../../elaborate/whnf';
import { mapDecl, mkArrow } from '../../kernel/context';

import { caseInfo } from '../../kernel/inductive';
import { replaceVar, replaceVars, subst1 } from '../../kernel/substitution';
import {
  ANONYMOUS_BINDER,
  argsOf,
  headOf,
  mkApp,
  mkCase,
  mkLambda,
  mkRel,
  type Term,
  type VarTerm,
} from '../../kernel/term';
import { mapWithDepth, occursVar, sameTermIgnoringUniverses } from '../../kernel/traversal';
import { Session } from '../../state/session';
import { termOfPattern, variablesOfPattern, type Cases, type Clause, type Pattern } from './cases';

/** `left = right`. */
export interface Equation {
  readonly left: Term;
  readonly right: Term;
  readonly proof: Term;
}

/** The hypotheses on the way to a point of the tree. Their variables are those of the tree. */
export interface Path {
  readonly hypotheses: readonly Local[];
  /** Those among them that say what a scrutinee is, and that no earlier clause applies. */
  readonly equations: readonly Equation[];
  readonly guards: readonly Local[];
  /** The equations on variables, which turn the arguments into patterns. */
  readonly refinements: readonly (Equation & { readonly left: { readonly id: Ident } })[];
}

export const EMPTY_PATH: Path = { hypotheses: [], equations: [], guards: [], refinements: [] };

export const extended = (path: Path, ...hypotheses: Local[]): Path => ({
  ...path,
  hypotheses: [...path.hypotheses, ...hypotheses],
});

/** The term with the matched variables replaced by their patterns. */
export const refined = (term: Term, refinements: Path['refinements']): Term =>
  refinements.reduce((result, { left, right }) => replaceVar(left.id, right, result), term);

/** A point of a proof that follows the tree. */
export interface Point {
  /** What each variable of the tree, and each hypothesis of the path, is here. */
  readonly values: PMap<Ident, Term>;
  /** The outcomes of the case analyses so far: a constructor applied to variables, for each. */
  readonly facts: readonly Equation[];
}

export const START: Point = { values: PMap.empty(), facts: [] };
export const valueAt = (point: Point, term: Term): Term => replaceVars(point.values, term);
export const assigning = (point: Point, local: Local, value: Term): Point => ({
  ...point,
  values: point.values.set(local.variable.id, value),
});

type Split = { readonly kind: 'split'; readonly term: Term };

export class CaseBuilder extends SchemeBuilder {
  private readonly clauseHypotheses = new Map<Clause, { equations: Local[]; guard: Local | null }>();

  /** Goes on with what the session has declared since, and with the levels that this has made global. */
  catchUp(session: Session): void {
    this.env = this.env.withGlobalsOf(session.env).withTables(session.tables);
    this.sigma.universes = this.sigma.universes.rebasedOn(session.env);
  }

  lib(key: string, ...args: Term[]): Term {
    return libTerm(this.env, this.sigma, key, ...args);
  }

  typeOf(term: Term): Term {
    return typeOf(this.env, this.sigma, term);
  }

  equality(left: Term, right: Term): Term {
    return this.lib('core.eq.type', this.typeOf(left), left, right);
  }

  reflexivity(term: Term): Term {
    return this.lib('core.eq.refl', this.typeOf(term), term);
  }

  simplified(term: Term): Term {
    return normalBetaIotaZeta(this.env, this.sigma, term);
  }

  /** Case analysis on a term. `motive` is given the term's stand-in, and `branch` each constructor's application. */
  analyse(term: Term, motive: (subject: Term) => Term, branch: (applied: Term, index: number) => Term): Term {
    const family =
      findInductive(this.env, this.sigma, this.typeOf(term)) ?? anomaly('case analysis on a non-inductive');
    const subject = this.subject(family);
    const branches = this.env.inductive(family.inductive).constructors.map((_, i) => {
      const { args, applied } = this.alternative(family, i);
      return functionOver(this.named(args), branch(applied, i));
    });
    return mkCase(
      caseInfo(this.env, family.inductive),
      functionOver(this.binders(subject), motive(subject.term.variable)),
      term,
      branches,
    );
  }

  /** From a proof of `statement(left)`, one of `statement(right)`. */
  forward({ left, proof: equation }: Equation, statement: (term: Term) => Term, proof: Term): Term {
    const family = findInductive(this.env, this.sigma, this.equality(left, left))!;
    const { indices, term } = this.subject(family);
    const motive = functionOver([...indices, term], statement(indices[0].variable));
    return mkCase(caseInfo(this.env, family.inductive), motive, equation, [proof]);
  }

  /** From a proof of `statement(right)`, one of `statement(left)`. */
  backward(equation: Equation, statement: (term: Term) => Term, proof: Term): Term {
    const wanted = statement(equation.left);
    const identity = this.assume('H', wanted);
    const carried = this.forward(
      equation,
      (term) => mkArrow(statement(term), wanted),
      functionOver([identity], identity.variable),
    );
    return mkApp(carried, [proof]);
  }

  /** From a proof of `refined(statement)`, one of the statement itself. */
  unrefined(point: Point, { refinements }: Path, statement: (shape: (term: Term) => Term) => Term, proof: Term): Term {
    return refinements.reduceRight((inner, { left, right, proof: equation }, i) => {
      const shaped = (hole: Term) =>
        statement((term) => replaceVar(left.id, hole, refined(term, refinements.slice(0, i))));
      const [l, r, p] = [left, right, equation].map((term) => valueAt(point, term));
      return this.backward({ left: l, right: r, proof: p }, (hole) => valueAt(point, shaped(hole)), inner);
    }, proof);
  }

  /** The path into a clause. A clause always gets the same hypotheses. */
  entering(path: Path, scrutinees: readonly Term[], clause: Clause, equationName: Ident): Path {
    let known = this.clauseHypotheses.get(clause);
    if (!known) {
      const equations = clause.patterns.map((pattern, i) =>
        this.assume('e', this.equality(scrutinees[i], termOfPattern(pattern))),
      );
      this.clauseHypotheses.set(clause, (known = { equations, guard: clause.guard && this.assume('y', clause.guard) }));
    }
    const hypotheses = [...path.hypotheses];
    const [equations, refinements] = [[...path.equations], [...path.refinements]];
    clause.patterns.forEach((pattern, i) => {
      const [left, equation] = [scrutinees[i], known.equations[i]];
      hypotheses.push(...variablesOfPattern(pattern), {
        ...equation,
        binder: { ...equation.binder, name: equationName },
      });
      const stated = { right: termOfPattern(pattern), proof: equation.variable };
      equations.push({ left, ...stated });
      if (left.kind === 'Var') refinements.push({ left, ...stated });
    });
    const guards = known.guard ? [known.guard] : [];
    return { hypotheses: [...hypotheses, ...guards], equations, guards: [...path.guards, ...guards], refinements };
  }

  private factAbout({ facts }: Point, term: Term): Equation | undefined {
    const simple = this.simplified(term);
    if (headOf(simple).kind === 'Construct') return { left: term, right: simple, proof: this.reflexivity(term) };
    return facts.find(({ left }) => sameTermIgnoringUniverses(this.simplified(left), simple));
  }

  private fieldsOf({ right }: Equation): { index: number; args: readonly Term[]; head: Term } {
    const head = headOf(right);
    if (head.kind !== 'Construct') return anomaly('a fact without a constructor');
    const { paramCount } = this.env.block(head.ref.inductive.block);
    return {
      index: head.ref.index,
      args: argsOf(right).slice(paramCount),
      head: mkApp(head, argsOf(right).slice(0, paramCount)),
    };
  }

  /** Whether the terms match the patterns, or else which term has to be analysed to know. */
  private fits(point: Point, patterns: readonly Pattern[], terms: readonly Term[]): boolean | Split {
    const outcomes = patterns.map((pattern, i): boolean | Split => {
      if (pattern.kind === 'variable') return true;
      const fact = this.factAbout(point, terms[i]);
      if (!fact) return { kind: 'split', term: terms[i] };
      const { index, args } = this.fieldsOf(fact);
      return index === pattern.index && this.fits(point, pattern.args, args);
    });
    return outcomes.includes(false) ? false : (outcomes.find((outcome) => outcome !== true) ?? true);
  }

  /** Gives the pattern's variables their values, and proves that the term is equal to it. */
  private matched(point: Point, pattern: Pattern, term: Term): { point: Point; equation: Equation } {
    if (pattern.kind === 'variable')
      return {
        point: assigning(point, pattern.local, term),
        equation: { left: term, right: term, proof: this.reflexivity(term) },
      };
    const fact = this.factAbout(point, term)!;
    const { head, args: fields } = this.fieldsOf(fact);
    const args = fields.slice();
    let { proof } = fact;
    pattern.args.forEach((inner, i) => {
      const part = this.matched(point, inner, args[i]);
      point = part.point;
      if (inner.kind === 'variable') return;
      const statement = (hole: Term) =>
        this.equality(
          term,
          mkApp(
            head,
            args.map((arg, k) => (k === i ? hole : arg)),
          ),
        );
      proof = this.forward(part.equation, statement, proof);
      args[i] = part.equation.right;
    });
    return { point, equation: { left: term, right: mkApp(head, args), proof } };
  }

  /** Analyses a term, remembering the outcome as an equation. */
  splitting(point: Point, term: Term, goal: Term, proceed: (point: Point, index: number) => Term): Term {
    const analysis = this.analyse(
      term,
      (subject) => mkArrow(this.equality(term, subject), goal),
      (right, index) => {
        const equation = this.assume('e', this.equality(term, right));
        const facts = [...point.facts, { left: term, right, proof: equation.variable }];
        return functionOver([equation], proceed({ ...point, facts }, index));
      },
    );
    return mkApp(analysis, [this.reflexivity(term)]);
  }

  /** Analyses the scrutinees until a clause is known to apply, and proceeds with its hypotheses proved. */
  selecting(
    point: Point,
    node: Cases & { kind: 'match' },
    goal: Term,
    proceed: (point: Point, clause: Clause) => Term,
  ): Term {
    const terms = node.scrutinees.map((term) => valueAt(point, term));
    const split = (term: Term) =>
      this.splitting(point, term, goal, (inner) => this.selecting(inner, node, goal, proceed));
    for (const clause of node.clauses) {
      const outcome = this.fits(point, clause.patterns, terms);
      if (outcome === false) continue;
      if (outcome !== true) return split(outcome.term);
      const { equations, guard } = this.clauseHypotheses.get(clause)!;
      let inner = point;
      clause.patterns.forEach((pattern, i) => {
        const found = this.matched(inner, pattern, terms[i]);
        inner = assigning(found.point, equations[i], found.equation.proof);
      });
      if (!guard) return proceed(inner, clause);
      const proposition = valueAt(inner, guard.type);
      return this.deciding(inner, proposition, goal, (decided) =>
        proceed(
          assigning(
            decided,
            guard,
            this.byFacts(decided, proposition, (term) => term, {
              term: this.lib('core.True.I'),
              type: this.lib('core.True.type'),
            }),
          ),
          clause,
        ),
      );
    }
    return node.clauses.length === 0 ? split(terms[0]) : anomaly('no clause applies');
  }

  /** Puts `Rel 1` for the first scrutinee, outside binders, that is known. */
  private firstKnown(point: Point, whole: Term): { fact: Equation; around: Term } | null {
    let fact: Equation | undefined;
    const visit = (term: Term, depth: number): Term => {
      if (fact || depth > 0) return term;
      if (term.kind !== 'Case') return mapWithDepth(term, depth, visit);
      let scrutinee = visit(term.scrutinee, 0);
      if (!fact) {
        fact =
          this.factAbout(point, scrutinee) ??
          point.facts.find(({ left }) => isConvertible(this.env, this.sigma, left, scrutinee));
        if (fact) scrutinee = mkRel(1);
      }
      return fact ? mkCase(term.info, term.motive, scrutinee, term.branches) : term;
    };
    const around = visit(whole, 0);
    return fact ? { fact, around } : null;
  }

  /** A scrutinee, outside binders, on which the term is still stuck once the facts are used. */
  private firstUnknown(point: Point, whole: Term): Term | null {
    const simple = this.simplified(whole);
    const known = this.firstKnown(point, simple);
    if (known) return this.firstUnknown(point, subst1(known.fact.right, known.around));
    const stuck = (term: Term): Term | null => {
      if (term.kind === 'Case') return stuck(term.scrutinee) ?? term.scrutinee;
      return term.kind === 'App'
        ? [term.head, ...term.args].reduce<Term | null>((found, part) => found ?? stuck(part), null)
        : null;
    };
    return stuck(simple);
  }

  /** Analyses more until all the matches of the term are decided: compiled ones may look further than their clauses. */
  deciding(point: Point, term: Term, goal: Term, proceed: (point: Point) => Term): Term {
    const stuck = this.firstUnknown(point, term);
    return stuck
      ? this.splitting(point, stuck, goal, (inner) => this.deciding(inner, term, goal, proceed))
      : proceed(point);
  }

  /** A proof of `wanted` from that of a statement which differs by what the facts say of variables; null if it differs more. */
  adapted(facts: readonly Equation[], given: Judgment, wanted: Term): Term | null {
    if (convert(this.env, this.sigma, given.type, wanted, 'leq')) return given.term;
    const mentioned = (term: Term): term is VarTerm =>
      term.kind === 'Var' && (occursVar(term.id, given.type) || occursVar(term.id, wanted));
    for (const fact of facts) {
      // A variable that is a whole pattern is only a name for the scrutinee.
      const equation = fact.right.kind === 'Var' ? this.flipped(fact) : fact;
      const { left, right } = equation;
      if (!mentioned(left)) continue;
      const [from, to] = [given.type, wanted].map((statement) => (hole: Term) => replaceVar(left.id, hole, statement));
      const rest = this.adapted(
        facts.filter((other) => other !== fact),
        { term: this.forward(equation, from, given.term), type: from(right) },
        to(right),
      );
      return rest && this.backward(equation, to, rest);
    }
    return null;
  }

  private flipped(equation: Equation): Equation {
    const { left, right } = equation;
    return {
      left: right,
      right: left,
      proof: this.forward(equation, (term) => this.equality(term, left), this.reflexivity(left)),
    };
  }

  /** A proof of the goal, if the facts make the hypothesis false. */
  refuting(point: Point, { term, type }: Judgment, goal: Term): Term | null {
    const simple = this.simplified(type);
    const known = this.firstKnown(point, simple);
    if (known) {
      const statement = (hole: Term) => subst1(hole, known.around);
      return this.refuting(
        point,
        { term: this.forward(known.fact, statement, term), type: statement(known.fact.right) },
        goal,
      );
    }
    const family = findInductive(this.env, this.sigma, simple);
    if (!family || this.env.inductive(family.inductive).constructors.length > 0) return null;
    return mkCase(caseInfo(this.env, family.inductive), mkLambda(ANONYMOUS_BINDER, simple, goal), term, []);
  }

  /** Proves `statement(term)`, given a proof for what is left of the term once the facts have decided its matches. */
  byFacts(point: Point, term: Term, statement: (term: Term) => Term, proof: Judgment): Term {
    const simple = this.simplified(term);
    const known = this.firstKnown(point, simple);
    if (!known) return this.adapted(point.facts, proof, statement(simple)) ?? proof.term;
    const inner = this.byFacts(point, subst1(known.fact.right, known.around), statement, proof);
    return this.backward(known.fact, (hole) => statement(subst1(hole, known.around)), inner);
  }
}

/** A product over hypotheses in which, as in the conclusion, variables that they do not bind are replaced. */
export function productReplacing(
  values: ReadonlyMap<Ident, Term>,
  hypotheses: readonly Local[],
  conclusion: Term,
): Term {
  const replace = (term: Term) => replaceVars(values, term);
  return productOver(
    hypotheses.map((local) => mapDecl(local, replace)),
    replace(conclusion),
  );
}

/** What a lemma over the hypotheses of the path is applied to, at this point. */
export const argumentsAt = (point: Point, { hypotheses }: Path): Term[] =>
  argumentsOf(hypotheses).map((term) => valueAt(point, term));
