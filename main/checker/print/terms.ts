/** The printer's entry points for terms, untyped terms and patterns. */
import { quoted, type Doc } from '../base/doc';
import { layout } from '../base/layout';
import { ANONYMOUS, type Name } from '../base/names';
import type { EvarMap } from '../elaborate/evar-map';
import type { TermPattern } from '../elaborate/pattern';
import type { Env } from '../kernel/env';
import type { Term } from '../kernel/term';
import {
  globApp,
  globHole,
  globRef,
  globSort,
  globVar,
  type BindingKind,
  type Glob,
  type GlobClause,
  type GlobPattern,
} from '../syntax/glob';
import { printingRulesFor, type PrintingRule } from '../syntax/notation/tables';
import { patternPhrase } from './binders';
import { asType } from './context';
import { detype, type DetypeOptions } from './detype';
import { GlobPrinter } from './glob';
import { withDistinctNames } from './names';
import { printingDepth, withPrinting } from './options';
import { atLevel, LEVEL, truncated } from './phrase';

export interface PrintOptions extends DetypeOptions {
  /** The loosest level that needs no parentheses; by default any. */
  readonly level?: number;
  /** Prints in the scope of types. */
  readonly isType?: boolean;
  /** Whether the reader knows the type. */
  readonly typed?: boolean;
  /** For a type: which of its leading products are implicit. */
  readonly bindings?: readonly BindingKind[];
  /** A notation or abbreviation not to use. */
  readonly without?: PrintingRule;
}

/** As in Coq, nothing is marked after the first arrow, unless a notation such as `∀` prints the products. */
function withBindings(env: Env, glob: Glob, [binding, ...others]: readonly BindingKind[]): Glob {
  if (!binding || glob.kind !== 'Prod') return glob;
  const printsProducts = ({ body }: PrintingRule) => body.kind === 'Iteration' && body.step.kind === 'Prod';
  const goesOn = glob.name !== ANONYMOUS || printingRulesFor(env, null).some(printsProducts);
  return { ...glob, binding, body: goesOn ? withBindings(env, glob.body, others) : glob.body };
}

export function printGlob(
  env: Env,
  glob: Glob,
  { level = LEVEL.top, isType, typed = false, bindings = [], without }: PrintOptions = {},
): Doc {
  const printer = new GlobPrinter(env, without);
  const position = isType ? asType(env, printer.root) : { ...printer.root, typed };
  const phrase = printer.phrase(position, withBindings(env, glob, bindings));
  // A command or tactic takes `@f` as an argument without parentheses.
  const doc = level === LEVEL.simple && phrase.parts?.length === 1 ? phrase.doc : atLevel(level, phrase);
  const depth = printingDepth.get(env);
  // The default depth cuts the answers to queries only: a goal or an error is of no use with a part left out.
  return depth !== null && printingDepth.isSet(env) ? truncated(doc, depth) : doc;
}

export const showGlob = (env: Env, glob: Glob, level: number = LEVEL.top): Doc => printGlob(env, glob, { level });

export function printTerm(env: Env, sigma: EvarMap, term: Term, options: PrintOptions = {}): Doc {
  const named = withDistinctNames(env, sigma);
  return printGlob(named, detype(named, sigma, term, options), options);
}

export const printType = (env: Env, sigma: EvarMap, type: Term, options: PrintOptions = {}): Doc =>
  printTerm(env, sigma, type, { ...options, isType: true });

/** Each in quotes, with more and more detail until they look different. */
export function printDistinct(env: Env, sigma: EvarMap, a: Term, b: Term): [Doc, Doc] {
  const print = (detailed: Env): [Doc, Doc] => [
    quoted(printTerm(detailed, sigma, a)),
    quoted(printTerm(detailed, sigma, b)),
  ];
  const implicit = { implicit: true };
  const plain = { ...implicit, coercions: true, notations: false };
  for (const flags of [
    {},
    implicit,
    { universes: true },
    { ...implicit, universes: true },
    plain,
    { ...plain, universes: true },
  ]) {
    const [left, right] = print(withPrinting(env, flags));
    if (layout(left) !== layout(right)) return [left, right];
  }
  return print(env);
}

export function printMatchPattern(env: Env, pattern: GlobPattern): Doc {
  const printer = new GlobPrinter(env);
  return patternPhrase(printer, printer.root, pattern).doc;
}

/** `names` are those of the enclosing binders, outermost first. */
function globOfTermPattern(pattern: TermPattern, names: readonly Name[]): Glob {
  const here = (part: TermPattern) => globOfTermPattern(part, names);
  const under = (bound: readonly Name[], part: TermPattern) => globOfTermPattern(part, [...names, ...bound]);
  switch (pattern.kind) {
    case 'Ref':
      return globRef(pattern.ref);
    case 'Var':
      return globVar(pattern.id);
    case 'Rel':
      return globVar(names[names.length - pattern.index] ?? `_UNBOUND_REL_${pattern.index}`);
    case 'Meta':
      return pattern.name === null ? globHole() : { kind: 'PatternVar', id: pattern.name, secondOrder: false };
    case 'SecondOrder':
      return globApp({ kind: 'PatternVar', id: pattern.name, secondOrder: true }, pattern.args.map(here));
    case 'Evar':
      return { kind: 'Evar', name: `X${pattern.id}`, instance: [] };
    case 'Sort':
      return globSort(pattern.family);
    case 'App':
      return globApp(here(pattern.head), pattern.args.map(here));
    case 'Proj':
      return globApp(globRef(pattern.projection.constant), [
        ...Array.from({ length: pattern.projection.paramCount }, () => globHole()),
        here(pattern.record),
      ]);
    case 'Lambda':
    case 'Prod':
      return {
        kind: pattern.kind,
        name: pattern.name,
        binding: 'explicit',
        type: here(pattern.type),
        body: under([pattern.name], pattern.body),
      };
    case 'LetIn':
      return {
        kind: 'LetIn',
        name: pattern.name,
        value: here(pattern.value),
        type: pattern.type && here(pattern.type),
        body: under([pattern.name], pattern.body),
      };
    case 'If':
      return {
        kind: 'If',
        term: here(pattern.condition),
        alias: ANONYMOUS,
        returnType: null,
        ifTrue: here(pattern.whenTrue),
        ifFalse: here(pattern.whenFalse),
      };
    case 'Case': {
      const { inductive, branches } = pattern;
      const term = here(pattern.scrutinee);
      if (!inductive && branches.length > 0)
        return {
          kind: 'LetTuple',
          names: branches[0].names,
          alias: ANONYMOUS,
          returnType: null,
          term,
          body: under(branches[0].names, branches[0].body),
        };
      const clauses = branches.flatMap(({ index, names: bound, body }): GlobClause[] => {
        const args = bound.map((name): GlobPattern => ({ kind: 'PatVar', name }));
        return inductive
          ? [
              {
                ids: bound,
                patterns: [{ kind: 'PatConstruct', ref: inductive.construct(index), args, alias: ANONYMOUS }],
                body: under(bound, body),
              },
            ]
          : [];
      });
      if (pattern.extensible)
        clauses.push({ ids: [], patterns: [{ kind: 'PatVar', name: ANONYMOUS }], body: globHole() });
      return {
        kind: 'Match',
        style: 'regular',
        returnType: null,
        scrutinees: [{ term, alias: ANONYMOUS, inClause: null }],
        clauses,
      };
    }
    case 'Fix':
    case 'CoFix': {
      const functions = pattern.names.map((name, i) => ({
        name,
        binders: [],
        decreasing: null,
        type: here(pattern.types[i]),
        body: under(pattern.names, pattern.bodies[i]),
      }));
      return { kind: 'Fix', cofix: pattern.kind === 'CoFix', index: pattern.index, functions };
    }
    case 'Array':
      return {
        kind: 'Array',
        levels: null,
        elements: pattern.elements.map(here),
        fallback: here(pattern.fallback),
        type: here(pattern.elementType),
      };
    default:
      return pattern;
  }
}

export const showPattern = (env: Env, pattern: TermPattern, level: number = LEVEL.top): Doc =>
  printGlob(
    env,
    globOfTermPattern(
      pattern,
      env.relContext().map((decl) => decl.binder.name),
    ),
    { level, typed: true },
  );
