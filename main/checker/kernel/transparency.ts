/** Which definitions reduction may unfold, and which of two conversion unfolds first. Neither bears on soundness. */
import type { Constant, Ident } from '../base/names';
import { PMap, PSet } from '../base/pmap';

/** A constant, or the name of a local definition. */
export type Unfoldable = Constant | Ident;

const canonical = (name: Unfoldable): Unfoldable => (typeof name === 'string' ? name : name.canon);

/** An immutable finite or cofinite set of constants, and another of variables. */
export class Transparency {
  static readonly full = new Transparency(true, true, PSet.empty());
  static readonly empty = new Transparency(false, false, PSet.empty());
  static readonly variablesOnly = new Transparency(false, true, PSet.empty());
  static readonly constantsOnly = new Transparency(true, false, PSet.empty());

  private constructor(
    readonly constantsByDefault: boolean,
    readonly variablesByDefault: boolean,
    readonly exceptions: PSet<Unfoldable>,
  ) {}

  constant(constant: Constant): boolean {
    return this.constantsByDefault !== (this.exceptions.size > 0 && this.exceptions.has(constant.canon));
  }

  variable(id: Ident): boolean {
    return this.variablesByDefault !== (this.exceptions.size > 0 && this.exceptions.has(id));
  }

  get isEmpty(): boolean {
    return !this.constantsByDefault && !this.variablesByDefault && this.exceptions.size === 0;
  }

  with(name: Unfoldable, transparent: boolean): Transparency {
    const usual = typeof name === 'string' ? this.variablesByDefault : this.constantsByDefault;
    const exceptions =
      transparent === usual ? this.exceptions.delete(canonical(name)) : this.exceptions.add(canonical(name));
    return new Transparency(this.constantsByDefault, this.variablesByDefault, exceptions);
  }

  withAllConstants(transparent: boolean): Transparency {
    const exceptions = PSet.from(this.exceptions.values().filter((name) => typeof name === 'string'));
    return new Transparency(transparent, this.variablesByDefault, exceptions);
  }

  withAllVariables(transparent: boolean): Transparency {
    const exceptions = PSet.from(this.exceptions.values().filter((name) => typeof name !== 'string'));
    return new Transparency(this.constantsByDefault, transparent, exceptions);
  }
}

export const EXPAND_LEVEL = -Infinity;
export const OPAQUE_LEVEL = Infinity;

/** The levels of `Strategy`, `Opaque` and `Transparent`: 0 by default, and the lower is unfolded first. */
export class Strategy {
  static readonly initial = new Strategy(PMap.empty(), Transparency.full);

  private constructor(
    readonly levels: PMap<Unfoldable, number>,
    /** Everything that is not at `OPAQUE_LEVEL`. */
    readonly transparency: Transparency,
  ) {}

  level(name: Unfoldable): number {
    return this.levels.get(canonical(name)) ?? 0;
  }

  with(name: Unfoldable, level: number): Strategy {
    const levels = level === 0 ? this.levels.delete(canonical(name)) : this.levels.set(canonical(name), level);
    return new Strategy(levels, this.transparency.with(name, level !== OPAQUE_LEVEL));
  }

  /** Null stands for a local definition without a name, which goes first. `onTie` is the answer for equal levels. */
  unfoldsLeftFirst(left: Unfoldable | null, right: Unfoldable | null, onTie: boolean): boolean {
    if (this.levels.size === 0 && left !== null && right !== null) return onTie;
    const a = left === null ? EXPAND_LEVEL : this.level(left);
    const b = right === null ? EXPAND_LEVEL : this.level(right);
    return a === b ? onTie : a < b;
  }
}
