/** Adding constants, axioms and inductive types. They go through the ordinary commands, and so through the kernel. */
import { intOf, stringOf, type Builtins } from '../../../../elpi/builtins/arguments';
import { runtimeError } from '../../../../elpi/errors';
import * as E from '../../../../elpi/runtime/term';
import type { Constant, Variable } from '../../../base/names';
import { declareEntry, definitionEntry, settle, type Heading } from '../../../commands/declare';
import { inlineLevel } from '../../../commands/modules/expressions';
import { evaluateUsing, usingExpr } from '../../../commands/proof-using';
import type { EvarMap } from '../../../elaborate/evar-map';
import { hasUndefinedEvars, normalize } from '../../../elaborate/terms';
import { checkType, inferSort, inferType } from '../../../elaborate/typing';
import type { Term } from '../../../kernel/term';
import { inSection } from '../../../state/objects';
import { TokenStream } from '../../../syntax/grammar/stream';
import { boolOf, CONSTANT, identOf, INDUCTIVE, isGiven, parts } from '../data';
import { declareInductive } from '../inductives';
import { effect, type Request } from './request';
import { universeDeclarationOf, universesFor, type PolymorphicDeclaration } from '../universe-declarations';
import { ANY_UNIVERSES } from '../../../elaborate/universe-declaration';
import { UniverseState } from '../../../elaborate/universe-state';
import { defineWarning } from '../../../state/warnings';

/** What `@udecl!`, `@udecl-cumul!` and their kin ask for. */
function requestedUniverses(request: Request): PolymorphicDeclaration | null {
  const given = request.option('coq:udecl-cumul') ?? request.option('coq:udecl');
  return given && universeDeclarationOf(given);
}

function heading(request: Request, name: E.Term, kind: string, isSectionLocal: boolean): Heading {
  const universes = requestedUniverses(request);
  if (universes?.variances) runtimeError('Only an inductive type can be cumulative.');
  const visibility = isSectionLocal ? 'section' : request.locality === 'local' ? 'qualified' : 'global';
  return {
    name: { value: identOf(request.session.env, name) },
    kind,
    visibility,
    polymorphic: universes !== null,
    universes: universes ?? ANY_UNIVERSES,
    implicits: [],
  };
}

function finished(request: Request, written: E.Term, what: string): Term {
  const term = request.closedTerm(written);
  return hasUndefinedEvars(request.sigma, term)
    ? runtimeError(`${request.call.name}: the ${what} has holes. Type-check it first.`)
    : term;
}

/** The program may go on using its levels, so they are minimised in a copy. */
function sigmaFor({ sigma }: Request, { universes }: Heading, terms: readonly Term[]): EvarMap {
  const copy = sigma.fork();
  copy.universes = universesFor(
    sigma.universes,
    universes.levels,
    terms.map((term) => normalize(sigma, term)),
  );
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
  const head = heading(request, name, isVariable ? 'Variable' : 'Axiom', isVariable);
  const sigma = sigmaFor(request, head, [declared]);
  const {
    terms: [type],
    universes,
  } = settle(session, sigma, head, [declared]);
  const ref = declareEntry(session, head, sigma, {
    kind: 'parameter',
    type,
    universes,
    inline: inlining(request, request.option('coq:inline')),
    using: usedVariables(request, [type]),
  });
  return [E.mkData(CONSTANT, ref as Constant | Variable)];
}

const warnNoBody = defineWarning('elpi.add-const-for-axiom-or-sectionvar', 'elpi.deprecated');

/** With `@dropunivs!`, the run forgets what it knew of its levels once the declaration is made. */
const declaring: typeof effect = (name, arity, implementation) =>
  effect(name, arity, (request, ...args) => {
    const answer = implementation(request, ...args);
    const { sigma, session } = request;
    if (request.option('coq:keepunivs') && !request.flag('coq:keepunivs'))
      sigma.universes = UniverseState.fromEnv(session.env).withContext(
        { levels: sigma.universes.context().levels, constraints: [] },
        'flexible',
      );
    return answer;
  });

export const declarationPredicates: Builtins = [
  declaring('coq.env.add-const', 5, (request, name, writtenBody, writtenType, opaque) => {
    const { session } = request;
    const isLet = request.locality === 'local' && inSection(session);
    if (!isGiven(writtenBody) && !isGiven(writtenType)) runtimeError('coq.env.add-const needs a body or a type.');
    if (!isGiven(writtenBody)) {
      warnNoBody(
        session,
        'Using coq.env.add-const without a body is deprecated. Use coq.env.add-axiom or coq.env.add-section-variable.',
      );
      return assume(request, name, writtenType, isLet);
    }
    const body = finished(request, writtenBody, 'body');
    const type = isGiven(writtenType) ? finished(request, writtenType, 'type') : null;
    if (type) inferSort(session.env, request.sigma, type);
    if (type) checkType(session.env, request.sigma, body, type);
    const inferred = type ?? inferType(session.env, request.sigma, body);
    const head = heading(request, name, 'Definition', isLet);
    const sigma = sigmaFor(request, head, [body, inferred]);
    const entry = {
      ...definitionEntry(session, sigma, head, body, inferred),
      opaque: isGiven(opaque) && boolOf(opaque),
      using: usedVariables(request, [inferred]),
    };
    return [E.mkData(CONSTANT, declareEntry(session, head, sigma, entry) as Constant | Variable)];
  }),
  effect('coq.env.add-axiom', 3, (request, name, type) => assume(request, name, type, false)),
  effect('coq.env.add-section-variable', 3, (request, name, type) => assume(request, name, type, true)),
  declaring('coq.env.add-indt', 2, (request, declaration) => {
    const options = { universes: requestedUniverses(request), isPrimitive: request.flag('coq:primitive') };
    return [
      E.mkData(INDUCTIVE, declareInductive(request.world, request.reader, request.call.depth, declaration, options)),
    ];
  }),
];
