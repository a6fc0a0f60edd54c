/** The scopes in which the arguments of a global are read. */
import type { GlobalRef } from '../base/names';
import { PMap } from '../base/pmap';
import { Table, type HasTables } from '../base/table';
import type { Env } from '../kernel/env';
import { mkRef, type Term } from '../kernel/term';
import { defineObject, inSection } from '../state/objects';
import type { Session } from '../state/session';
import { scopeClassOf, scopeOfClass, simplifyHead, type ScopeClass } from './notation/scopes';

export type ArgumentScopes = readonly (string | null)[];

/** The type of a global as it was declared, with its universe parameters uninstantiated. */
export function declaredType(env: Env, ref: GlobalRef): Term {
  switch (ref.kind) {
    case 'Constant':
      return env.constant(ref).type;
    case 'Inductive':
      return env.inductive(ref).type;
    case 'Constructor':
      return env.constructorBody(ref).type;
    case 'Variable':
      return env.variable(ref.id).type;
  }
}

function argumentClasses(type: Term): (ScopeClass | null)[] {
  const classes: (ScopeClass | null)[] = [];
  for (type = simplifyHead(type); type.kind === 'Prod'; type = simplifyHead(type.body))
    classes.push(scopeClassOf(type.type));
  return classes;
}

export const scopesOfArguments = (holder: HasTables, type: Term): ArgumentScopes =>
  argumentClasses(type).map((target) => scopeOfClass(holder, target));

/** An argument with a class follows later `Bind Scope`s, and otherwise keeps the scope that it had when declared. */
interface Declaration {
  readonly ref: GlobalRef;
  readonly classes: readonly (ScopeClass | null)[];
  readonly scopes: ArgumentScopes;
  readonly manual: boolean;
  readonly local: boolean;
}

const table = new Table<PMap<GlobalRef, Declaration>>('argument scopes', PMap.empty());

function inferred(env: Env, ref: GlobalRef): Declaration {
  const classes = argumentClasses(declaredType(env, ref));
  while (classes.at(-1) === null) classes.pop();
  return { ref, classes, scopes: classes.map((target) => scopeOfClass(env, target)), manual: false, local: false };
}

const scopesObject = defineObject<Declaration>({
  name: 'argument-scopes',
  load: (session, data) => session.setEntry(table, data.ref.canon, data),
  isLocal: (data) => data.local,
  discharge(data, end) {
    if (data.local || end.isLocal(data.ref)) return null;
    const fresh = inferred(end.outside, data.ref);
    if (!data.manual) return fresh;
    const added = end.abstracted(data.ref).filter(({ hasBody }) => !hasBody);
    return {
      ...data,
      classes: [...added.map((_, i) => fresh.classes[i] ?? null), ...data.classes],
      scopes: [...added.map((_, i) => fresh.scopes[i] ?? null), ...data.scopes],
    };
  },
  substitute(data, substitution) {
    const classes = data.classes.map((target) =>
      target === null || typeof target === 'string' ? target : scopeClassOf(substitution.term(mkRef(target))),
    );
    return { ...data, ref: substitution.name(data.ref), classes };
  },
});

export function declareArgumentScopes(session: Session, ref: GlobalRef): void {
  const declaration = inferred(session.env, ref);
  if (declaration.classes.length > 0 || inSection(session)) session.add(scopesObject, declaration);
}

export function setArgumentScopes(session: Session, ref: GlobalRef, scopes: ArgumentScopes, local: boolean): void {
  session.add(scopesObject, { ref, classes: [], scopes, manual: true, local });
}

export function argumentScopes(holder: HasTables, ref: GlobalRef): ArgumentScopes {
  const declaration = table.get(holder).get(ref.canon);
  return declaration?.scopes.map((scope, i) => scopeOfClass(holder, declaration.classes[i] ?? null) ?? scope) ?? [];
}
