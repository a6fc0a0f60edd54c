/** Strict positivity of inductive definitions, which also yields the map of their recursive arguments. */
import { userError } from '../base/errors';
import type { Block, Inductive } from '../base/names';
import { applyProd, assumption, assumptionCount, contextArgs, type Context } from './context';
import type { RecursionNode } from './declarations';
import type { BlockEntry } from './entries';
import type { Env } from './env';
import { InductiveError } from './errors';
import { typeOfConstructor, typeOfInductive } from './inductive';
import { reduceToProducts, whnf } from './reduction';
import { liftAll } from './substitution';
import { ANONYMOUS_BINDER, argsOf, headOf, mkRel, type IndTerm, type Term } from './term';
import { mapWithDepth, occursBetween, sameTerm } from './traversal';

/**
 * Opens the definition of an inductive type that is applied to `args`. The types of its block become new variables,
 * and its uniform parameters are replaced by their arguments. Returns the constructors' types after all parameters.
 */
export function unfoldInductive(
  env: Env,
  { ref, instance }: IndTerm,
  args: readonly Term[],
): { env: Env; constructors: { env: Env; type: Term }[][] } {
  const { types, uniformParamCount, paramCount } = env.block(ref.block);
  const inner = env.pushContext(
    types.map((_, i) => assumption(ANONYMOUS_BINDER, typeOfInductive(env, ref.block.inductive(i), instance))),
  );
  const abstract = (term: Term, depth: number): Term =>
    term.kind === 'Ind' && term.ref.block.canon === ref.block.canon
      ? mkRel(depth + types.length - term.ref.index)
      : mapWithDepth(term, depth, abstract);
  const uniform = liftAll(types.length, args.slice(0, uniformParamCount));
  const constructors = types.map((body, i) =>
    body.constructors.map((_, k) => {
      let type = applyProd(abstract(typeOfConstructor(env, ref.block.inductive(i).construct(k), instance), 0), uniform);
      let scope = inner;
      for (let left = paramCount - uniformParamCount; left > 0; left--) {
        const product = whnf(scope, type) as Term & { kind: 'Prod' };
        scope = scope.pushAssumption(product.binder, product.type);
        type = product.body;
      }
      return { env: scope, type };
    }),
  );
  return { env: inner, constructors };
}

/** The variables that stand for types, by their position in the environment, with the arguments to leave unchecked. */
type TypeVariables = ReadonlyMap<number, { readonly node: number; readonly skipped: number }>;

class PositivityChecker {
  readonly nodes: { inductive: Inductive | null; constructors: number[][] }[];
  uniformParamCount: number;
  private readonly typeCount: number;
  /** The constructor under examination, and the index of its type. */
  private current!: { readonly type: Term; readonly owner: number };

  /** `env` holds just the block's types and then its parameters. */
  constructor(
    private readonly env: Env,
    private readonly entry: BlockEntry,
    block: Block,
  ) {
    this.typeCount = entry.types.length;
    this.uniformParamCount = assumptionCount(entry.params);
    this.nodes = entry.types.map((_, i) => ({ inductive: block.inductive(i), constructors: [] }));
  }

  run(): void {
    const variables = new Map(this.nodes.map((_, node) => [node, { node, skipped: 0 }]));
    this.entry.types.forEach(({ constructors }, owner) => {
      this.nodes[owner].constructors = constructors.map(({ name, type }) => {
        this.current = { type, owner };
        const { context, body } = reduceToProducts(this.env, type);
        this.checkConclusion(name, context, body);
        return this.arguments(this.env, variables, context);
      });
    });
  }

  private mentionsBlock(env: Env, term: Term): boolean {
    return occursBetween(env.relCount - this.typeCount + 1, this.typeCount, term);
  }

  private get blame() {
    return { type: this.current.type, inductive: mkRel(this.env.relCount - this.current.owner) };
  }

  private refuse(): number {
    if (this.env.flags.checkPositivity) throw new InductiveError(this.env, { kind: 'not-positive', ...this.blame });
    return -1;
  }

  private requireAbsent(env: Env, terms: readonly Term[]): void {
    if (terms.some((term) => this.mentionsBlock(env, term) && this.mentionsBlock(env, whnf(env, term)))) this.refuse();
  }

  private checkConclusion(name: string, context: Context, conclusion: Term): void {
    const env = this.env.pushContext(context);
    const params = contextArgs(this.entry.params, context.length);
    const head = headOf(conclusion);
    const args = argsOf(conclusion);
    if (head.kind !== 'Rel' || env.relCount - head.index !== this.current.owner) {
      const arity = reduceToProducts(this.env, this.entry.types[this.current.owner].arity);
      const counts = { paramCount: params.length, indexCount: arity.context.length };
      throw new InductiveError(this.env, { kind: 'not-a-constructor', name, ...this.blame, ...counts });
    }
    params.forEach((param, i) => {
      if (sameTerm(whnf(env, args[i]), param)) return;
      const expected = contextArgs(this.entry.params)[i];
      throw new InductiveError(this.env, { kind: 'changed-parameter', ...this.blame, position: i + 1, expected });
    });
    if (args.slice(params.length).some((index) => this.mentionsBlock(env, index))) this.refuse();
  }

  private arguments(env: Env, variables: TypeVariables, context: Context): number[] {
    return context.map((decl) => {
      if (this.entry.finiteness === 'variant' && this.mentionsBlock(env, decl.type))
        userError('Types declared with Variant, Record, Structure or Class cannot be recursive.');
      const node = this.argument(env, variables, decl.type);
      env = env.push(decl);
      return node;
    });
  }

  /** The node in which the type of an argument ends. The block may occur only there. */
  private argument(env: Env, variables: TypeVariables, original: Term): number {
    if (original.loose === 0) return -1;
    const type = whnf(env, original);
    if (type.kind === 'Prod') {
      this.requireAbsent(env, [type.type]);
      return this.argument(env.pushAssumption(type.binder, type.type), variables, type.body);
    }
    const head = headOf(type);
    const args = argsOf(type);
    const variable = head.kind === 'Rel' ? variables.get(env.relCount - head.index) : undefined;
    if (variable) {
      if (variable.node < this.typeCount) this.noteParameters(env, args);
      this.requireAbsent(env, args.slice(variable.skipped));
      return variable.node;
    }
    if (!this.mentionsBlock(env, type)) return -1;
    if (head.kind === 'Ind') return this.nested(env, variables, head, args);
    if (head.kind === 'Const' && env.isArrayType(head.ref)) {
      const element = this.argument(env, variables, args[0]);
      return this.nodes.push({ inductive: null, constructors: [[element]] }) - 1;
    }
    if (head.kind !== 'Rel') return this.refuse();
    this.requireAbsent(env, args);
    return -1;
  }

  private noteParameters(env: Env, args: readonly Term[]): void {
    const params = contextArgs(this.entry.params, env.relCount - this.env.relCount);
    const changed = params.findIndex((param, i) => i >= args.length || !sameTerm(whnf(env, args[i]), param));
    if (changed >= 0) this.uniformParamCount = Math.min(this.uniformParamCount, changed);
  }

  /** The block occurs in uniform parameters of another type, whose constructors must then be positive in it too. */
  private nested(env: Env, variables: TypeVariables, head: IndTerm, args: readonly Term[]): number {
    const { types, uniformParamCount, flags } = env.block(head.ref.block);
    if (types.length > 1 || args.length < uniformParamCount) return this.refuse();
    if (!flags.checkPositivity) this.refuse();
    this.requireAbsent(env, args.slice(uniformParamCount));
    const node = this.nodes.push({ inductive: head.ref, constructors: [] }) - 1;
    const inner = new Map(variables).set(env.relCount, { node, skipped: uniformParamCount });
    this.nodes[node].constructors = unfoldInductive(env, head, args).constructors[0].map((constructor) => {
      const { context, body } = reduceToProducts(constructor.env, constructor.type);
      this.requireAbsent(constructor.env.pushContext(context), argsOf(body).slice(uniformParamCount));
      return this.arguments(constructor.env, inner, context);
    });
    return node;
  }
}

/** `env` must hold the block's types and then its parameters, and no other bound variable. The entry must be well typed. */
export function checkPositivity(
  env: Env,
  entry: BlockEntry,
  block: Block,
): { recursion: readonly RecursionNode[]; uniformParamCount: number } {
  const checker = new PositivityChecker(env, entry, block);
  checker.run();
  return { recursion: checker.nodes, uniformParamCount: checker.uniformParamCount };
}
