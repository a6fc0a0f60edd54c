/** Adding constants, axioms and inductive types. They go through the ordinary commands, and so through the kernel. */
import { intOf, stringOf, type Builtins } from '../../../../elpi/builtins/arguments';
import { runtimeError } from '../../../../elpi/errors';
import * as E from '../../../../elpi/runtime/term';
import type { Constant, Variable } from '../../../base/names';
import { declareEntry, definitionEntry, settle, type Heading } from '../../../commands/declare';
import { inlineLevel } from '../../../commands/modules/expressions';
import { evaluateUsing, usingExpr } from '../../../commands/proof-using';
import type { EvarMap } from '../../../elaborate/evar-map';
import { hasUndefinedEvars } from '../../../elaborate/terms';
import { checkType, inferSort, inferType } from '../../../elaborate/typing';
import type { Term } from '../../../kernel/term';
import { inSection } from '../../../state/objects';
import { TokenStream } from '../../../syntax/grammar/stream';
import { boolOf, CONSTANT, identOf, INDUCTIVE, isGiven, parts } from '../data';
import { declareInductive, flag } from '../inductives';
import { effect, type Request } from './request';
import { requestedUniverses } from './universes';

function heading(request: Request, name: E.Term, kind: string, isSectionLocal: boolean): Heading {
  const { polymorphic, universes } = requestedUniverses(request);
  const visibility = isSectionLocal ? 'section' : request.locality === 'local' ? 'qualified' : 'global';
  return {
    name: { value: identOf(request.session.env, name) },
    kind,
    visibility,
    polymorphic,
    universes,
    implicits: [],
  };
}

function finished(request: Request, written: E.Term, what: string): Term {
  const term = request.closedTerm(written);
  return hasUndefinedEvars(request.sigma, term)
    ? runtimeError(`${request.call.name}: the ${what} has holes. Type-check it first.`)
    : term;
}

/** The program may go on using its levels, so declaring must not minimise them away. */
function withLevelsKept({ sigma }: Request): EvarMap {
  const copy = sigma.fork();
  copy.universes = copy.universes.withAllRigid();
  return copy;
}

function usedVariables(request: Request, terms: readonly Term[]) {
  const text = request.option('coq:using');
  const { env } = request.session;
  return text && evaluateUsing(env, usingExpr.expect(new TokenStream(env, stringOf(text), 0)), terms);
}

export function inlining(request: Request, term: E.Term | null): number | null {
  const [tag, level] = term ? parts(term) : ['coq.inline.no'];
  return tag === 'coq.inline.no' ? null : level ? intOf(level) : inlineLevel.get(request.session);
}

function assume(request: Request, name: E.Term, written: E.Term, isVariable: boolean) {
  const { session } = request;
  if (isVariable && !inSection(session)) runtimeError('A section variable needs a section.');
  const declared = finished(request, written, 'type');
  inferSort(session.env, request.sigma, declared);
  const [head, sigma] = [
    heading(request, name, isVariable ? 'Variable' : 'Axiom', isVariable),
    withLevelsKept(request),
  ];
  const {
    terms: [type],
    universes,
  } = settle(session, sigma, head, [declared]);
  const ref = declareEntry(session, head, sigma, {
    kind: 'parameter',
    type,
    universes,
    inline: inlining(request, request.option('coq:inline')),
  });
  return [E.mkData(CONSTANT, ref as Constant | Variable)];
}

export const declarationPredicates: Builtins = [
  effect('coq.env.add-const', 5, (request, name, writtenBody, writtenType, opaque) => {
    const { session } = request;
    const isLet = request.locality === 'local' && inSection(session);
    if (!isGiven(writtenBody)) return assume(request, name, writtenType, isLet);
    const body = finished(request, writtenBody, 'body');
    const type = isGiven(writtenType) ? finished(request, writtenType, 'type') : null;
    if (type) inferSort(session.env, request.sigma, type);
    if (type) checkType(session.env, request.sigma, body, type);
    const inferred = type ?? inferType(session.env, request.sigma, body);
    const [head, sigma] = [heading(request, name, 'Definition', isLet), withLevelsKept(request)];
    const entry = {
      ...definitionEntry(session, sigma, head, body, inferred),
      opaque: isGiven(opaque) && boolOf(opaque),
      using: usedVariables(request, [inferred]),
    };
    return [E.mkData(CONSTANT, declareEntry(session, head, sigma, entry) as Constant | Variable)];
  }),
  effect('coq.env.add-axiom', 3, (request, name, type) => assume(request, name, type, false)),
  effect('coq.env.add-section-variable', 3, (request, name, type) => assume(request, name, type, true)),
  effect('coq.env.add-indt', 2, (request, declaration) => {
    const { polymorphic, cumulative } = requestedUniverses(request);
    const universes = {
      name: 'universes',
      value: null,
      children: [flag('polymorphic', polymorphic), ...(cumulative ? [flag('cumulative', true)] : [])],
    };
    const projections = request.flag('coq:primitive')
      ? [{ name: 'projections', value: null, children: [flag('primitive', true)] }]
      : [];
    return [
      E.mkData(
        INDUCTIVE,
        declareInductive(request.world, request.reader, request.context, declaration, [universes, ...projections]),
      ),
    ];
  }),
];
