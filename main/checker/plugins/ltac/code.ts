/**
 * Ltac code, as plain data. The parser and the interpreter share one tree: `resolve` replaces the `Name`s in it, and
 * the leaves that argument kinds own.
 */
import type { Loc, Located } from '../../base/loc';
import type { Ident, KernelName, Name } from '../../base/names';
import type { TermPattern } from '../../elaborate/pattern';
import type { GoalSelector } from '../../proof/goal-list';
import type { Expr } from '../../syntax/expr';
import type { Qualid } from '../../state/nametab';

export type NumberOrVariable = number | Located<Ident>;
export type MessageToken = string | NumberOrVariable;

export interface MatchPattern {
  /** Null for a pattern on the whole term; the name after `context`, or `_`. */
  readonly context: Name | null;
  readonly written: Expr | null;
  readonly resolved: TermPattern | null;
  /** Whether it mentions a variable, which may have a value when the match is run. */
  readonly isOpen: boolean;
}

export interface HypothesisPattern {
  readonly name: Name;
  readonly body: MatchPattern | null;
  readonly type: MatchPattern;
}

/** `pattern` is on the term or the conclusion; it is null for `_ => ...`. */
export interface MatchRule {
  readonly hypotheses: readonly HypothesisPattern[];
  readonly pattern: MatchPattern | null;
  readonly body: Code;
}

export type MatchKeyword = 'match' | 'lazymatch' | 'multimatch';
export type UnaryTactical = 'try' | 'repeat' | 'progress' | 'once' | 'exactly_once';

export interface Branches {
  readonly first: readonly Code[];
  readonly repeated: Code | null;
  readonly last: readonly Code[];
}

export type Code = { readonly loc?: Loc } & (
  | /** Not yet resolved. As an argument it is rather a term than a tactic, and elsewhere the reverse. */
    { readonly kind: 'Name'; readonly name: Qualid; readonly isArgument: boolean }
  | { readonly kind: 'LtacVariable'; readonly id: Ident }
  | { readonly kind: 'Defined'; readonly name: KernelName }
  | { readonly kind: 'Call'; readonly callee: Code; readonly args: readonly Code[] }
  /** A value given by the argument kind that `defineValueKind` registered under `type`. */
  | { readonly kind: 'Data'; readonly type: string; readonly data: unknown }
  /** A use of the rule that `defineTactic` registered under `name`. */
  | { readonly kind: 'Primitive'; readonly name: string; readonly args: readonly unknown[] }
  /** The body of a tactic from `defineNamedTactic`; it finds its arguments in the variables. */
  | { readonly kind: 'Builtin'; readonly name: string }
  | { readonly kind: 'TacticNotation'; readonly name: KernelName; readonly args: readonly Code[] }
  | { readonly kind: 'Fun'; readonly parameters: readonly Name[]; readonly body: Code }
  | {
      readonly kind: 'Let';
      readonly recursive: boolean;
      readonly bindings: readonly { readonly name: Name; readonly value: Code; readonly loc?: Loc }[];
      readonly body: Code;
    }
  | {
      readonly kind: 'MatchTerm';
      readonly keyword: MatchKeyword;
      readonly subject: Code;
      readonly rules: readonly MatchRule[];
    }
  | {
      readonly kind: 'MatchGoal';
      readonly keyword: MatchKeyword;
      readonly reverse: boolean;
      readonly rules: readonly MatchRule[];
    }
  | { readonly kind: 'Infix'; readonly operator: ';' | '+' | '||'; readonly left: Code; readonly right: Code }
  /** `before; [...]`, or `[> ...]` when there is nothing before. */
  | { readonly kind: 'Dispatch'; readonly before: Code | null; readonly branches: Branches }
  | { readonly kind: 'Unary'; readonly tactical: UnaryTactical; readonly body: Code }
  | { readonly kind: 'TryIf'; readonly test: Code; readonly then: Code; readonly otherwise: Code }
  | { readonly kind: 'Alternatives'; readonly tactical: 'first' | 'solve'; readonly tactics: readonly Code[] }
  | { readonly kind: 'Only'; readonly selector: GoalSelector; readonly body: Code }
  | { readonly kind: 'Idtac'; readonly message: readonly MessageToken[] }
  | {
      readonly kind: 'Fail';
      readonly global: boolean;
      readonly level: NumberOrVariable;
      readonly message: readonly MessageToken[];
    }
);

export type CodeOf<K extends Code['kind']> = Extract<Code, { readonly kind: K }>;

export const IDTAC: Code = { kind: 'Idtac', message: [] };

/** Whether evaluating the code computes something. Any other code is a tactic, which evaluation only delays. */
export function isExpression({ kind }: Code): boolean {
  switch (kind) {
    case 'LtacVariable':
    case 'Defined':
    case 'Call':
    case 'Data':
    case 'Fun':
    case 'Let':
    case 'MatchTerm':
    case 'MatchGoal':
      return true;
    default:
      return false;
  }
}
