/** What `Arguments` and `Notation` say about a name. */
import { dataOf, intOf, itemsOf, mkOption, stringOf, type Builtins } from '../../../../elpi/builtins/arguments';
import { runtimeError } from '../../../../elpi/errors';
import * as E from '../../../../elpi/runtime/term';
import { ANONYMOUS, type GlobalRef, type Ident } from '../../../base/names';
import { setSimplBehaviour, simplBehaviour } from '../../../elaborate/reduce/behaviour';
import { qualidOf, termNames } from '../../../state/nametab';
import { argumentScopes, declaredType, setArgumentScopes } from '../../../syntax/argument-scopes';
import { globAbstract, globHole, type Glob } from '../../../syntax/glob';
import {
  argumentNames,
  buildSignature,
  computeImplicits,
  implicitsOf,
  setArgumentNames,
  setImplicits,
} from '../../../syntax/implicits';
import { analyseArguments, inferenceFlags } from '../../../syntax/inferable';
import { declareResolvedAbbreviation } from '../../../syntax/notation/declare';
import { checkScope, findDelimitedScope } from '../../../syntax/notation/scopes';
import { abbreviationNamed } from '../../../syntax/notation/tables';
import { ABBREVIATION, bindingOf, boolOf, grefOf, identOf, isGiven, node, oneOf, optionOf, parts } from '../data';
import { quoteAtRunTime } from '../quotation';
import { skeletonOf } from '../skeleton';
import { exportTactic, fixedArgumentOf } from '../exported-tactics';
import { effect, predicate, type Request } from './request';

const isLocal = (request: Request) => request.locality !== 'global';
const mkIds = (ids: readonly (string | null)[]) => [
  E.mkList(ids.map((id) => mkOption(id === null || id === ANONYMOUS ? null : E.mkString(id)))),
];
const idsOf = (list: E.Term) =>
  itemsOf(list)
    .map(optionOf)
    .map((id) => id && stringOf(id));

function argumentsOf({ session: { env } }: Request, ref: GlobalRef) {
  const names = argumentNames(env, ref) ?? [];
  return analyseArguments(env, declaredType(env, ref), { ...inferenceFlags(env), automatic: false }).map((info, i) => ({
    ...info,
    name: names[i] ?? info.name,
  }));
}

function declareAbbreviation(request: Request, name: E.Term, count: E.Term, written: E.Term, onlyParsing: E.Term) {
  const { session } = request;
  const id = identOf(session.env, name);
  const parameters: Ident[] = [];
  let body: Glob = skeletonOf(request.world.top.at(request.call.depth), written);
  while (parameters.length < intOf(count)) {
    if (body.kind !== 'Lambda')
      return runtimeError(`An abbreviation with ${intOf(count)} parameters must be a function of as many.`);
    parameters.push(body.name);
    body = body.body;
  }
  const given = request.option('coq:deprecated');
  const deprecation = given && { since: stringOf(parts(given)[1]), note: stringOf(parts(given)[2]) };

  declareResolvedAbbreviation(session, id, parameters, body, !isGiven(onlyParsing) || boolOf(onlyParsing), {
    local: isLocal(request),
    deprecation,
  });
  return [E.mkData(ABBREVIATION, session.safe.modulePath.member(id))];
}

const abbreviationOf = ({ session }: Request, name: E.Term) => abbreviationNamed(session, dataOf(ABBREVIATION, name));

export const argumentPredicates: Builtins = [
  predicate('coq.arguments.implicit', 2, (request, gref) => {
    const [infos, signatures] = [argumentsOf(request, grefOf(gref)), implicitsOf(request.session, grefOf(gref))];
    const kinds = (signatures.length > 0 ? signatures : [[]]).map((signature) =>
      infos.map((_, i) => (!signature[i] ? 'explicit' : signature[i].maximal ? 'maximal' : 'implicit')),
    );
    return [E.mkList(kinds.map((words) => E.mkList(words.map((word) => node(word)))))];
  }),
  effect('coq.arguments.set-implicit', 2, (request, gref, lists) => {
    const signatures = itemsOf(lists).map((list) =>
      buildSignature(argumentsOf(request, grefOf(gref)), itemsOf(list).map(bindingOf), false),
    );
    setImplicits(
      request.session,
      grefOf(gref),
      signatures.some((signature) => signature.some(Boolean)) ? signatures : [],
      false,
      isLocal(request),
    );
  }),
  effect('coq.arguments.set-default-implicit', 1, (request, gref) => {
    const { env } = request.session;
    const implicits = computeImplicits(env, () => declaredType(env, grefOf(gref)), [], {
      ...inferenceFlags(env),
      automatic: true,
    });
    setImplicits(request.session, grefOf(gref), implicits, true, isLocal(request));
  }),
  predicate('coq.arguments.name', 2, ({ session }, gref) => mkIds(argumentNames(session, grefOf(gref)) ?? [])),
  effect('coq.arguments.set-name', 2, (request, gref, names) =>
    setArgumentNames(
      request.session,
      grefOf(gref),
      idsOf(names).map((id) => id ?? ANONYMOUS),
      isLocal(request),
    ),
  ),
  predicate('coq.arguments.scope', 2, ({ session }, gref) => mkIds(argumentScopes(session, grefOf(gref)))),
  effect('coq.arguments.set-scope', 2, (request, gref, names) => {
    const { session } = request;
    setArgumentScopes(
      session,
      grefOf(gref),
      idsOf(names).map((key) => key && (findDelimitedScope(session, key) ?? checkScope(session, key))),
      isLocal(request),
    );
  }),
  predicate('coq.arguments.simplification', 2, ({ session }, gref) => {
    const known = simplBehaviour(session, grefOf(gref));
    if (!known || known.never) return [mkOption(known ? node('never') : null)];
    const count = mkOption(known.argCount === null ? null : E.mkInt(known.argCount));
    return [
      mkOption(node(known.nomatch ? 'when-nomatch' : 'when', E.mkList(known.constructorArgs.map(E.mkInt)), count)),
    ];
  }),
  effect('coq.arguments.set-simplification', 2, (request, gref, strategy) => {
    const tag = oneOf(strategy, 'never', 'when', 'when-nomatch');
    const [, positions, given] = parts(strategy);
    const count = given && optionOf(given);
    const behaviour = {
      never: tag === 'never',
      nomatch: tag === 'when-nomatch',
      constructorArgs: positions ? itemsOf(positions).map(intOf) : [],
      argCount: count ? intOf(count) : null,
    };
    setSimplBehaviour(request.session, grefOf(gref), behaviour, isLocal(request));
  }),
  predicate('coq.locate-abbreviation', 2, ({ session }, name) => {
    const target = termNames.locate(session, qualidOf(stringOf(name)));
    return [
      target?.kind === 'KernelName'
        ? E.mkData(ABBREVIATION, target)
        : runtimeError(`Abbreviation not found: ${stringOf(name)}`),
    ];
  }),
  effect('coq.notation.add-abbreviation', 5, declareAbbreviation),
  predicate('coq.notation.abbreviation', 3, (request, name, list) => {
    const [{ variables, body }, args] = [abbreviationOf(request, name), itemsOf(list)];
    if (args.length < variables.length) runtimeError(`This abbreviation takes ${variables.length} arguments.`);
    const head = quoteAtRunTime(
      request.context,
      (quoter, scope) => quoter.term(scope, body),
      (id) => args[variables.findIndex((variable) => variable.id === id)],
    );
    const before = parts(head)[0] === 'app' ? itemsOf(parts(head)[1]) : [head];
    return [
      args.length === variables.length ? head : node('app', E.mkList([...before, ...args.slice(variables.length)])),
    ];
  }),
  predicate('coq.notation.abbreviation-body', 3, (request, name) => {
    const { variables, body } = abbreviationOf(request, name);
    const whole = globAbstract(
      'Lambda',
      variables.map(({ id }) => ({ name: id, binding: 'explicit', value: null, type: globHole() })),
      body,
    );
    const count = variables.length;
    return [
      E.mkInt(count),
      quoteAtRunTime(request.context, (quoter, scope) => quoter.term(scope, whole), undefined, count),
    ];
  }),
  effect('coq.notation.add-abbreviation-for-tactic', 3, (request, word, name, args) =>
    exportTactic(
      request.session,
      stringOf(word),
      stringOf(name),
      itemsOf(args).map((argument) => fixedArgumentOf(request.context, argument)),
    ),
  ),
];
