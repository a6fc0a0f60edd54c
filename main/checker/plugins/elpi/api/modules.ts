/** Modules and sections. What the parsing phase does to them, the execution phase must repeat in the same order. */
import { dataOf, itemsOf, type Builtins } from '../../../../elpi/builtins/arguments';
import { runtimeError } from '../../../../elpi/errors';
import { showTerm } from '../../../../elpi/runtime/print';
import * as E from '../../../../elpi/runtime/term';
import type { ModulePath } from '../../../base/names';
import { declareModule, include, type Declaration } from '../../../commands/modules/declare';
import type { ModuleSyntax, Syntax } from '../../../commands/modules/expressions';
import { importAll } from '../../../commands/modules/import';
import { endScope } from '../../../commands/modules/scopes';
import { openSection } from '../../../commands/modules/sections';
import { moduleNames, moduleTypeNames } from '../../../state/nametab';
import { scopeTable, type Scope } from '../../../state/objects';
import type { Session } from '../../../state/session';
import { identOf, isGiven, MODULE, MODULE_TYPE, node, optionOf, parts } from '../data';
import { inlining } from './declarations';
import { effect, predicate, type Answer, type Request } from './request';

type Kind = Declaration['kind'];

const DATA = { module: MODULE, 'module-type': MODULE_TYPE };

function named({ session }: Request, kind: Kind, term: E.Term): Syntax {
  const path: ModulePath = dataOf(DATA[kind], term);
  const name = (kind === 'module' ? moduleNames : moduleTypeNames).fullName(session, path);
  return { kind: 'name', name: name ?? runtimeError(`${path.text} is out of scope.`) };
}

const signatureOf = (request: Request, term: E.Term | null): ModuleSyntax | null =>
  term && { syntax: named(request, 'module-type', term), inline: 'default' };
const optionalSignature = (request: Request, term: E.Term) =>
  signatureOf(request, isGiven(term) ? optionOf(term) : null);

/** Makes the change, which `description` identifies between the two phases. */
function perform({ world, session }: Request, description: E.Term, change: (session: Session) => void): void {
  const { actions } = world.ledger;
  if (world.phase === 'synterp')
    world.ledger = { ...world.ledger, actions: [...actions, { description, replay: change }] };
  else if (actions.length > 0) {
    const expected = showTerm(actions[0].description);
    if (expected !== showTerm(description))
      runtimeError(`The parsing phase did ${expected} here, not ${showTerm(description)}.`);
    world.ledger = { ...world.ledger, actions: actions.slice(1) };
  }
  change(session);
}

function declare(request: Request, action: string, kind: Kind, name: E.Term, rest: Partial<Declaration>): ModulePath {
  const id = identOf(request.session.env, name);
  const path = request.session.safe.modulePath.dot(id);
  perform(request, node(action, name), (session) =>
    declareModule(session, {
      kind,
      id,
      mode: null,
      parameters: [],
      signature: null,
      checks: [],
      bodies: null,
      ...rest,
    }),
  );
  return path;
}

function begin(request: Request, kind: Kind, name: E.Term, signature: ModuleSyntax | null, given: E.Term): void {
  const parameters = (isGiven(given) ? itemsOf(given) : []).map(parts).map(([, id, type]) => ({
    mode: null,
    ids: [identOf(request.session.env, id)],
    signature: signatureOf(request, type)!,
  }));
  declare(request, `begin-${kind}`, kind, name, { signature, parameters });
}

function end(request: Request, kind: Scope['kind']): ModulePath {
  const scope = scopeTable.get(request.session);
  if (scope.kind !== kind) runtimeError(`There is no ${kind.replace('-', ' ')} to end here.`);
  perform(request, node(`end-${kind}`), (session) => endScope(session, scope.path[scope.path.length - 1]));
  return scope.module;
}

function applyFunctor(
  request: Request,
  kind: Kind,
  signature: ModuleSyntax | null,
  [name, functor, args, inline]: readonly E.Term[],
): Answer {
  const syntax = itemsOf(args).reduce<Syntax>(
    (applied, argument) => ({ kind: 'apply', functor: applied, argument: named(request, 'module', argument) }),
    named(request, kind, functor),
  );
  return [
    E.mkData(
      DATA[kind],
      declare(request, `apply-${kind}-functor`, kind, name, {
        signature,
        bodies: [{ syntax, inline: inlining(request, inline) }],
      }),
    ),
  ];
}

const including = (kind: Kind) =>
  effect(`coq.env.include-${kind}`, 2, (request, path, inline) => {
    const syntax = { syntax: named(request, kind, path), inline: inlining(request, inline) };
    perform(request, node(`include-${kind}`, path), (session) => include(session, syntax));
  });

const importing = (action: 'import-module' | 'export-module') =>
  effect(`coq.env.${action}`, 1, (request, path) =>
    perform(request, node(action, path), (session) =>
      importAll(session, { exports: action === 'export-module', filter: null }, [{ module: dataOf(MODULE, path) }]),
    ),
  );

function replay(request: Request, description: E.Term): void {
  const [next] = request.world.ledger.actions;
  perform(request, description, next?.replay ?? runtimeError('The parsing phase left no action to repeat.'));
}

export const modulePredicates: Builtins = [
  effect('coq.env.begin-module-functor', 3, (request, name, signature, parameters) =>
    begin(request, 'module', name, optionalSignature(request, signature), parameters),
  ),
  effect('coq.env.begin-module-type-functor', 2, (request, name, parameters) =>
    begin(request, 'module-type', name, null, parameters),
  ),
  effect('coq.env.end-module', 1, (request) => [E.mkData(MODULE, end(request, 'module'))]),
  effect('coq.env.end-module-type', 1, (request) => [E.mkData(MODULE_TYPE, end(request, 'module-type'))]),
  effect('coq.env.apply-module-functor', 6, (request, name, signature, ...rest) =>
    applyFunctor(request, 'module', optionalSignature(request, signature), [name, ...rest]),
  ),
  effect('coq.env.apply-module-type-functor', 5, (request, ...args) =>
    applyFunctor(request, 'module-type', null, args),
  ),
  including('module'),
  including('module-type'),
  importing('import-module'),
  importing('export-module'),
  effect('coq.env.begin-section', 1, (request, name) =>
    perform(request, node('begin-section', name), (session) => openSection(session, identOf(session.env, name))),
  ),
  effect('coq.env.end-section', 0, (request) => void end(request, 'section')),
  predicate('coq.synterp-actions', 1, ({ world }) => [
    E.mkList(world.ledger.actions.map(({ description }) => description)),
  ]),
  predicate(
    'coq.next-synterp-action',
    1,
    ({ world }) => world.ledger.actions.length > 0 && [world.ledger.actions[0].description],
  ),
  effect('coq.replay-synterp-action', 1, replay),
];
