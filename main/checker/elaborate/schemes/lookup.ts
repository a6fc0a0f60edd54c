/** Finds the induction principles of a type by their conventional names. */
import { words } from '../../base/doc';
import { userError } from '../../base/errors';
import type { GlobalRef, Inductive } from '../../base/names';
import { PSet } from '../../base/pmap';
import { Table, type HasTables } from '../../base/table';
import type { Env } from '../../kernel/env';
import type { SortFamily } from '../../kernel/sorts';
import { termNames } from '../../state/nametab';
import { defineObject } from '../../state/objects';
import { showGlobal } from '../show';

export const ELIMINATOR_SUFFIXES: Readonly<Record<SortFamily, string>> = {
  SProp: '_sind',
  Prop: '_ind',
  Set: '_rec',
  Type: '_rect',
};

/** The constant of that name in the type's own module, or else whatever the name denotes here. */
function tryFindEliminator(env: Env, inductive: Inductive, family: SortFamily): GlobalRef | undefined {
  const id = env.inductive(inductive).name + ELIMINATOR_SUFFIXES[family];
  const member = env.findMember(inductive.block.name.module.member(id));
  if (member?.kind === 'constant') return member.ref;
  const visible = termNames.locate(env, { path: [], id });
  return visible?.kind === 'KernelName' ? undefined : visible;
}

export function findEliminator(env: Env, inductive: Inductive, family: SortFamily): GlobalRef {
  return (
    tryFindEliminator(env, inductive, family) ??
    userError(() =>
      words(
        `Cannot find the elimination combinator ${env.inductive(inductive).name}${ELIMINATOR_SUFFIXES[family]}, ` +
          `the elimination of the inductive definition ${showGlobal(env, inductive)} on sort ${family} ` +
          'is probably not allowed.',
      ),
    )
  );
}

const declaredInType = new Table<PSet<Inductive>>('declared in Type', PSet.empty());

/** Marks a template polymorphic type that turned out to fit in `Prop`. It keeps dependent principles. */
export const declaredInTypeObject = defineObject<Inductive>({
  name: 'declared in Type',
  load: (session, inductive) => session.update(declaredInType, (all) => all.add(inductive.canon)),
  discharge: (inductive) => inductive,
});

export const wasDeclaredInType = (holder: HasTables, inductive: Inductive): boolean =>
  declaredInType.get(holder).has(inductive.canon);
