/** Elpi programs as they are written. All of it is plain data. */
import type { Place } from '../errors';

/** The parser yields `name` for every identifier; scoping turns it into `global`, `bound`, `variable` or `discard`. */
export type Expr = { readonly place: Place } & (
  | { readonly kind: 'name' | 'global' | 'bound' | 'variable'; readonly name: string }
  /**
   * `perCall` when it is in a hypothesis, or is an argument of a goal that may be run many times, as in
   * `std.forall L (p _)`.
   */
  | { readonly kind: 'discard'; readonly perCall?: true }
  | { readonly kind: 'apply'; readonly head: Expr; readonly args: readonly Expr[] }
  | { readonly kind: 'lambda'; readonly name: string; readonly body: Expr }
  | { readonly kind: 'data'; readonly type: string; readonly value: unknown }
  | { readonly kind: 'spill'; readonly goal: Expr }
  /** `place` is that of `text`, inside the braces. */
  | { readonly kind: 'quotation'; readonly language: string | null; readonly text: string }
);

export type TypeExpr =
  | { readonly kind: 'variable'; readonly name: string }
  | { readonly kind: 'apply'; readonly name: string; readonly args: readonly TypeExpr[] }
  | { readonly kind: 'primitive'; readonly name: string }
  | { readonly kind: 'arrow'; readonly from: TypeExpr; readonly to: TypeExpr };

export interface ClauseAttributes {
  readonly name?: string;
  readonly before?: string;
  readonly after?: string;
  readonly replace?: string;
  /** `:if`: the clause exists only when this name is defined. */
  readonly condition?: string;
}

/** `eigen :> context ?- goal`. */
export interface Sequent {
  readonly eigen: Expr | null;
  readonly context: Expr | null;
  readonly goal: Expr;
}

export interface Rule {
  readonly kept: readonly Sequent[];
  readonly removed: readonly Sequent[];
  readonly guard: Expr | null;
  readonly result: Sequent | null;
  readonly name?: string;
  readonly place: Place;
}

export interface Macro {
  readonly name: string;
  readonly parameters: readonly string[];
  readonly body: Expr;
}

export interface Abbreviation {
  readonly name: string;
  readonly parameters: readonly string[];
  readonly body: TypeExpr;
  readonly place: Place;
}

export type Item = { readonly place: Place } & (
  | { readonly kind: 'clause'; readonly attributes: ClauseAttributes; readonly clause: Expr }
  | { readonly kind: 'kind'; readonly name: string; readonly arity: number }
  /** `index` gives, for each argument, the depth to which `:index` asks to look. */
  | {
      readonly kind: 'type';
      readonly name: string;
      readonly type: TypeExpr;
      readonly external: boolean;
      readonly index: readonly number[] | null;
    }
  | { readonly kind: 'mode'; readonly name: string; readonly inputs: readonly boolean[] }
  | { readonly kind: 'abbreviation'; readonly abbreviation: Abbreviation }
  | { readonly kind: 'macro'; readonly macro: Macro }
  | { readonly kind: 'rule'; readonly attributes: ClauseAttributes; readonly rule: Rule }
  /** A namespace when it has a name. With `clique`, the predicates that its rules handle. */
  | {
      readonly kind: 'block';
      readonly name: string | null;
      readonly clique: readonly string[] | null;
      readonly items: readonly Item[];
    }
  | { readonly kind: 'shorten'; readonly short: string; readonly full: string }
  | { readonly kind: 'local'; readonly name: string }
  | { readonly kind: 'accumulate'; readonly file: string; readonly signatureOnly: boolean }
);

export const global = (name: string, place: Place): Expr => ({ kind: 'global', name, place });

export function apply(head: Expr, args: readonly Expr[], place: Place = head.place): Expr {
  if (args.length === 0) return head;
  return head.kind === 'apply'
    ? { ...head, args: [...head.args, ...args], place }
    : { kind: 'apply', head, args, place };
}

/** The arguments, when the expression is this global applied. */
export function argsOfGlobal(expr: Expr, name: string): readonly Expr[] | null {
  return expr.kind === 'apply' && expr.head.kind === 'global' && expr.head.name === name ? expr.args : null;
}

export function mapChildren(expr: Expr, change: (child: Expr) => Expr): Expr {
  if (expr.kind === 'apply') return apply(change(expr.head), expr.args.map(change), expr.place);
  if (expr.kind === 'lambda') return { ...expr, body: change(expr.body) };
  return expr.kind === 'spill' ? { ...expr, goal: change(expr.goal) } : expr;
}

export function eachSubexpression(expr: Expr, action: (part: Expr) => void): void {
  action(expr);
  if (expr.kind === 'apply') for (const part of [expr.head, ...expr.args]) eachSubexpression(part, action);
  else if (expr.kind === 'lambda') eachSubexpression(expr.body, action);
  else if (expr.kind === 'spill') eachSubexpression(expr.goal, action);
}

export function mapRule(rule: Rule, change: (expr: Expr) => Expr): Rule {
  const sequent = ({ eigen, context, goal }: Sequent): Sequent => ({
    eigen: eigen && change(eigen),
    context: context && change(context),
    goal: change(goal),
  });
  return {
    ...rule,
    kept: rule.kept.map(sequent),
    removed: rule.removed.map(sequent),
    guard: rule.guard && change(rule.guard),
    result: rule.result && sequent(rule.result),
  };
}
