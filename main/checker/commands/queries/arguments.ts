/** Describes the arguments of a global, as the `Arguments` command that would declare them. */
import { tabulate } from '../../base/arrays';
import { vbox, enumeration, hov, join, newline, ordinal, plural, space, words, type Doc } from '../../base/doc';
import { ANONYMOUS, type GlobalRef, type Name } from '../../base/names';
import { simplBehaviour } from '../../elaborate/reduce/behaviour';
import { showGlobal } from '../../elaborate/show';
import { assumptionCount, composeProd, decomposeProdLets, renameDecl } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { reduceToProducts } from '../../kernel/reduction';
import type { Term } from '../../kernel/term';
import { bracketed, commaList, keyword } from '../../print/phrase';
import { argumentScopes, declaredType } from '../../syntax/argument-scopes';
import type { BindingKind } from '../../syntax/glob';
import {
  argumentNames,
  bidirectionalHint,
  implicitName,
  implicitsOf,
  type ImplicitSignature,
} from '../../syntax/implicits';

const bindingsOf = (signature: ImplicitSignature): BindingKind[] =>
  signature.map((argument) => (!argument ? 'explicit' : argument.maximal ? 'maximal' : 'nonmaximal'));

export const implicitBindings = (env: Env, ref: GlobalRef): BindingKind[] => bindingsOf(implicitsOf(env, ref)[0] ?? []);

/** The type of a global, with the names that `Arguments ... : rename` gave to its products. */
export function namedType(env: Env, ref: GlobalRef, type = declaredType(env, ref)): Term {
  const names = argumentNames(env, ref);
  if (!names) return type;
  const { context, body } = decomposeProdLets(type);
  let next = 0;
  return composeProd(
    context.map((decl) => {
      const name = decl.value ? undefined : names[next++];
      return name && name !== ANONYMOUS ? renameDecl(decl, name) : decl;
    }),
    body,
  );
}

interface Described {
  readonly name: string;
  readonly binding: BindingKind;
  readonly scope: string | null;
}

/** Neighbours with the same brackets and scope share them. A string is a mark such as `/`. */
function argumentsDoc(items: readonly (Described | string)[]): Doc {
  const groups: (Described[] | string)[] = [];
  for (const item of items) {
    const last = groups[groups.length - 1];
    if (typeof item === 'string') groups.push(item);
    else if (Array.isArray(last) && last[0].binding === item.binding && last[0].scope === item.scope) last.push(item);
    else groups.push([item]);
  }
  const groupDoc = (group: readonly Described[]): Doc => {
    const [{ binding, scope }] = group;
    const names = join(
      group.map(({ name }) => name),
      space,
    );
    const isBare = binding === 'explicit' && (scope === null || group.length === 1);
    return [isBare ? names : hov(1, bracketed(binding, names, true)), scope ? `%${scope}` : []];
  };
  return join(
    groups.map((group) => (typeof group === 'string' ? group : groupDoc(group))),
    space,
  );
}

/** Nothing when no argument has a name or any other property. */
export function describeArguments(env: Env, ref: GlobalRef): Doc[] {
  const declared = reduceToProducts(env, declaredType(env, ref)).context.map((decl) => decl.binder.name);

  const renamed = argumentNames(env, ref);
  const [first = [], ...others] = implicitsOf(env, ref);
  const scopes = argumentScopes(env, ref);
  const behaviour = simplBehaviour(env, ref);
  const marks = [
    [behaviour?.argCount, '/'],
    [bidirectionalHint(env, ref), '&'],
  ] as const;
  const lastOf = (items: readonly unknown[]) => items.reduce<number>((last, item, i) => (item ? i + 1 : last), 0);
  const count = Math.max(
    declared.length,
    renamed?.length ?? 0,
    lastOf(first),
    lastOf(scopes),
    ...marks.map(([at]) => at ?? 0),
  );
  const nameAt = (i: number): Name => renamed?.[i] ?? declared[i] ?? ANONYMOUS;
  const bindings = bindingsOf(first);
  const described = tabulate<Described>(count, (i) => ({
    name: (behaviour?.constructorArgs.includes(i) ? '!' : '') + nameAt(i),
    binding: bindings[i] ?? 'explicit',
    scope: scopes[i] ?? null,
  }));
  const marksAt = (i: number) => marks.flatMap(([at, mark]) => (at === i ? [mark] : []));
  const items = [...described.flatMap((item, i) => [...marksAt(i), item]), ...marksAt(count)];
  const flags = [
    behaviour?.never ? 'simpl never' : behaviour?.nomatch ? 'simpl nomatch' : '',
    lastOf(scopes) > declared.length ? 'extra scopes' : '',
  ]
    .filter(Boolean)
    .join(', ');
  const isTrivial = (item: Described | string) =>
    typeof item !== 'string' && item.name === ANONYMOUS && item.binding === 'explicit' && !item.scope;
  if (items.every(isTrivial) && !flags) return [];

  const alternatives = others.map((signature) => {
    const kinds = bindingsOf(signature);
    return [
      ',',
      space,
      join(
        tabulate(count, (i) => bracketed(kinds[i] ?? 'explicit', ANONYMOUS, false)),
        space,
      ),
    ];
  });
  const command = hov(
    2,
    keyword('Arguments'),
    space,
    showGlobal(env, ref),
    items.length > 0 ? space : [],
    argumentsDoc(items),
    alternatives,
    flags ? [space, `: ${flags}`] : [],
  );
  const wasRenamed = renamed?.some((name, i) => name !== (declared[i] ?? ANONYMOUS));
  return [wasRenamed ? [command, newline, '  (where some original arguments have been renamed)'] : command];
}

/** What `Print Implicit` says after the type. */
export function describeImplicits(env: Env, ref: GlobalRef): Doc[] {
  const signatures = implicitsOf(env, ref);
  return signatures.flatMap((signature, rank) => {
    const runs: { maximal: boolean; names: string[] }[] = [];
    signature.forEach((argument, i) => {
      const last = runs[runs.length - 1];
      if (argument && last?.maximal === argument.maximal) last.names.push(implicitName(argument, i + 1));
      else if (argument) runs.push({ maximal: argument.maximal, names: [implicitName(argument, i + 1)] });
    });
    const sentences = runs
      .reverse()
      .map(({ maximal, names }) =>
        hov(
          2,
          plural(names.length, 'Argument'),
          space,
          commaList(names),
          space,
          `${names.length > 1 ? 'are' : 'is'} implicit`,
          maximal ? words(' and maximally inserted') : [],
        ),
      );
    if (signatures.length === 1) return sentences;
    const explicitCount = (each: ImplicitSignature) => each.filter((argument) => !argument).length;
    const [least, most] = [rank === 0 ? 0 : explicitCount(signatures[rank - 1]) + 1, explicitCount(signature)];
    const amount = least === most ? `${most || 'no'}` : least === 0 ? `no more than ${most}` : `${least} to ${most}`;
    return [
      vbox(
        2,
        `When applied to ${amount} ${plural(most, 'argument')}:`,
        space,
        sentences.length > 0 ? join(sentences, space) : 'No implicit arguments',
      ),
    ];
  });
}

export function describeSimplBehaviour(env: Env, ref: GlobalRef): Doc[] {
  const behaviour = simplBehaviour(env, ref);
  if (!behaviour) return [];
  const { never, nomatch, constructorArgs, argCount } = behaviour;
  const name = showGlobal(env, ref);
  const many = constructorArgs.length > 1;
  const conditions: Doc[] = [];
  if (constructorArgs.length > 0)
    conditions.push([
      'when the ',
      enumeration(constructorArgs.map((i) => ordinal(i + 1))),
      many ? ' arguments evaluate' : ' argument evaluates',
      ' to a constructor',
    ]);
  if (argCount) conditions.push(`when applied to ${argCount} ${plural(argCount, 'argument')}`);
  const verb = never ? 'never unfold' : conditions.length === 0 && argCount === 0 ? 'always unfold' : 'unfold';
  const when = conditions.length > 0 && !never ? [space, join(conditions, [' and', space])] : [];
  return [
    hov(
      2,
      `The reduction tactics ${verb} ${name}`,
      when,
      nomatch && !never ? [space, 'but avoid exposing match constructs'] : [],
    ),
  ];
}

/** Whether some implicit argument shows only once the type is unfolded. */
export function hidesImplicits(env: Env, ref: GlobalRef): boolean {
  const shown = assumptionCount(decomposeProdLets(declaredType(env, ref)).context);
  return implicitBindings(env, ref)
    .slice(shown)
    .some((binding) => binding !== 'explicit');
}
