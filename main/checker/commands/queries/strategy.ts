/** `Opaque`, `Transparent`, `Strategy` and `Declare Reduction`. */
import { hov, join, newline, type Doc } from '../../base/doc';
import { userError } from '../../base/errors';
import { variableRef } from '../../base/names';
import { EvarMap } from '../../elaborate/evar-map';
import { unfoldableOf } from '../../elaborate/reduce/evaluable';
import { declareReduction } from '../../elaborate/reduce/evaluate';
import { redExprEntry } from '../../elaborate/reduce/grammar';
import type { Evaluable } from '../../elaborate/reduce/red-expr';
import { resolveRedExpr } from '../../elaborate/reduce/resolve';
import { showGlobal } from '../../elaborate/show';
import type { Env } from '../../kernel/env';
import { EXPAND_LEVEL, OPAQUE_LEVEL, type Unfoldable } from '../../kernel/transparency';
import { compareByHash } from '../../state/nametab';
import { defineObject } from '../../state/objects';
import type { Session } from '../../state/session';
import type { SmartQualid } from '../../syntax/expr';
import { ident, integer, smartQualid } from '../../syntax/grammar/basic';
import { defineCommand } from '../../syntax/grammar/commands';
import { between, choice, seq } from '../../syntax/grammar/entry';
import { many1, rule } from '../../syntax/grammar/parser';
import { resolveGlobal } from '../../syntax/references';
import { defineQuery } from './define';

/** The two infinite levels are named, since a compiled file holds only finite numbers. */
type StoredLevel = number | 'expand' | 'opaque';
const levelOf = (level: StoredLevel): number =>
  level === 'expand' ? EXPAND_LEVEL : level === 'opaque' ? OPAQUE_LEVEL : level;

const strategyObject = defineObject<{ readonly ref: Evaluable; readonly level: StoredLevel; readonly local: boolean }>({
  name: 'strategy',
  load(session, { ref, level }) {
    session.safe = session.safe.withStrategy(session.safe.env.strategy.with(unfoldableOf(ref), levelOf(level)));
  },
  isLocal: (data) => data.local,
  discharge: (data, end) => (data.local || end.isLocal(data.ref) ? null : data),
});

function resolveUnfoldable(env: Env, name: SmartQualid): Evaluable {
  const ref = resolveGlobal(env, name);
  return ref.kind === 'Constant' || ref.kind === 'Variable'
    ? ref
    : userError('Cannot set an inductive type or a constructor as transparent.', name.loc);
}

export function setStrategy(session: Session, ref: Evaluable, level: StoredLevel, local: boolean): void {
  const { env } = session;
  if (level !== 'opaque' && ref.kind === 'Constant' && env.constant(ref).definition.kind === 'opaque')
    userError(`Cannot make ${showGlobal(env, ref)} transparent because it was declared opaque.`);
  session.add(strategyObject, { ref, level, local });
}

for (const [word, level] of [
  ['Opaque', 'opaque'],
  ['Transparent', 0],
] as const)
  defineCommand([word, many1(smartQualid)], (names) => (session, attributes) => {
    const local = attributes.isLocal() ?? true;
    for (const name of names) setStrategy(session, resolveUnfoldable(session.env, name), level, local);
  });

const strategyLevel = choice<StoredLevel>(
  rule(['expand'], () => 'expand' as const),
  rule(['opaque'], () => 'opaque' as const),
  rule(['transparent'], () => 0),
  rule([integer], (level) => level),
);

defineCommand(
  [
    'Strategy',
    many1(seq([strategyLevel, between('[', many1(smartQualid), ']')], (level, names) => ({ level, names }))),
  ],
  (groups) => (session, attributes) => {
    const local = attributes.isLocal() ?? false;
    for (const { level, names } of groups)
      for (const name of names) setStrategy(session, resolveUnfoldable(session.env, name), level, local);
  },
);

function strategyLine(env: Env, name: Unfoldable): Doc {
  const level = env.strategy.level(name);
  const text =
    level === EXPAND_LEVEL
      ? 'expand'
      : level === OPAQUE_LEVEL
        ? 'opaque'
        : level === 0
          ? 'transparent'
          : `level ${level}`;
  return `${showGlobal(env, typeof name === 'string' ? variableRef(name) : name)} : ${text}`;
}

defineQuery(['Print', 'Strategy', smartQualid], (name) => ({ env }) => {
  const ref = resolveGlobal(env, name);
  return ref.kind === 'Constant' || ref.kind === 'Variable'
    ? strategyLine(env, unfoldableOf(ref))
    : userError('The reference is not unfoldable.');
});

defineQuery(['Print', 'Strategies'], () => ({ env }) => {
  const section = (title: string, names: readonly Unfoldable[]): Doc =>
    names.length === 0
      ? []
      : [
          title,
          newline,
          hov(
            0,
            join(
              names.map((name) => strategyLine(env, name)),
              newline,
            ),
          ),
          newline,
        ];
  const names = env.strategy.levels.keys();
  return [
    section(
      'Variable strategies',
      names.filter((name) => typeof name === 'string'),
    ),
    section(
      'Constant strategies',
      names.filter((name) => typeof name !== 'string').sort((a, b) => compareByHash(b, a)),
    ),
  ];
});

defineCommand(['Declare', 'Reduction', ident, ':=', redExprEntry], (name, raw) => (session, attributes) => {
  const { env } = session;
  declareReduction(session, name, resolveRedExpr(env, EvarMap.fromEnv(env), raw), attributes.isLocal() ?? false);
});
