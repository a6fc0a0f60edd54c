/** What is in scope while Ltac code is resolved. */
import { ANONYMOUS, type Ident, type Name } from '../../base/names';
import { PSet } from '../../base/pmap';
import type { Env } from '../../kernel/env';

export class Scope {
  private readonly introduced: Ident[] = [];

  constructor(
    readonly env: Env,
    /**
     * In a definition, every name must be known now. In a sentence, terms are resolved only when their tactic runs,
     * since an earlier tactic may introduce what they mention.
     */
    readonly strict: boolean,
    /** Ltac's variables, and the hypotheses that tactics on the left of a `;` name. */
    private variables: PSet<Ident> = PSet.empty(),
  ) {}

  has(id: Ident): boolean {
    return this.variables.has(id);
  }

  with(names: readonly Name[]): Scope {
    const bound = names.filter((name) => name !== ANONYMOUS);
    return new Scope(this.env, this.strict, this.variables.union(bound));
  }

  /** A scope whose introductions do not reach this one. */
  nested(): Scope {
    return new Scope(this.env, this.strict, this.variables);
  }

  /** Notes that a tactic gives this name to a hypothesis. Its own arguments do not see the name. */
  introduce(id: Ident): void {
    if (!this.env.named.has(id)) this.introduced.push(id);
  }

  /** Ends a tactic: what it introduced is in scope from now on. */
  commit(): void {
    this.variables = this.variables.union(this.introduced.splice(0));
  }
}
