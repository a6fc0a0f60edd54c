/** The scope in which a piece of an untyped term is elaborated. */
import { userError } from '../../base/errors';
import { Hook } from '../../base/hook';
import { cons, type List } from '../../base/list';
import type { Loc } from '../../base/loc';
import { ANONYMOUS, type Ident, type Name } from '../../base/names';
import type { Decl } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { binderOf, type Term } from '../../kernel/term';
import type { Glob, GlobExtension } from '../../syntax/glob';
import { coerceTo } from '../coercion/coerce';
import type { EvarMap, EvarOptions } from '../evar-map';
import { newEvar, newTypeEvar } from '../fresh';
import type { Judgment, TypeJudgment } from '../terms';
import type { ElaborationFlags, LtacVariables } from './options';

/** Filled by pretype.ts; the compiler of `match` calls back through them. */
export const pretypeHooks = {
  term: new Hook<(scope: Scope, glob: Glob, expected: Term | null) => Judgment>('Elaboration'),
  type: new Hook<(scope: Scope, glob: Glob, value: Term | null) => TypeJudgment>('Elaboration'),
};

export class Scope {
  constructor(
    /** Its binders have the names that the result will have. */
    readonly env: Env,
    readonly sigma: EvarMap,
    readonly flags: ElaborationFlags,
    readonly variables: LtacVariables,
    /** The names by which the source refers to the innermost binders, innermost first; `env` names the others. */
    readonly written: List<Name> = null,
  ) {}

  /** The name that a binder gets: Ltac may have bound the written one to another. */
  nameOf(written: Name): Name {
    if (written === ANONYMOUS || !this.variables.has(written)) return written;
    return (
      this.variables.ident(written) ??
      userError(`Ltac variable ${written} is not bound to an identifier. It cannot be used in a binder.`)
    );
  }

  /** The declaration with the name that it has in the result, which is the one to abstract over. */
  rename(declaration: Decl): Decl {
    const name = this.nameOf(declaration.binder.name);
    if (name === declaration.binder.name) return declaration;
    return { ...declaration, binder: binderOf(name, declaration.binder.relevant) };
  }

  /** Enters a binder, given with the name that the source has. */
  push(declaration: Decl): Scope {
    const written = cons(declaration.binder.name, this.written);
    return new Scope(this.env.push(this.rename(declaration)), this.sigma, this.flags, this.variables, written);
  }

  /** Outermost first. */
  pushAll(declarations: readonly Decl[]): Scope {
    return declarations.reduce<Scope>((scope, declaration) => scope.push(declaration), this);
  }

  /** Enters a binder that the source cannot refer to, whatever its name. */
  pushHidden(declaration: Decl): Scope {
    return new Scope(this.env.push(declaration), this.sigma, this.flags, this.variables, cons(ANONYMOUS, this.written));
  }

  withVariables(variables: LtacVariables): Scope {
    return new Scope(this.env, this.sigma, this.flags, variables, this.written);
  }

  withFlags(flags: ElaborationFlags): Scope {
    return new Scope(this.env, this.sigma, flags, this.variables, this.written);
  }

  /**
   * For a `match` on the Ltac variable `id`, bound to a hypothesis: the binder that stands for the scrutinee in the
   * return type is then named after that hypothesis.
   */
  hideVariable(id: Ident, expansion: Name): Scope {
    const outer = this.variables;
    if (!outer.has(id) || outer.ident(id) !== undefined) return this;
    const name = expansion === ANONYMOUS ? id : expansion;
    return this.withVariables({
      term: (x) => outer.term(x),
      untyped: (x) => outer.untyped(x),
      ident: (x) => (x === id ? name : outer.ident(x)),
      has: (x) => outer.has(x),
      interpreter: outer.interpreter,
    });
  }

  /** The de Bruijn index of the innermost binder written `id`, or 0. */
  indexOf(id: Ident): number {
    let index = 1;
    for (let rest = this.written; rest; rest = rest.tail, index++) if (rest.head === id) return index;
    for (; index <= this.env.relCount; index++) if (this.env.rel(index).binder.name === id) return index;
    return 0;
  }

  elaborate(glob: Glob, expected: Term | null): Judgment {
    return pretypeHooks.term.call(this, glob, expected);
  }

  /** `value`, if given, is what the type must unify with, and what a hole stands for. */
  elaborateType(glob: Glob, value: Term | null = null): TypeJudgment {
    return pretypeHooks.type.call(this, glob, value);
  }

  /** Unifies the judgment's type with `expected`, inserting coercions if need be. */
  coerce(judgment: Judgment, expected: Term | null, loc?: Loc): Judgment {
    if (!expected) return judgment;
    const { program, classes } = this.flags;
    return coerceTo(this.env, this.sigma, judgment, expected, { program, classes: classes !== 'no', loc });
  }

  newEvar(type: Term, options?: EvarOptions): Term {
    return newEvar(this.env, this.sigma, type, options);
  }

  newTypeEvar(options?: EvarOptions): Term {
    return newTypeEvar(this.env, this.sigma, options).term;
  }
}

export type ExtensionElaborator = (scope: Scope, node: GlobExtension, expected: Term | null) => Judgment;
const extensions = new Map<string, ExtensionElaborator>();

/** Says how a quotation such as `ltac:(...)` becomes a term. The result is then coerced to the expected type. */
export const defineGlobExtension = (tag: string, elaborate: ExtensionElaborator): void =>
  void extensions.set(tag, elaborate);
export const findGlobExtension = (tag: string): ExtensionElaborator | undefined => extensions.get(tag);
