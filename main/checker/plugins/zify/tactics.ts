/**
 * The steps of `zify`. Each makes its new goal at once, and gives the new hypotheses their proofs in the instance of
 * that goal, so that a proof keeps only those that it uses. Those about section variables stay in any case: as in Coq, the
 * lemma then depends on these variables, and scripts give them after the section.
 */
import { reversed } from '../../base/arrays';
import type { Ident } from '../../base/names';
import { freshIdentInGoal } from '../../elaborate/naming';
import { varsOf } from '../../elaborate/terms';
import { NamedContext, mkArrow, namedDecl, type NamedDecl } from '../../kernel/context';
import { betaApply, replaceVars } from '../../kernel/substitution';
import { ANONYMOUS_BINDER, argsOf, mkApp, mkCast, mkEvar, mkLetIn, mkVar, type Term } from '../../kernel/term';
import { mapTerm, occursVar } from '../../kernel/traversal';
import { onGoal, type Goal } from '../../proof/goal';
import { sequence } from '../../proof/tactic';
import { clearBody } from '../../tactics/clear';
import { closureAt } from '../ltac/arguments/basic';
import { defineNamedTactic, defineTactic } from '../ltac/define';
import { callValue } from '../ltac/interpreter';
import { termValue } from '../ltac/values';
import { TermTable } from '../term-table';
import { Translator } from './translate';

class GoalBuilder {
  private readonly decls: NamedDecl[] = [];
  private readonly proofs: Term[] = [];
  private readonly names: Set<Ident>;
  private readonly statements = new TermTable<Term>();
  private readonly held: { readonly statement: Term; readonly proof: Term }[] = [];
  private isChanged = false;

  constructor(
    private readonly goal: Goal,
    kept: readonly NamedDecl[] = goal.hypotheses,
  ) {
    this.names = new Set(goal.context.decls.map(({ id }) => id));
    for (const decl of kept) this.keep(decl, mkVar(decl.id));
  }

  keep(decl: NamedDecl, proof: Term): void {
    this.decls.push(decl);
    this.proofs.push(proof);
    this.statements.ensure(decl.type, () => proof);
  }

  proofOf(statement: Term): Term | undefined {
    return this.statements.get(statement);
  }

  add(id: Ident, statement: Term, proof: Term): void {
    this.names.add(id);
    this.keep(namedDecl(id, statement), proof);
    this.hold(statement, proof);
    this.isChanged = true;
  }

  hold(statement: Term, proof: Term): void {
    const { goal } = this;
    if (goal.sectionContext.length > 0 && [...varsOf(goal.sigma, proof)].some((used) => goal.isSectionVariable(used)))
      this.held.push({ statement, proof });
  }

  /** Does nothing if a hypothesis already says so. */
  addNew(stem: Ident, statement: Term, proof: Term): void {
    if (!this.proofOf(statement)) this.add(freshIdentInGoal(this.goal.env, stem, this.names), statement, proof);
  }

  finish(conclusion?: Term, justify = (proof: Term) => proof): Goal {
    if (!this.isChanged && !conclusion) return this.goal;
    const next = this.goal.subgoal(conclusion ?? this.goal.conclusion, NamedContext.of(this.decls));
    const whole = this.held.reduceRight(
      (rest, { statement, proof }) => mkLetIn(ANONYMOUS_BINDER, proof, statement, rest),
      justify(mkEvar(next.id, this.proofs)),
    );
    this.goal.solve(whole, next);
    return next;
  }
}

function translateGoal(goal: Goal): Goal {
  const { env, sigma, hypotheses, conclusion } = goal;
  const translator = new Translator(env, sigma);
  const translated = translator.proposition(conclusion);
  const changed = hypotheses
    .map((decl) => ({ decl, ...translator.proposition(decl.type) }))
    .filter(({ decl, target }) => target !== decl.type);
  const mentioned = new Set<Ident>();
  if (changed.length > 0)
    for (const term of [conclusion, ...hypotheses.flatMap(({ type, value }) => (value ? [type, value] : [type]))])
      varsOf(sigma, term, mentioned);
  const replaced = new Set(
    changed.map(({ decl }) => decl).filter(({ id }) => !mentioned.has(id) && !goal.isSectionVariable(id)),
  );
  const builder = new GoalBuilder(
    goal,
    hypotheses.filter((decl) => !replaced.has(decl)),
  );
  for (const { decl, target, proof } of changed) {
    const evidence = proof
      ? translator.lemma('rew_iff', decl.type, target, proof, mkVar(decl.id))
      : mkCast(mkVar(decl.id), 'default', target);
    if (replaced.has(decl)) builder.add(decl.id, target, evidence);
    else builder.addNew(decl.id, target, evidence);
  }
  for (const [leaf, { inject, range, inRange }] of translator.leaves.entries)
    builder.addNew('cstr', betaApply(range, [betaApply(inject, [leaf])]), mkApp(inRange, [leaf]));
  const { target, proof } = translated;
  if (target === conclusion) return builder.finish();
  return builder.finish(target, (rest) =>
    proof ? translator.lemma('rew_iff_rev', conclusion, target, proof, rest) : mkCast(rest, 'default', target),
  );
}

/** Changes the applications that are under no binder, each after its arguments, from right to left. */
function mapApplications(term: Term, change: (application: Term) => Term): Term {
  if (term.kind === 'Prod' && term.body.loose === 0) return mapTerm(term, (part) => mapApplications(part, change));
  if (term.kind !== 'App') return term;
  const args = reversed(reversed(term.args).map((arg) => mapApplications(arg, change)));
  return change(args.every((arg, i) => arg === term.args[i]) ? term : mkApp(term.head, args));
}

function applicationsIn(goal: Goal): Term[] {
  const found: Term[] = [];
  for (const term of [goal.conclusion, ...goal.hypotheses.map(({ type }) => type)])
    mapApplications(term, (application) => (found.push(application), application));
  return found;
}

/** Replaces each use of an operation that has a specification by a variable. Scripts go on with `subst` on these. */
function addSpecifications(goal: Goal): Goal {
  const translator = new Translator(goal.env, goal.sigma);
  const originals = new Map<Ident, Term>();
  const specified = new TermTable<{ variable: NamedDecl; fact: NamedDecl; proof: Term }>();
  let subscript = Math.max(-1, ...goal.context.decls.map(({ id }) => Number(/\d{1,9}$/.exec(id)?.[0] ?? -1)));
  const abstract = (term: Term): Term => {
    for (const instance of translator.instances(term)) {
      if (instance.kind !== 'specification' || !translator.applies(instance.subject, instance.arity, term)) continue;
      const { variable } = specified.ensure(term, () => {
        const [id, args] = [`z${++subscript}`, argsOf(term).slice(-instance.arity)];
        originals.set(id, replaceVars(originals, term));
        return {
          variable: namedDecl(id, goal.typeOf(originals.get(id)!)),
          fact: namedDecl(`H${subscript}`, betaApply(instance.predicate, [...args, mkVar(id)])),
          proof: replaceVars(originals, mkApp(instance.proof, args)),
        };
      });
      return mkVar(variable.id);
    }
    return term;
  };
  const conclusion = mapApplications(goal.conclusion, abstract);
  const hypotheses = reversed(
    reversed(goal.hypotheses).map((decl) =>
      decl.value ? decl : { ...decl, type: mapApplications(decl.type, abstract) },
    ),
  );
  if (originals.size === 0) return goal;
  const builder = new GoalBuilder(goal, []);
  const waiting = new Set(specified.entries.map(([, { variable }]) => variable));
  const declareIf = (isNeeded: (id: Ident) => boolean) => {
    for (const variable of waiting)
      if (isNeeded(variable.id) && waiting.delete(variable)) builder.keep(variable, originals.get(variable.id)!);
  };
  for (const decl of hypotheses) {
    declareIf((id) => occursVar(id, decl.type));
    builder.keep(decl, mkVar(decl.id));
  }
  declareIf(() => true);
  for (const [, { fact, proof }] of specified.entries) {
    builder.keep(fact, proof);
    builder.hold(replaceVars(originals, fact.type), proof);
  }
  return builder.finish(conclusion);
}

function saturate(goal: Goal): Goal {
  const [translator, builder] = [new Translator(goal.env, goal.sigma), new GoalBuilder(goal)];
  for (const term of applicationsIn(goal))
    for (const instance of translator.instances(term)) {
      if (instance.kind !== 'saturation' || !translator.applies(instance.subject, 2, term)) continue;
      const args = argsOf(term).slice(-2);
      const premises = instance.premises.map((premise, i) => betaApply(premise, [args[i]]));
      let proof = mkApp(instance.proof, args);
      while (premises.length > 0) {
        const known = translator.library.is(premises[0], 'ZifyClasses.True')
          ? translator.lemma('I')
          : builder.proofOf(premises[0]);
        if (!known) break;
        proof = mkApp(proof, [known]);
        premises.shift();
      }
      builder.addNew(
        '__sat',
        premises.reduceRight((rest, premise) => mkArrow(premise, rest), betaApply(instance.predicate, [term])),
        proof,
      );
    }
  return builder.finish();
}

function numericDefinitions(goal: Goal, translator: Translator) {
  return goal.hypotheses.flatMap(({ id, type, value }) =>
    value && translator.injectionOf(type) ? [{ id, type, value }] : [],
  );
}

function stateDefinitions(goal: Goal): Goal {
  const translator = new Translator(goal.env, goal.sigma);
  const definitions = numericDefinitions(goal, translator);
  if (definitions.length === 0) return goal;
  const builder = new GoalBuilder(goal);
  for (const { id, type, value } of definitions)
    builder.addNew(
      `heq_${id}`,
      translator.lemma('eq', type, mkVar(id), value),
      translator.lemma('eq_refl', type, mkVar(id)),
    );
  return definitions.reduce((next, { id }) => next.orUnchanged(() => clearBody(next, [id])), builder.finish());
}

const ZIFY = { plugin: 'zify' };

defineNamedTactic('zify_op', [], () => onGoal(translateGoal), ZIFY);
defineNamedTactic('zify_iter_specs', [], () => onGoal(addSpecifications), ZIFY);
defineNamedTactic('zify_saturate', [], () => onGoal(saturate), ZIFY);
defineNamedTactic('zify_elim_let', [], () => onGoal(stateDefinitions), ZIFY);

defineTactic(
  ['zify_iter_let', closureAt(5)],
  (action, { goal, frame }) => {
    const definitions = numericDefinitions(goal, new Translator(goal.env, goal.sigma));
    return sequence(
      ...definitions.map(({ id, value, type }) =>
        callValue(
          action,
          [mkVar(id), value, type].map((term) => termValue(term)),
          frame,
        ),
      ),
    );
  },
  ZIFY,
);
