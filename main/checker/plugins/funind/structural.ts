/** Reads back a definition or a structural fixpoint, and proves the equation that unfolds it once. */
import { userError } from '../../base/errors';
import { ANONYMOUS, type Constant, type Name } from '../../base/names';
import { freshGlobal } from '../../elaborate/fresh';
import { findInductive } from '../../elaborate/inductive-types';
import { argumentsOf, functionOver, openTerm, productOver, type Local } from '../../elaborate/schemes/locals';
import { showGlobal } from '../../elaborate/show';
import type { Judgment } from '../../elaborate/terms';
import { decomposeLambda, decomposeProd, renameDecl } from '../../kernel/context';
import { type Env } from '../../kernel/env';
import { applyPattern, caseInfo } from '../../kernel/inductive';
import { instantiate } from '../../kernel/substitution';
import { mkApp, mkCase, mkConst, type ConstTerm, type Term } from '../../kernel/term';
import { stripCasts } from '../../kernel/traversal';
import type { CaseBuilder } from './paths';
import type { Termination } from './principle';

export interface Unfolded {
  readonly head: ConstTerm;
  readonly args: readonly Local[];
  readonly body: Term;
  readonly termination: Termination | null;
}

/** All the functions that were defined together with this one, in their order. */
export function unfoldBlock(builder: CaseBuilder, ref: Constant): Unfolded[] {
  const { env, sigma } = builder;
  const head = freshGlobal(env, sigma, ref) as ConstTerm;
  const value =
    env.constantValue(ref, head.instance) ??
    userError(`Cannot define a principle over an axiom: ${showGlobal(env, ref)}.`);
  const open = (term: Term) => {
    const { context, body } = decomposeLambda(term);
    const args = builder.named(builder.open(context));
    return { args, body: stripCasts(openTerm(body, args)) };
  };
  const outer = open(value);
  if (outer.body.kind !== 'Fix') return [{ head, ...outer, termination: null }];
  const { block, index } = outer.body;
  const heads = block.binders.map(({ name }, i) => {
    const member = i === index ? null : env.findMember(ref.name.module.member(name));
    if (i !== index && member?.kind !== 'constant') userError(`${name} is not a defined function.`);
    return member?.kind === 'constant' ? mkConst(member.ref, head.instance) : head;
  });
  const folded = heads.map((other) => mkApp(other, argumentsOf(outer.args)));
  return block.bodies.map((body, i) => {
    const inner = open(instantiate(body, folded));
    const termination = { kind: 'structural', position: outer.args.length + block.decreasing[i] } as const;
    return { head: heads[i], args: [...outer.args, ...inner.args], body: inner.body, termination };
  });
}

/** The name that the `position`th variable has in the first function that a branch of the term gives. */
function nameInBranches(env: Env, term: Term, position: number): Name | undefined {
  if (term.kind === 'Lambda') return position === 0 ? term.binder.name : nameInBranches(env, term.body, position - 1);
  if (term.kind === 'LetIn' || term.kind === 'Cast') return nameInBranches(env, term.body, position);
  if (term.kind !== 'Case') return undefined;
  return term.branches
    .map((branch, i) =>
      nameInBranches(env, branch, position + env.constructorBody(term.info.inductive.construct(i)).argCount),
    )
    .find((name) => name && name !== ANONYMOUS);
}

/** A function whose result is a function has the arguments of that one too. `equation` is about the given ones. */
export function fullyApplied(builder: CaseBuilder, unfolded: Unfolded, equation: Term): Unfolded & { equation: Term } {
  const { head, args, body } = unfolded;
  const call = mkApp(head, argumentsOf(args));
  const context = decomposeProd(builder.simplified(builder.typeOf(call))).context.map((decl, i) =>
    renameDecl(decl, nameInBranches(builder.env, body, i) ?? decl.binder.name),
  );
  if (context.length === 0) return { ...unfolded, equation };
  const further = builder.named(builder.open(context));
  const applied = (term: Term) => mkApp(term, argumentsOf(further));
  const proof = builder.forward(
    { left: call, right: body, proof: mkApp(equation, argumentsOf(args)) },
    (term) => builder.equality(applied(call), applied(term)),
    builder.reflexivity(applied(call)),
  );
  const all = [...args, ...further];
  return { ...unfolded, args: all, body: applied(body), equation: functionOver(all, proof) };
}

/** `forall args, f args = body`, which holds by computation once the decreasing argument is a constructor. */
export function unfoldingEquation(builder: CaseBuilder, { head, args, body, termination }: Unfolded): Judgment {
  const call = mkApp(head, argumentsOf(args));
  const statement = builder.equality(call, body);
  const type = productOver(args, statement);
  if (!termination) return { type, term: functionOver(args, builder.reflexivity(call)) };
  const subject = args[termination.position];
  const later = args.slice(termination.position + 1);
  const family = findInductive(builder.env, builder.sigma, subject.type)!;
  const fresh = builder.subject(family).indices;
  const indices = family.indices.map(
    (index, i) => args.find(({ variable }) => index.kind === 'Var' && variable.id === index.id) ?? fresh[i],
  );
  const bound = [...indices, subject];
  const trivial = functionOver(bound, functionOver(later, builder.reflexivity(call)));
  const branches = builder.env.inductive(family.inductive).constructors.map((_, i) => {
    const alternative = builder.alternative(family, i);
    return functionOver(alternative.args, applyPattern(trivial, [...alternative.indices, alternative.applied]));
  });
  const motive = functionOver(bound, productOver(later, statement));
  const analysis = mkCase(caseInfo(builder.env, family.inductive), motive, subject.variable, branches);
  return { type, term: functionOver(args, mkApp(analysis, argumentsOf(later))) };
}
