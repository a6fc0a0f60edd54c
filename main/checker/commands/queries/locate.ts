/** `Locate` on a name. */
import { hov, join, newline, space, type Doc } from '../../base/doc';
import type { GlobalRef, KernelName, ModulePath } from '../../base/names';
import { showGlobal } from '../../elaborate/show';
import type { Env } from '../../kernel/env';
import { NameSpace, moduleNames, moduleTypeNames, qualidText, termNames, type Qualid } from '../../state/nametab';
import { qualid } from '../../syntax/grammar/basic';
import { defineQuery } from './define';
import { scopeTable } from '../../state/objects';

type Target = GlobalRef | KernelName | ModulePath;

const isModule = (target: Target): target is ModulePath => ['Library', 'Bound', 'Dot'].includes(target.kind);

function namesOf(env: Env, target: Target): { kind: string; full?: Qualid; short?: Qualid } {
  if (!isModule(target))
    return {
      kind: target.kind === 'KernelName' ? 'Notation' : target.kind,
      full: termNames.fullName(env, target),
      short: termNames.shortestName(env, target),
    };
  const space = moduleNames.fullName(env, target) ? moduleNames : moduleTypeNames;
  return {
    kind: space === moduleNames ? 'Module' : 'Module Type',
    full: space.fullName(env, target),
    short: space.shortestName(env, target),
  };
}

/** `Constant Coq.Init.Nat.add`. */
export function describeLocation(env: Env, target: Target): Doc {
  const { kind, full } = namesOf(env, target);
  return [kind, space, target.kind === 'Variable' ? target.id : full ? qualidText(full) : '?'];
}

/** A further kind of named thing, such as a plugin's tactics, that `Locate`, `About` and `Print` know. */
export interface Locatable {
  /** The word before its full name: `Ltac`. */
  readonly kind: string;
  readonly names: NameSpace<KernelName>;
  print(env: Env, target: KernelName, written: Qualid): Doc;
}

const locatables: Locatable[] = [];
export const defineLocatable = (locatable: Locatable): void => void locatables.push(locatable);

export function findLocatable(env: Env, name: Qualid): { location: Doc; print(): Doc } | undefined {
  for (const locatable of locatables) {
    const target = locatable.names.locate(env, name);
    if (target)
      return {
        location: `${locatable.kind} ${qualidText(locatable.names.fullName(env, target) ?? name)}`,
        print: () => locatable.print(env, target, name),
      };
  }
  return undefined;
}

function shorterName(written: Qualid, short: Qualid | undefined): Doc {
  return short && qualidText(short) !== qualidText(written)
    ? [space, `(shorter name to refer to it in current context is ${qualidText(short)})`]
    : [];
}

function openModules(env: Env, name: Qualid): Doc[] {
  const lines: Doc[] = [];
  for (let scope = scopeTable.get(env); scope.parent; scope = scope.parent) {
    const path = scope.path.join('.');
    const kind = { section: 'Section', 'module-type': 'Module Type', module: 'Module', library: 'Module' }[scope.kind];
    if (`.${path}`.endsWith(`.${qualidText(name)}`)) lines.push(`Open ${kind} ${path}`);
  }
  return lines;
}

function locate(env: Env, name: Qualid, kinds: { terms: boolean; modules: boolean }): Doc {
  const targets: Target[] = [
    ...(kinds.terms ? termNames.locateAll(env, name) : []),
    ...(kinds.modules ? [...moduleTypeNames.locateAll(env, name), ...moduleNames.locateAll(env, name)] : []),
  ];
  const lines = targets.map((target) => {
    const alias =
      'canon' in target && target.canon !== target ? [space, `(alias of ${showGlobal(env, target.canon)})`] : [];
    return hov(2, describeLocation(env, target), shorterName(name, namesOf(env, target).short), alias);
  });
  if (kinds.modules) lines.push(...openModules(env, name));
  for (const { kind, names } of kinds.terms && kinds.modules ? locatables : [])
    for (const target of names.locateAll(env, name))
      lines.push(
        hov(
          2,
          `${kind} ${qualidText(names.fullName(env, target) ?? name)}`,
          shorterName(name, names.shortestName(env, target)),
        ),
      );
  const what = kinds.terms && kinds.modules ? 'object' : kinds.terms ? 'term' : 'module';
  return lines.length > 0
    ? join(lines, newline)
    : `No ${what} of ${name.path.length === 0 ? 'basename' : 'suffix'} ${qualidText(name)}`;
}

defineQuery(
  ['Locate', qualid],
  (name) =>
    ({ env }) =>
      locate(env, name, { terms: true, modules: true }),
);
defineQuery(
  ['Locate', 'Term', qualid],
  (name) =>
    ({ env }) =>
      locate(env, name, { terms: true, modules: false }),
);
defineQuery(
  ['Locate', 'Module', qualid],
  (name) =>
    ({ env }) =>
      locate(env, name, { terms: false, modules: true }),
);
