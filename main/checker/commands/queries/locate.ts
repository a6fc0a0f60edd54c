/** `Locate` on a name. */
import { hov, join, newline, space, type Doc } from '../../base/doc';
import type { GlobalRef, KernelName, ModulePath } from '../../base/names';
import { showGlobal } from '../../elaborate/show';
import type { Env } from '../../kernel/env';
import { moduleNames, moduleTypeNames, qualidText, termNames, type Qualid } from '../../state/nametab';
import { qualid } from '../../syntax/grammar/basic';
import { defineQuery } from './define';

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

function locate(env: Env, name: Qualid, kinds: { terms: boolean; modules: boolean }): Doc {
  const targets: Target[] = [
    ...(kinds.terms ? termNames.locateAll(env, name) : []),
    ...(kinds.modules ? [...moduleNames.locateAll(env, name), ...moduleTypeNames.locateAll(env, name)] : []),
  ];
  const what = kinds.terms && kinds.modules ? 'object' : kinds.terms ? 'term' : 'module';
  if (targets.length === 0)
    return `No ${what} of ${name.path.length === 0 ? 'basename' : 'suffix'} ${qualidText(name)}`;
  const lines = targets.map((target) => {
    const { short } = namesOf(env, target);
    const remarks: Doc[] = [];
    if (short && qualidText(short) !== qualidText(name) && short.path.length >= name.path.length)
      remarks.push(space, `(shorter name to refer to it in current context is ${qualidText(short)})`);
    if ('canon' in target && target.canon !== target)
      remarks.push(space, `(alias of ${showGlobal(env, target.canon)})`);
    return hov(2, describeLocation(env, target), remarks);
  });
  return join(lines, newline);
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
