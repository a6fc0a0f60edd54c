/** Elaborates the parts of one declaration in turn: its universes, its binders, and the terms under them. */
import { userError } from '../base/errors';
import type { Loc } from '../base/loc';
import { ANONYMOUS, type Name } from '../base/names';
import { checkDefinitionSolved } from '../elaborate/errors';
import { EvarMap } from '../elaborate/evar-map';
import { elaborate, solveRemainingEvars } from '../elaborate/pretype/elaborate';
import { OPEN, type ElaborationFlags, type Expectation } from '../elaborate/pretype/options';
import { isRelevantType } from '../elaborate/retyping';
import { normalize } from '../elaborate/terms';
import { ANY_UNIVERSES, bindUniverses, type UniverseDeclaration } from '../elaborate/universe-declaration';
import type { Context, Decl } from '../kernel/context';
import type { Env } from '../kernel/env';
import { SET_LEVEL, type Level } from '../kernel/sorts';
import { binderOf, type Term } from '../kernel/term';
import type { Constraint } from '../kernel/universes';
import { qualidText, universeNames } from '../state/nametab';
import type { Session } from '../state/session';
import type { BinderExpr, Expr, SortNameExpr, UniverseConstraintExpr, UniverseDeclExpr } from '../syntax/expr';
import type { BindingKind, Glob, GlobBinder } from '../syntax/glob';
import { manualImplicits } from '../syntax/implicits';
import { localInfo, NO_LOCALS, type LocalInfo, type Locals } from '../syntax/intern/context';
import { intern, internBinders } from '../syntax/intern/intern';
import { openWhereClauses, type WhereClause } from '../syntax/notation/commands';

export interface Mode {
  readonly polymorphic: boolean;
  readonly program: boolean;
}

/** A term, with the way its leading binders were written. */
export interface ReadTerm {
  readonly term: Term;
  readonly type: Term;
  readonly implicits: readonly BindingKind[];
}

export interface ReadBinders {
  /** The reader under them. */
  readonly inner: Reader;
  readonly context: Context;
  readonly implicits: readonly BindingKind[];
  readonly written: readonly GlobBinder[];
}

export class Reader {
  constructor(
    readonly env: Env,
    readonly sigma: EvarMap,
    readonly flags: ElaborationFlags,
    readonly locals: Locals = NO_LOCALS,
  ) {}

  static start(env: Env, { polymorphic, program }: Mode): Reader {
    return new Reader(env, EvarMap.fromEnv(env), { ...OPEN, polymorphic, program });
  }

  withEnv(env: Env): Reader {
    return new Reader(env, this.sigma, this.flags, this.locals);
  }

  withFlags(changes: Partial<ElaborationFlags>): Reader {
    return new Reader(this.env, this.sigma, { ...this.flags, ...changes }, this.locals);
  }

  /** Reads `name`, which is being defined with this type, as it will be read once it is declared. */
  knowing(name: Name, type: Term, implicits: readonly BindingKind[], change = (info: LocalInfo) => info): Reader {
    if (name === ANONYMOUS) return this;
    const info = change(localInfo(this.env, normalize(this.sigma, type), implicits));
    return new Reader(this.env, this.sigma, this.flags, this.locals.set(name, info));
  }

  /** Enters binders that were read earlier, by the reader `inner`. */
  under(context: Context, inner: Reader): Reader {
    const locals = context.reduce((known, { binder: { name } }) => {
      const info = inner.locals.get(name);
      return info ? known.set(name, info) : known;
    }, this.locals);
    return new Reader(this.env.pushContext(context), this.sigma, this.flags, locals);
  }

  /** With the notations of `where` clauses, which may mention what is being defined. */
  withNotations(session: Session, clauses: readonly WhereClause[]): Reader {
    if (clauses.length === 0) return this;
    const temporary = session.fork();
    temporary.tables = this.env.tables;
    openWhereClauses(temporary, clauses, this.env, this.locals);
    return this.withEnv(this.env.withTables(temporary.tables));
  }

  /** Makes the levels that `@{...}` binds. */
  universes(written: UniverseDeclExpr | null): UniverseDeclaration {
    if (!written) return ANY_UNIVERSES;
    const levels = bindUniverses(this.sigma, written.names);
    const constraints = this.constraints(written.constraints);
    this.sigma.universes = this.sigma.universes.withConstraints(constraints);
    const { extensibleNames: extensibleLevels, extensibleConstraints } = written;
    return { levels, extensibleLevels, constraints, extensibleConstraints };
  }

  constraints(written: readonly UniverseConstraintExpr[]): Constraint[] {
    return written.map(({ left, relation, right }) => ({ left: this.level(left), relation, right: this.level(right) }));
  }

  private level(written: SortNameExpr): Level {
    if (written.kind === 'Set') return SET_LEVEL;
    if (written.kind !== 'name') return userError('Universe constraints cannot mention Prop or SProp.');
    const { name } = written;
    return (
      (name.path.length === 0 ? this.sigma.universes.levelNamed(name.id) : undefined) ??
      universeNames.locate(this.env, name) ??
      userError(`Undeclared universe ${qualidText(name)}.`, name.loc)
    );
  }

  intern(expr: Expr, expected: Expectation = null): Glob {
    const expecting = expected === 'type' ? expected : expected ? normalize(this.sigma, expected) : undefined;
    return intern(this.env, expr, { expecting, locals: this.locals });
  }

  elaborate(glob: Glob, expected: Expectation): ReadTerm {
    const { term, type } = elaborate(this.env, this.sigma, glob, expected, this.flags);
    return { term, type, implicits: manualImplicits(glob) };
  }

  term(expr: Expr, expected: Expectation = null): ReadTerm {
    return this.elaborate(this.intern(expr, expected), expected);
  }

  type(expr: Expr): ReadTerm {
    return this.term(expr, 'type');
  }

  declaration(name: Name, type: Term, value: Term | null = null): Decl {
    return { binder: binderOf(name, isRelevantType(this.env, this.sigma, type)), type, value };
  }

  binders(exprs: readonly BinderExpr[]): ReadBinders {
    const { binders: written, locals } = internBinders(this.env, exprs, { locals: this.locals });
    let inner = new Reader(this.env, this.sigma, this.flags, locals);
    const context = written.map((binder) => {
      const decl = inner.binder(binder);
      inner = inner.withEnv(inner.env.push(decl));
      return decl;
    });
    const implicits = written.flatMap(({ binding, value }) => (value ? [] : [binding]));
    return { inner, context, implicits, written };
  }

  private binder({ name, type, value }: GlobBinder): Decl {
    const declared = this.elaborate(type, 'type').term;
    return this.declaration(name, declared, value && this.elaborate(value, declared).term);
  }

  /** Solves what is left by class search and heuristics. Unless `leaveHoles`, anything still unknown is an error. */
  finish(leaveHoles = false): void {
    const flags: ElaborationFlags = { ...this.flags, classes: 'yes', heuristics: true, failOnEvars: !leaveHoles };
    solveRemainingEvars(this.env, this.sigma, flags);
  }

  /** The same, with an error that shows the whole term. */
  finishDefinition(body: Term, type: Term | null): void {
    if (this.sigma.undefinedCount > 0) {
      this.finish(true);
      for (const term of type ? [body, type] : [body]) checkDefinitionSolved(this.env, this.sigma, term);
    }
    this.finish();
  }
}

/** Fails on the first name that occurs twice. */
export function checkDistinct(names: readonly { value: Name; loc?: Loc }[], message: (name: Name) => string): void {
  const seen = new Set<Name>();
  for (const { value, loc } of names) {
    if (seen.has(value)) userError(message(value), loc);
    if (value !== ANONYMOUS) seen.add(value);
  }
}
