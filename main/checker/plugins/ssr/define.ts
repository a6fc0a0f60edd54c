/** Registers SSReflect's syntax with Ltac. */
import { onGoal, type Goal, type Goals, type Step } from '../../proof/goal';
import type { Tactic } from '../../proof/tactic';
import { FAIL, parser } from '../../syntax/grammar/parser';
import type { TokenStream } from '../../syntax/grammar/stream';
import { argument, type Argument } from '../ltac/argument';
import { defineGoalTactic } from '../ltac/define';
import type { Frame } from '../ltac/values';
import { inHypotheses } from './discharge';
import { Reader } from './reader';
import { resolveSyntax } from './syntax';
import { discardingHoles } from './terms';
import { type Doc } from '../../base/doc';
import { type Env } from '../../kernel/env';

export const SSR = { plugin: 'ssreflect' };

/** An argument that `read` parses, giving null when the text is for another tactic. Without `show`, it prints as written. */
export function ssrArgument<T>(
  name: string,
  read: (reader: Reader) => T | null,
  show?: (data: T, env: Env) => Doc,
): Argument<T> {
  const parse = (input: TokenStream) => {
    const [reader, start] = [new Reader(input), input.position];
    const data = reader.optionally(() => read(reader));
    const loc = input.locFrom(start);
    return data === null ? FAIL : { data, text: input.text.slice(loc.start, loc.end).replace(/\s+/g, ' ') };
  };
  return argument({
    parser: parser(name, parse),
    resolve: ({ data, text }, scope) => ({ data: resolveSyntax(data, scope), text }),
    evaluate: ({ data }) => data,
    show: ({ data, text }, env) => show?.(data, env) ?? text,
  });
}

export const ssrStep = (step: Step): Tactic => onGoal((goal) => discardingHoles(goal, () => step(goal)));

/** A tactic that starts with these words. */
export function defineSsrTactic<T>(
  words: readonly string[],
  read: (reader: Reader) => T | null,
  step: (goal: Goal, frame: Frame, given: T) => Goals,
): void {
  const pieces = [...words, ssrArgument(`ssr${words[0]}`, read)] as unknown as [Argument<T>];
  defineGoalTactic(pieces, (goal, given, { frame }) => discardingHoles(goal, () => step(goal, frame, given)), SSR);
}

/** The same for one that may end in an `in` clause. */
export function defineWithClause<T>(
  words: readonly string[],
  read: (reader: Reader) => T | null,
  step: (goal: Goal, frame: Frame, given: T) => Goals,
): void {
  const readAll = (reader: Reader) => {
    const given = read(reader);
    return given === null ? null : { given, clause: reader.inClause() };
  };
  defineSsrTactic(words, readAll, (goal, frame, { given, clause }) =>
    inHypotheses(goal, frame, clause, (inner) => step(inner, frame, given)),
  );
}
