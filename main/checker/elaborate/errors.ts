/** The errors of elaboration, in Coq's words. Each keeps the existential variables as they were when it was made. */
import { brk, hov, join, newline, ordinal, quoted, space, vbox, words, type Doc } from '../base/doc';
import { CoqError } from '../base/errors';
import type { Loc } from '../base/loc';
import { ANONYMOUS } from '../base/names';
import type { Env } from '../kernel/env';
import type { TypingProblem } from '../kernel/errors';
import type { Term } from '../kernel/term';
import type { EvarMap } from './evar-map';
import { classHooks } from './pretype/options';
import { quoteTerm, showArgument, showContext, showDistinct, showEvar, showGlobal, showHooks } from './show';
import { equalTerms, undefinedEvarsOf, type Judgment } from './terms';
import type { Mismatch, UnifyFailure } from './unify/failure';
import { normalBetaIota } from './whnf';

function errorAbout(sigma: EvarMap, text: (frozen: EvarMap) => Doc, loc?: Loc): CoqError {
  const frozen = sigma.fork();
  return new CoqError(() => text(frozen), loc);
}

const isEmptyEnv = (env: Env): boolean => env.relCount === 0 && env.named.length === 0;

/** "In environment" and the context, ending in a new line; nothing for an empty one. */
export const inEnvironment = (env: Env, sigma: EvarMap): Doc =>
  isEmptyEnv(env) ? [] : ['In environment', newline, showContext(env, sigma), newline];

/** A kernel error about terms that may have existential variables. */
export class IllTyped extends CoqError {
  constructor(
    readonly env: Env,
    readonly sigma: EvarMap,
    readonly problem: TypingProblem,
    loc?: Loc,
  ) {
    super(() => showHooks.typingProblem.call(env, sigma, problem), loc);
  }
}

export function illTyped(env: Env, sigma: EvarMap, problem: TypingProblem, loc?: Loc): never {
  throw new IllTyped(env, sigma.fork(), problem, loc);
}

function reasons(sigma: EvarMap, left: Term, right: Term, mismatch: Mismatch, outer: Env): Doc[] {
  const evarName = (id: number) => quoted(showEvar(outer, sigma, id));
  switch (mismatch.kind) {
    case 'different':
    case 'too-hard':
      return [];
    case 'occurs': {
      const term = quoteTerm(mismatch.env, sigma, mismatch.term);
      return [
        ['cannot define ', evarName(mismatch.evar), words(' with term '), term, words(' that would depend on itself')],
      ];
    }
    case 'out-of-scope': {
      const { env, evar, term } = mismatch;
      const available = evar.args.map((arg) => quoteTerm(env, sigma, arg));
      return [
        [
          [
            'cannot instantiate ',
            evarName(evar.id),
            words(' because '),
            quoteTerm(env, sigma, term),
            words(' is not in its scope'),
          ],
          available.length === 0 ? [] : [words(': available arguments are '), join(available, space)],
        ],
      ];
    }
    case 'not-convertible': {
      const [a, b] = [mismatch.left, mismatch.right].map((term) => normalBetaIota(mismatch.env, sigma, term));
      if (equalTerms(sigma, a, left) && equalTerms(sigma, b, right)) return [];
      const [first, second] = showDistinct(mismatch.env, sigma, a, b);
      return [['cannot unify ', first, words(' and '), second]];
    }
    case 'no-candidate': {
      const { env, evar, candidate, term } = mismatch;
      const [first, second] = showDistinct(env, sigma, candidate, term);
      return [
        [
          quoteTerm(env, sigma, evar),
          words(' has otherwise to unify with '),
          first,
          ' which is incompatible with ',
          second,
        ],
      ];
    }
    case 'meta-in-solution':
      return [['instance for ', evarName(mismatch.evar), words(' refers to a metavariable')]];
    case 'ill-typed': {
      const opening = ['unable to find a well-typed instantiation for ', evarName(mismatch.evar)];
      if (!mismatch.actual) return [opening];
      const [actual, expected] = showDistinct(mismatch.env, sigma, mismatch.actual, mismatch.expected);
      return [[opening, words(': cannot ensure that '), actual, words(' is a subtype of '), expected]];
    }
    case 'universes':
      return [['universe inconsistency: ', mismatch.inconsistency.explanation]];
    case 'postponed': {
      const { env, left: a, right: b } = mismatch.problem;
      const constraint = [
        words('cannot satisfy constraint '),
        quoteTerm(env, sigma, a),
        ' == ',
        quoteTerm(env, sigma, b),
      ];
      return [constraint, ...reasons(sigma, a, b, mismatch.reason, outer)];
    }
  }
}

/** The parenthesis that says why `left` and `right` do not unify, if there is more to say than that they differ. */
function explainMismatch(env: Env, sigma: EvarMap, left: Term, right: Term, mismatch: Mismatch | null): Doc {
  const found = mismatch ? reasons(sigma, left, right, mismatch, env) : [];
  return found.length === 0 ? [] : [space, '(', join(found, [';', space]), ')'];
}

export function cannotUnify(
  env: Env,
  sigma: EvarMap,
  left: Term,
  right: Term,
  mismatch: Mismatch | null = null,
): CoqError {
  return errorAbout(sigma, (frozen) => {
    const [a, b] = [left, right].map((term) => normalBetaIota(env, frozen, term));
    const [first, second] = showDistinct(env, frozen, a, b);
    const why = explainMismatch(env, frozen, a, b, mismatch);
    return [
      inEnvironment(env, frozen),
      'Unable to unify',
      brk(1, 1),
      first,
      space,
      'with',
      brk(1, 1),
      second,
      why,
      '.',
    ];
  });
}

export function wrongType(
  env: Env,
  sigma: EvarMap,
  judgment: Judgment,
  expected: Term,
  mismatch: Mismatch | null,
  loc?: Loc,
): CoqError {
  const text = (frozen: EvarMap): Doc => {
    const [actual, wanted] = [judgment.type, expected].map((type) => normalBetaIota(env, frozen, type));
    const [wantedDoc, actualDoc] = showDistinct(env, frozen, wanted, actual);
    return [
      inEnvironment(env, frozen),
      hov(
        0,
        ['The term', brk(1, 1), quoteTerm(env, frozen, judgment.term), space, 'has type', brk(1, 1), actualDoc, space],
        [
          'while it is expected to have type',
          brk(1, 1),
          wantedDoc,
          explainMismatch(env, frozen, actual, wanted, mismatch),
          '.',
        ],
      ),
    ];
  };
  return errorAbout(sigma, text, loc);
}

export function unexpectedType(env: Env, actual: Term, expected: Term, failure: UnifyFailure, loc?: Loc): never {
  const text = (frozen: EvarMap): Doc => {
    const [found, wanted] = showDistinct(env, frozen, actual, expected);
    const why = explainMismatch(env, frozen, actual, expected, failure);
    return ['Found type', space, found, space, 'where', space, wanted, ' was expected', why, '.'];
  };
  throw errorAbout(failure.sigma, text, loc);
}

export function notAProduct(env: Env, sigma: EvarMap, type: Term, loc?: Loc): never {
  const opening = ['The type of this term is a product', space, 'while it is expected to be', brk(1, 1)];
  throw errorAbout(sigma, (frozen) => [opening, showArgument(env, frozen, type), '.'], loc);
}

/** What an existential variable stands for, to follow "Cannot infer". */
function describeEvar(env: Env, sigma: EvarMap, id: number, subject = id): Doc {
  const local = sigma.envOf(env, id);
  const { type, source } = sigma.info(id);
  const { origin } = source;
  const typeDoc = () => quoteTerm(local, sigma, type);
  switch (origin.kind) {
    case 'named-hole':
    case 'pattern-variable':
      return words(`the existential variable named ${origin.name}`);
    case 'placeholder':
      if (!origin.field) return [words('this placeholder of type '), typeDoc()];
      return `field ${showGlobal(env, origin.field.projection)} of record ${showGlobal(env, origin.field.record)}`;
    case 'match-type':
      if (!origin.ofBranch) return words('the type of this pattern-matching problem');
      return [words('a subterm of type '), typeDoc(), words(' in the type of this pattern-matching problem')];
    case 'binder-type':
      return words(`the type of ${origin.name === ANONYMOUS ? 'this anonymous binder' : origin.name}`);
    case 'evar-type':
      return [words('the type of '), origin.name ? `?${origin.name}` : showEvar(env, sigma, origin.evar)];
    case 'implicit':
      return [
        words(
          `the implicit parameter ${origin.name ?? origin.position} of ${showGlobal(env, origin.ref)} whose type is `,
        ),
        typeDoc(),
      ];
    case 'internal':
      return [words('an internal placeholder of type '), typeDoc()];
    case 'scrutinee-parameter':
      return words(
        `the ${ordinal(origin.position)} argument of the inductive type (${showGlobal(env, origin.inductive)}) of this term`,
      );
    case 'goal':
      return [words('an existential variable of type '), typeDoc()];
    case 'impossible-case':
      return words('the type of an impossible pattern-matching clause');
    case 'variable-instance':
      return [words('an instance of type '), typeDoc(), ` for the variable ${origin.name}`];
    case 'part': {
      let whole = origin.evar;
      for (let outer = sigma.info(whole).source.origin; outer.kind === 'part'; outer = sigma.info(whole).source.origin)
        whole = outer.evar;
      const partial = quoteTerm(sigma.envOf(env, whole), sigma, sigma.term(whole));
      return [
        showEvar(env, sigma, subject),
        words(' in the partial instance '),
        partial,
        words(' found for '),
        describeEvar(env, sigma, whole),
      ];
    }
  }
}

/** "Cannot infer ...", with the variable's context. */
export function explainUnsolvedEvar(env: Env, sigma: EvarMap, id: number): Doc {
  const local = sigma.envOf(env, id);
  const isClass = classHooks.isClassType.call(local, sigma, sigma.info(id).type);
  return [
    words('Cannot infer '),
    describeEvar(env, sigma, id),
    isClass ? words(' (no type class instance found)') : [],
    isEmptyEnv(local) ? '.' : [words(' in environment:'), newline, showContext(local, sigma)],
  ];
}

export const unsolvedEvar = (env: Env, sigma: EvarMap, id: number): CoqError =>
  errorAbout(sigma, (frozen) => explainUnsolvedEvar(env, frozen, id), sigma.info(id).source.loc);

/** For the body or the type of a definition: throws if it has unsolved variables, and lists them all. */
export function checkDefinitionSolved(env: Env, sigma: EvarMap, term: Term): void {
  const unsolved = [...undefinedEvarsOf(sigma, term)].sort((a, b) => a - b);
  if (unsolved.length === 0) return;
  const text = (frozen: EvarMap): Doc => {
    const lines = unsolved.map((id) =>
      hov(2, '- ', showEvar(env, frozen, id), ': ', explainUnsolvedEvar(env, frozen, id)),
    );
    return [
      hov(2, 'The following term contains unresolved implicit arguments:', newline, showArgument(env, frozen, term)),
      [newline, 'More precisely: ', newline, vbox(0, join(lines, newline))],
    ];
  };
  throw errorAbout(sigma, text);
}
