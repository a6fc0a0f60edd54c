/** The values of Ltac, and the frames in which code is evaluated. */
import type { Loc } from '../../base/loc';
import { ANONYMOUS, type GlobalRef, type Ident, type KernelName, type Name } from '../../base/names';
import type { Env } from '../../kernel/env';
import type { Term } from '../../kernel/term';
import type { Tactic } from '../../proof/tactic';
import type { Glob } from '../../syntax/glob';
import type { IntroPattern } from '../../tactics/arguments';
import type { Code } from './code';

export type Value =
  /** `binders` name the de Bruijn indices of a term that was matched under binders, outermost first. */
  | { readonly kind: 'term'; readonly term: Term; readonly binders: readonly Ident[] }
  | { readonly kind: 'context'; readonly context: () => Term }
  | { readonly kind: 'untyped'; readonly glob: Glob; readonly frame: Frame; readonly env: Env }
  | { readonly kind: 'ident'; readonly id: Ident }
  /** Also what `fresh` gives. Later calls of `fresh` avoid the names in these, and not those in `ident`s. */
  | { readonly kind: 'intro-pattern'; readonly pattern: IntroPattern }
  | { readonly kind: 'reference'; readonly ref: GlobalRef }
  | { readonly kind: 'int'; readonly value: number }
  | { readonly kind: 'string'; readonly value: string }
  | { readonly kind: 'unit' }
  | { readonly kind: 'list'; readonly items: readonly Value[] }
  | Closure
  /** A `let rec` binding, evaluated again at each use. */
  | { readonly kind: 'recursive'; readonly body: Code; readonly knot: { variables: Variables } }
  | { readonly kind: 'native'; readonly tactic: Tactic<unknown> }
  /** Something that Ltac only passes along. */
  | { readonly kind: 'opaque'; readonly type: string; readonly payload: unknown };

export interface Closure {
  readonly kind: 'closure';
  readonly parameters: readonly Name[];
  readonly body: Code;
  readonly variables: Variables;
  readonly call: Call | null;
}

/** Newest first. */
export type Variables = { readonly id: Ident; readonly value: Value; readonly older: Variables } | null;

/** A call of a named tactic or of a notation, for error locations and for debuggers. */
export interface Call {
  readonly name: KernelName | null;
  readonly loc: Loc | undefined;
  readonly caller: Call | null;
}

export class Frame {
  static readonly top = new Frame(null, null, null);
  /** For code that was written elsewhere than in the sentence, such as a hint. */
  static readonly stored = new Frame(null, null, { name: null, loc: undefined, caller: null });

  constructor(
    readonly variables: Variables,
    /** The variables where the innermost named tactic was called: `fresh` avoids the names that they hold. */
    readonly callerVariables: Variables,
    /** Null in the code of the sentence itself. */
    readonly call: Call | null,
  ) {}

  get(id: Ident): Value | undefined {
    for (let cell = this.variables; cell; cell = cell.older) if (cell.id === id) return cell.value;
    return undefined;
  }

  withVariables(variables: Variables): Frame {
    return new Frame(variables, this.callerVariables, this.call);
  }

  with(id: Ident, value: Value): Frame {
    return this.withVariables(bindVariable(this.variables, id, value));
  }
}

export function bindVariable(older: Variables, name: Name, value: Value): Variables {
  return name === ANONYMOUS ? older : { id: name, value, older };
}

/** The bindings that no newer one hides. */
export function visibleVariables(variables: Variables): Map<Ident, Value> {
  const visible = new Map<Ident, Value>();
  for (let cell = variables; cell; cell = cell.older) if (!visible.has(cell.id)) visible.set(cell.id, cell.value);
  return visible;
}

const NO_BINDERS: readonly Ident[] = [];

export const UNIT_VALUE: Value = { kind: 'unit' };
export const termValue = (term: Term, binders = NO_BINDERS): Value => ({ kind: 'term', term, binders });
export const identValue = (id: Ident): Value => ({ kind: 'ident', id });
export const intValue = (value: number): Value => ({ kind: 'int', value });
export const listValue = (items: readonly Value[]): Value => ({ kind: 'list', items });
export const tacticValue = (tactic: Tactic<unknown>): Value => ({ kind: 'native', tactic });
export const nameValue = (id: Ident): Value => ({ kind: 'intro-pattern', pattern: { kind: 'name', id } });

export function closureOf(body: Code, frame: Frame, parameters: readonly Name[] = NO_BINDERS): Closure {
  return { kind: 'closure', parameters, body, variables: frame.variables, call: frame.call };
}
