/** `Module`, `Module Type`, `Declare Module` and `Include`. */
import { userError } from '../../base/errors';
import { info } from '../../base/messages';
import { type ModulePath, boundPath, type Ident } from '../../base/names';
import { freshIndex, supplyLibrary } from '../../base/supply';
import type { ModuleEnding } from '../../kernel/safe-environment';
import { currentPlace, objectKind } from '../../state/objects';
import type { Session } from '../../state/session';
import { ident } from '../../syntax/grammar/basic';
import { defineCommand } from '../../syntax/grammar/commands';
import { after, seq } from '../../syntax/grammar/entry';
import { lookahead, many, many1, opt } from '../../syntax/grammar/parser';
import { contentsOf, loadModule, moduleObject } from './contents';
import { moduleExpr, objectsOfEntry, resolveModule, type ModuleSyntax, type Wanted } from './expressions';
import { importAll, importMode, type ImportMode } from './import';
import { endScope, enterScope, lastingObjects, leaveScope } from './scopes';
import type { ModuleEntry, ModuleExpr } from '../../kernel/entries';

interface Parameter {
  readonly mode: ImportMode | null;
  readonly ids: readonly Ident[];
  readonly signature: ModuleSyntax;
}

export interface Declaration {
  readonly kind: 'module' | 'module-type';
  readonly id: Ident;
  readonly mode: ImportMode | null;
  readonly parameters: readonly Parameter[];
  readonly signature: ModuleSyntax | null;
  readonly checks: readonly ModuleSyntax[];
  /** Joined by `<+`; null when the fields follow, up to `End`. */
  readonly bodies: readonly ModuleSyntax[] | null;
  readonly assumed?: boolean;
}

function applicationOf(expr: ModuleExpr): ModulePath[] | null {
  if (expr.kind === 'path') return [expr.path];
  const functor = expr.kind === 'apply' && applicationOf(expr.functor);
  return functor ? [...functor, expr.argument] : null;
}

const pathOf = (entry: ModuleEntry | null | undefined) => (entry?.expr.kind === 'path' ? entry.expr.path : null);

function addParameter(session: Session, id: Ident, { mode, signature }: Parameter): ModuleEntry {
  const entry = resolveModule(session, signature, 'module type');
  const module = boundPath(supplyLibrary(), freshIndex(), id);
  const added = session.safe.addParameter(module, entry);
  session.safe = added.safe;
  const kind = added.signature.body.params.length > 0 ? 'functor' : 'module';
  loadModule(session, contentsOf(id, module, kind, objectsOfEntry(session, entry, added.signature)), {
    module,
    path: [],
    depth: 0,
  });
  if (mode) importAll(session, mode, [{ module }]);
  return entry;
}

export function include(session: Session, syntax: ModuleSyntax): void {
  const entry = resolveModule(session, syntax, 'module or module type');
  const { safe, included } = session.safe.include(entry);
  session.safe = safe;
  const place = currentPlace(session);
  for (const object of objectsOfEntry(session, entry, included)) {
    const kind = objectKind(object);
    kind.load?.(session, object.data, place);
    kind.open?.(session, object.data, place);
    session.record(kind, object.data);
  }
}

function endModule(
  session: Session,
  { kind, id, mode }: Declaration,
  ending: ModuleEnding,
  parameters: readonly ModuleEntry[],
): void {
  const { safe, module, origin } = session.safe.endModule(ending);
  // The parameters, which the signature or body may mention, are known only until the scope is left.
  const given = origin && objectsOfEntry(session, (ending.signature ?? ending.body)!, origin);
  session.safe = safe;
  const written = leaveScope(session);
  for (const object of written) if (objectKind(object).escapes) session.add(objectKind(object), object.data);
  const shape = kind === 'module' && module.params.length > 0 ? 'functor' : kind;
  session.add(moduleObject, {
    ...contentsOf(id, module.path, shape, given ?? lastingObjects(written)),
    written: {
      body: ending.body ? applicationOf(ending.body.expr) : null,
      signature: pathOf(ending.signature),
      parameters: parameters.map(pathOf),
      source: {
        params: parameters.map(({ expr }) => expr),
        signature: ending.signature?.expr ?? null,
        body: ending.body?.expr ?? null,
        assumed: ending.assumed ?? false,
      },
    },
  });
  info(`${kind === 'module' ? 'Module' : 'Module Type'} ${id} is ${ending.assumed ? 'declared' : 'defined'}`);
  if (mode) importAll(session, mode, [{ module: module.path }]);
}

export function declareModule(session: Session, declaration: Declaration): void {
  const { kind, id, parameters, bodies, assumed } = declaration;
  if (bodies && parameters.some(({ mode }) => mode))
    userError(
      'Arguments of a functor definition can be imported only if the definition is interactive. Remove the "Export" and "Import" keywords from every functor argument.',
    );
  let ending: ModuleEnding = {};
  session.safe = session.safe.startModule(id, kind);
  enterScope(session, kind, id, (later) => endModule(later, declaration, ending, signatures));
  const signatures = parameters.flatMap((parameter) =>
    parameter.ids.map((name) => addParameter(session, name, parameter)),
  );
  const asSignature = (syntax: ModuleSyntax) => resolveModule(session, syntax, 'module type');
  const wanted: Wanted = kind === 'module' ? 'module' : 'module type';
  ending = {
    signature: declaration.signature && asSignature(declaration.signature),
    checks: declaration.checks.map(asSignature),
    body: bodies?.length === 1 ? resolveModule(session, bodies[0], wanted) : null,
    assumed,
  };
  if (!bodies) {
    // A faulty signature is reported now, rather than at `End`.
    for (const entry of [ending.signature, ...ending.checks!])
      if (entry) session.safe.evaluate(entry, session.safe.modulePath);
    return info(`Interactive ${kind === 'module' ? 'Module' : 'Module Type'} ${id} started`);
  }
  if (bodies.length > 1) for (const body of bodies) include(session, body);
  endScope(session, id);
}

const parameters = many(
  seq(['(', opt(importMode), many1(ident), ':', moduleExpr, ')'], (mode, ids, signature): Parameter => ({
    mode,
    ids,
    signature,
  })),
);
const checks = many(after('<:', moduleExpr));
const joined = many1(moduleExpr, '<+');
const bodies = opt(after(':=', joined));
const notType = lookahead((input) => !input.is('Type'));

defineCommand(
  ['Module', notType, opt(importMode), ident, parameters, opt(after(':', moduleExpr)), checks, bodies],
  (_, mode, id, parameters, signature, checks, bodies) => (session) =>
    declareModule(session, { kind: 'module', id, mode, parameters, signature, checks, bodies }),
);

defineCommand(
  ['Module', 'Type', ident, parameters, checks, bodies],
  (id, parameters, checks, bodies) => (session) =>
    declareModule(session, { kind: 'module-type', id, mode: null, parameters, signature: null, checks, bodies }),
);

defineCommand(
  ['Declare', 'Module', opt(importMode), ident, parameters, ':', moduleExpr],
  (mode, id, parameters, signature) => (session) =>
    declareModule(session, { kind: 'module', id, mode, parameters, signature, checks: [], bodies: [], assumed: true }),
);

defineCommand(['Include', opt('Type'), joined], (_, modules) => (session) => {
  for (const module of modules) include(session, module);
});
