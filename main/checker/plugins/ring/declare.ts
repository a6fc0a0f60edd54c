/** `Add Ring` and `Add Field`. The library's own tactics assemble the correctness lemmas, which are then declared. */
import { CoqError, anomaly, userError } from '../../base/errors';
import { ANONYMOUS, type Ident } from '../../base/names';
import { declareConstant, definitionEntry } from '../../commands/declare';
import { EvarMap } from '../../elaborate/evar-map';
import { typeOf } from '../../elaborate/retyping';
import { normalize } from '../../elaborate/terms';
import { inferType } from '../../elaborate/typing';
import { ANY_UNIVERSES } from '../../elaborate/universe-declaration';
import { argsOf, mkApp, mkConst, mkProp, type Term } from '../../kernel/term';
import { ProofState, run } from '../../proof/tactic';
import { qualidOf } from '../../state/nametab';
import type { Session } from '../../state/session';
import type { Expr } from '../../syntax/expr';
import { globApp, globHole, globRef, globVar } from '../../syntax/glob';
import { ident } from '../../syntax/grammar/basic';
import { defineCommand } from '../../syntax/grammar/commands';
import { constr } from '../../syntax/grammar/terms';
import { resolveGlobal } from '../../syntax/references';
import { LibraryTerms } from '../library-terms';
import type { Evaluation } from '../ltac/argument';
import { IDTAC, type Code } from '../ltac/code';
import { apply, evaluate } from '../ltac/interpreter';
import { bindOutcome } from '../ltac/per-goal';
import { tacticNames } from '../ltac/registry';
import { resolve } from '../ltac/resolve';
import { Scope } from '../ltac/scope';
import { COMPLETE, elaborateGlob, evaluateTerm } from '../ltac/terms';
import { Frame, closureOf, termValue } from '../ltac/values';
import { ringOptions, type Recognizer, type RingOptions } from './options';
import { fieldObject, hypothesisRecord, ringObject } from './structures';
import { recognizerOf } from './closed-terms';

const RING = 'Coq.setoid_ring';

/** The parameters of a theory that its declaration needs. A semiring has no opposite. */
interface Signature {
  readonly carrier: Term;
  readonly add: Term;
  readonly multiply: Term;
  readonly opposite: Term | null;
  readonly equality: Term;
}

class Declaration {
  private readonly sigma: EvarMap;
  private readonly library: LibraryTerms;

  constructor(
    private readonly session: Session,
    private readonly name: Ident,
    private readonly options: RingOptions,
  ) {
    this.sigma = EvarMap.fromEnv(session.env);
    this.library = new LibraryTerms(session);
  }

  private at(frame = Frame.top): Evaluation {
    return { frame, env: this.session.env, sigma: this.sigma, goal: null };
  }

  term(expr: Expr): Term {
    return evaluateTerm({ expr }, this.at(), COMPLETE);
  }

  /** A global applied to arguments, of which the nulls are inferred, by class search too. */
  private infer(global: string, ...args: (Term | null)[]): Term {
    const frame = args.reduce((older, arg, i) => (arg ? older.with(`x${i}`, termValue(arg)) : older), Frame.top);
    const head = globRef(resolveGlobal(this.session, qualidOf(global)));
    return elaborateGlob(
      globApp(
        head,
        args.map((arg, i) => (arg ? globVar(`x${i}`) : globHole())),
      ),
      this.at(frame),
      COMPLETE,
    );
  }

  /** Which of the named records the proof is an instance of, and its parameters. */
  private readTheory<K extends string>(proof: Term, module: string, kinds: readonly K[], what: string) {
    const type = normalize(this.sigma, typeOf(this.session.env, this.sigma, proof));
    const params = argsOf(type);
    const kind =
      kinds.find((one) => this.library.is(type, `${RING}.${module}.${one}_theory`, params.length)) ??
      userError(`bad ${what} structure`);
    const [carrier, , , add, multiply] = params;
    const signature: Signature = {
      carrier,
      add,
      multiply,
      opposite: kind.startsWith('semi') ? null : params[6],
      equality: params[params.length - 1],
    };
    return { kind, params, signature };
  }

  private isLeibniz({ equality }: Signature): boolean {
    return this.library.is(equality, 'core.eq.type', 1);
  }

  /** That the equality is an equivalence, and that the operations respect it. */
  private setoid(signature: Signature): Term[] {
    if (this.options.setoid) return this.options.setoid.map((expr) => this.term(expr));
    const { carrier, add, multiply, opposite, equality } = signature;
    const operations = opposite ? [add, multiply, opposite] : [add, multiply];
    const theory = `${RING}.Ring_theory`;
    if (this.isLeibniz(signature))
      return [
        this.infer(`${theory}.Eqsth`, carrier),
        this.infer(`${theory}.${opposite ? 'Eq_ext' : 'Eq_s_ext'}`, carrier, ...operations),
      ];
    return [
      this.infer('Coq.Classes.RelationClasses.Build_Equivalence', carrier, equality, null, null, null),
      this.infer(
        `${theory}.${opposite ? 'mk_reqe' : 'mk_seqe'}`,
        carrier,
        ...operations,
        equality,
        ...operations.map(() => null),
      ),
    ];
  }

  /** The optional theories of powers, signs and division, and the kind of coefficients, as the library matches them. */
  private specifications(): Term[] {
    const { library, options } = this;
    const record = library.make(`${RING}.InitialRing.hypo`);
    const optional = (expr: Expr | undefined) => {
      if (!expr) return library.make('core.option.None', record);
      const given = library.make('core.option.Some', record, hypothesisRecord(library, this.at(), this.term(expr)));
      inferType(this.session.env, this.sigma, given);
      return given;
    };
    const kind = options.kind ?? { name: 'Abstract' };
    const coefficients = library.make(
      `${RING}.Ring_theory.${kind.name}`,
      ...('proof' in kind ? [this.term(kind.proof)] : []),
    );
    return [optional(options.power?.theory), optional(options.sign), optional(options.div), coefficients];
  }

  private libraryTactic(name: string): Code {
    const found = tacticNames.locate(this.session, qualidOf(`${RING}.${name}`));
    return {
      kind: 'Defined',
      name: found ?? userError(`Library ${RING}.${name.split('.')[0]} has to be required first.`),
    };
  }

  /** Runs a tactic of the library that passes `count` terms to a continuation, and gives these. */
  private resultsOf(tactic: string, args: readonly Term[], count: number): Term[] {
    const { env } = this.session;
    const names = Array.from({ length: count }, (_, i) => `result${i}`);
    const values = [...args.map((arg) => termValue(arg)), closureOf(IDTAC, Frame.stored, names)];
    const goal = this.sigma.declare(env.named, mkProp, { futureGoal: false, resolvable: false });
    const call = (state: ProofState) =>
      bindOutcome(evaluate(this.libraryTactic(tactic), Frame.stored, state), (callee, next) =>
        apply(callee, values, Frame.stored, next),
      );
    const result = run(call, new ProofState(env, this.sigma.fork(), [goal]));
    if (result instanceof CoqError) throw Object.assign(result, { loc: undefined });
    this.sigma.restore(result.state.sigma.snapshot());
    // The continuation's body is not run, so what comes back is a closure that holds its arguments.
    const frame = 'variables' in result.value ? Frame.top.withVariables(result.value.variables) : Frame.top;
    return names.map((name) => {
      const value = frame.get(name);
      return value?.kind === 'term' ? normalize(this.sigma, value.term) : anomaly(`${tactic} gives no term`);
    });
  }

  private lemma(suffix: string, proof: Term): { term: Term } {
    const entry = definitionEntry(
      this.session,
      this.sigma.fork(),
      { polymorphic: false, universes: ANY_UNIVERSES },
      proof,
      null,
    );
    return {
      term: mkConst(declareConstant(this.session, this.name + suffix, { ...entry, opaque: true }, { kind: 'Lemma' })),
    };
  }

  private resolved(code: Code): Code {
    return resolve(code, new Scope(this.session.env, true));
  }

  private recognizers(): { code: Code }[] {
    const codeOf = (given: Recognizer | undefined) =>
      !given
        ? this.libraryTactic('InitialRing.inv_morph_nothing')
        : 'code' in given
          ? this.resolved(given.code)
          : recognizerOf(given.globals.map((name) => resolveGlobal(this.session, name)));
    return [this.options.constants, this.options.power?.exponents].map((given) => ({ code: codeOf(given) }));
  }

  private processing(options: RingOptions): { code: Code }[] {
    return [options.preprocess, options.postprocess].map((code) => ({
      code: { kind: 'Fun', parameters: [ANONYMOUS], body: this.resolved(code ?? IDTAC) },
    }));
  }

  addRing(theory: Term, processing = this.options): void {
    const { signature } = this.readTheory(theory, 'Ring_theory', ['ring', 'semi_ring', 'almost_ring'], 'ring');
    const { carrier, equality } = signature;
    const [equivalence, compatibility] = this.setoid(signature);
    const [almostRing, extension, morphism, normalization, simplification] = this.resultsOf(
      'InitialRing.ring_lemmas',
      [equivalence, compatibility, theory, ...this.specifications()],
      5,
    );
    const parts = [
      ...[equality, equivalence, extension, morphism, almostRing].map((term) => ({ term })),
      ...this.recognizers(),
      this.lemma('_ring_lemma1', normalization),
      this.lemma('_ring_lemma2', simplification),
      ...this.processing(processing),
    ];
    this.session.add(ringObject, { name: this.name, carrier, equality, parts });
  }

  addField(theory: Term): void {
    const { kind, params, signature } = this.readTheory(
      theory,
      'Field_theory',
      ['field', 'semi_field', 'almost_field'],
      'field',
    );
    const { carrier, equality } = signature;
    const projection = { field: 'F_R', semi_field: 'SF_SR', almost_field: 'AF_AR' }[kind];
    this.addRing(this.library.make(`${RING}.Field_theory.${projection}`, ...params, theory), {});
    const inverse = params[params.length - 2];
    const respectful = () => this.infer('Coq.Classes.Morphisms.respectful', carrier, carrier, equality, equality);
    const inverseRespects = this.isLeibniz(signature)
      ? this.infer('Coq.Init.Logic.f_equal', carrier, carrier, inverse)
      : this.infer('Coq.Classes.Morphisms.proper_prf', null, respectful(), inverse, null);
    const results = this.resultsOf(
      'Field_tac.field_lemmas',
      [...this.setoid(signature), inverseRespects, theory, ...this.specifications()],
      9,
    );
    const { completeness } = this.options;
    const conditions = completeness ? mkApp(results[8], [this.term(completeness)]) : results[7];
    const [decide, simplify, simplifyEquation, simplifyHypothesis] = results
      .slice(3, 7)
      .map((proof, i) => this.lemma(`_field_lemma${i + 1}`, proof));
    const lemmas = [decide, simplifyEquation, simplify, simplifyHypothesis, this.lemma('_lemma5', conditions)];
    const parts = [{ term: equality }, ...this.recognizers(), ...lemmas, ...this.processing(this.options)];
    this.session.add(fieldObject, { name: this.name, carrier, equality, parts });
  }
}

for (const word of ['Ring', 'Field'] as const)
  defineCommand(
    ['Add', word, ident, ':', constr, ringOptions],
    (name, theory, options) => (session) => {
      const declaration = new Declaration(session, name, options);
      declaration[`add${word}`](declaration.term(theory));
    },
    { plugin: 'ring' },
  );
