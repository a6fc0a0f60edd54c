/** Builds terms with temporary variables in the place of de Bruijn indices, so that nothing has to be lifted. */
import { ANONYMOUS, type Ident } from '../../base/names';
import { composeLambda, composeProd, mapDecl, namedDecl, type Context, type Decl } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { abstractVars, instantiate } from '../../kernel/substitution';
import { binderOf, mkVar, type Term, type VarTerm } from '../../kernel/term';
import type { EvarMap } from '../evar-map';
import { freshIdent, nameFromType } from '../naming';

export interface Local extends Decl {
  readonly variable: VarTerm;
}

export class Locals {
  private count = 0;

  constructor(
    /** It knows every variable made so far. */
    public env: Env,
    readonly sigma: EvarMap,
  ) {}

  bind(decl: Decl): Local {
    // No user can write this name, and its first letter is the one after which other variables get named.
    const id = `${this.nameOf(decl)}#${this.env.named.length}#${this.count++}`;
    this.env = this.env.pushNamed(namedDecl(id, decl.type, decl.value, decl.binder.relevant));
    return { binder: decl.binder, type: decl.type, value: decl.value, variable: mkVar(id) };
  }

  assume(name: string, type: Term, relevant = true): Local {
    return this.bind({ binder: binderOf(name, relevant), type, value: null });
  }

  /** A variable for each declaration of a context that lies under `outer`. */
  open(context: Context, outer: readonly Local[] = []): Local[] {
    const values = variablesOf(outer);
    return context.map((decl) => {
      const local = this.bind(mapDecl(decl, (term) => instantiate(term, values)));
      values.push(local.variable);
      return local;
    });
  }

  /** The same variables, with the anonymous ones named after their types. */
  named(locals: readonly Local[]): Local[] {
    return locals.map((local) =>
      local.binder.name === ANONYMOUS
        ? { ...local, binder: binderOf(this.nameOf(local), local.binder.relevant) }
        : local,
    );
  }

  private nameOf({ binder, type, value }: Decl): Ident {
    return nameFromType(this.env, this.sigma, value ?? type, binder.name);
  }
}

/** The same variables, with names that differ from each other and from those `taken`, which they join. */
export function namedApart(locals: readonly Local[], taken = new Set<Ident>()): Local[] {
  return locals.map((local) => {
    const name = freshIdent(local.binder.name, taken);
    taken.add(name);
    return { ...local, binder: { ...local.binder, name } };
  });
}

export const variablesOf = (locals: readonly Local[]): Term[] => locals.map((local) => local.variable);

/** The variables that are not local definitions. */
export const argumentsOf = (locals: readonly Local[]): Term[] => variablesOf(locals.filter((local) => !local.value));

/** Moves a term from under a context to among the variables that stand for it. */
export const openTerm = (term: Term, locals: readonly Local[]): Term => instantiate(term, variablesOf(locals));

export const closeTerm = (locals: readonly Local[], term: Term): Term =>
  abstractVars(
    locals.map((local) => local.variable.id),
    term,
  );

function closeContext(locals: readonly Local[]): Context {
  const earlier: Ident[] = [];
  return locals.map(({ binder, type, value, variable }) => {
    const decl = mapDecl<Decl>({ binder, type, value }, (term) => abstractVars(earlier, term));
    earlier.push(variable.id);
    return decl;
  });
}

export const productOver = (locals: readonly Local[], body: Term): Term =>
  composeProd(closeContext(locals), closeTerm(locals, body));

export const functionOver = (locals: readonly Local[], body: Term): Term =>
  composeLambda(closeContext(locals), closeTerm(locals, body));
