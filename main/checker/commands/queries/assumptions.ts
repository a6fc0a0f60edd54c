/** `Print Assumptions`: the axioms, variables and unchecked definitions on which a global rests. */
import { cut, hov, join, newline, type Doc } from '../../base/doc';
import { anomaly } from '../../base/errors';
import { checkInterrupt } from '../../base/interrupt';
import type { Block, Constant, GlobalRef, Ident, KernelName, ModulePath } from '../../base/names';
import { EvarMap } from '../../elaborate/evar-map';
import { showGlobal } from '../../elaborate/show';
import type { BlockField, ConstantField, Field, ModuleBody, TypingFlags } from '../../kernel/declarations';
import type { Env } from '../../kernel/env';
import { blockOfField, constantOfField, indexOfFields, opaqueBody, substituteFields } from '../../kernel/fields';
import { type CaseTerm, isGlobalTerm, type Term } from '../../kernel/term';
import { occursRel, iterTerm, someSubterm } from '../../kernel/traversal';
import { printType } from '../../print/terms';
import { smartQualid } from '../../syntax/grammar/basic';
import { resolveGlobal } from '../../syntax/references';
import { defineQuery } from './define';
import { listToArray, cons, type List } from '../../base/list';
import type { Context, Decl } from '../../kernel/context';
import { lift } from '../../kernel/substitution';
import { compareGlobals, kernelNameOf } from '../../state/nametab';

/** Walks through the bodies of everything that a global uses, looking behind the signatures that seal modules. */
class Dependencies {
  readonly variables = new Set<Ident>();
  readonly axioms: Constant[] = [];
  readonly opaque: Constant[] = [];
  readonly transparent: Constant[] = [];
  /** Sentences about checks that were switched off. */
  readonly unchecked: { readonly ref: GlobalRef; readonly text: string }[] = [];
  private readonly seen = new Set<Constant | Block>();
  private readonly visited = new Set<Term>();
  private readonly implementations = new Map<ModulePath, readonly Field[] | null>();
  private readonly pending: { readonly term: Term; readonly owner: Ident; readonly context: List<Decl> }[] = [];
  /** For an axiom of an empty type, what was proved by taking it apart, and where. */
  readonly consequences = new Map<Constant, { owner: Ident; context: Context; type: Term }[]>();

  constructor(
    private readonly env: Env,
    root: GlobalRef,
  ) {
    this.global(root);
    for (let next = this.pending.pop(); next; next = this.pending.pop()) this.term(next.term, next.owner, next.context);
  }

  private fieldsOf(path: ModulePath): readonly Field[] | null {
    let fields = this.implementations.get(path);
    if (fields === undefined) {
      const parent = path.kind === 'Dot' ? this.fieldsOf(path.parent) : null;
      const body: ModuleBody | undefined = (
        parent && path.kind === 'Dot' ? indexOfFields(parent).modules.get(path.label) : this.env.findModule(path)
      )?.body;
      fields = !body
        ? null
        : body.hidden
          ? substituteFields(body.hidden.pending, body.hidden.fields.force())
          : body.fields.force();
      this.implementations.set(path, fields);
    }
    return fields;
  }

  private field(name: KernelName): ConstantField | BlockField | undefined {
    const fields = this.fieldsOf(name.module);
    return (fields && indexOfFields(fields).members.get(name.label)) ?? this.env.findMember(name);
  }

  private follow(owner: Ident, ...terms: Term[]): void {
    for (const term of terms) this.pending.push({ term, owner, context: null });
  }

  private term(term: Term, owner: Ident, context: List<Decl>): void {
    checkInterrupt();
    if (isGlobalTerm(term)) return this.global(term.ref);
    if (term.kind === 'Var') return this.variable(term.id);
    if (this.visited.has(term)) return;
    this.visited.add(term);
    if (term.kind === 'Case') this.global(term.info.inductive);
    if (term.kind === 'Proj') this.global(term.projection.inductive);
    if (term.kind === 'Case' && term.branches.length === 0 && term.scrutinee.kind === 'Const')
      this.noteConsequence(term, term.scrutinee.ref, owner, context);
    const isBinder = term.kind === 'Lambda' || term.kind === 'Prod' || term.kind === 'LetIn';
    const inner = isBinder
      ? cons({ binder: term.binder, type: term.type, value: term.kind === 'LetIn' ? term.value : null }, context)
      : context;
    iterTerm(term, (child) =>
      this.pending.push({ term: child, owner, context: isBinder && child === term.body ? inner : context }),
    );
  }

  private noteConsequence({ motive }: CaseTerm, axiom: Constant, owner: Ident, context: List<Decl>): void {
    if (motive.kind !== 'Lambda' || motive.body.kind === 'Lambda' || occursRel(1, motive.body)) return;
    const use = { owner, context: listToArray(context).reverse(), type: lift(-1, motive.body) };
    this.consequences.set(axiom.canon, [...(this.consequences.get(axiom.canon) ?? []), use]);
  }

  private variable(id: Ident): void {
    const { value } = this.env.variable(id);
    if (value) this.follow(id, value);
    else this.variables.add(id);
  }

  private noteFlags(ref: GlobalRef, flags: TypingFlags): void {
    const note = (text: string) => this.unchecked.push({ ref, text });
    if (!flags.checkGuard) note('is assumed to be guarded.');
    if (!flags.checkPositivity && ref.kind === 'Inductive') note('is assumed to be positive.');
    if (!flags.checkUniverses) note('relies on an unsafe hierarchy.');
  }

  private global(ref: GlobalRef): void {
    if (ref.kind === 'Variable') return this.variable(ref.id);
    const target = ref.kind === 'Constant' ? ref : (ref.kind === 'Inductive' ? ref : ref.inductive).block;
    if (this.seen.has(target.canon)) return;
    this.seen.add(target.canon);
    const field =
      this.field(target.canonical) ?? this.field(target.name) ?? anomaly(`unknown global ${target.name.text}`);
    if (field.kind === 'block') {
      const { types, flags } = blockOfField(field);
      this.noteFlags(field.ref.inductive(0), flags);
      for (const { name, type, constructors } of types)
        this.follow(name, type, ...constructors.map((each) => each.type));
      return;
    }
    const { definition, flags } = constantOfField(field);
    this.noteFlags(field.ref, flags);
    const body =
      definition.kind === 'defined' ? definition.body : definition.kind === 'opaque' ? opaqueBody(definition) : null;
    if (body) this.follow(field.ref.name.label, body);
    (!body ? this.axioms : definition.kind === 'opaque' ? this.opaque : this.transparent).push(field.ref);
  }

  typeOf(constant: Constant): Term | null {
    const field = this.field(constant.name);
    return field?.kind === 'constant' && !mentionsHidden(this.env, constantOfField(field).type)
      ? constantOfField(field).type
      : null;
  }
}

/** Whether the term has a global that a signature hides, and that therefore cannot be printed. */
const mentionsHidden = (env: Env, term: Term): boolean =>
  someSubterm(term, (part) => isGlobalTerm(part) && !env.findMember(kernelNameOf(part.ref)));

function report(env: Env, root: GlobalRef, shown: { opaque: boolean; transparent: boolean }): Doc {
  const sigma = EvarMap.fromEnv(env);
  const found = new Dependencies(env, root);
  const constants = (refs: readonly Constant[]): Doc[] =>
    refs
      .slice()
      .sort((a, b) => compareGlobals(b, a))
      .map((ref) => {
        const type = found.typeOf(ref);
        const uses = (found.axioms.includes(ref) && found.consequences.get(ref.canon)) || [];
        const proved = uses.map((use) => [
          newline,
          `used in ${use.owner} to prove`,
          newline,
          ' ',
          printType(env.pushContext(use.context), sigma, use.type),
        ]);
        return [hov(1, showGlobal(env, ref), type ? [cut, ' : ', printType(env, sigma, type)] : []), proved];
      });
  const variables = [...found.variables]
    .sort()
    .reverse()
    .map((id): Doc => [id, newline, ': ', printType(env, sigma, env.variable(id).type)]);
  const unchecked = found.unchecked
    .sort((a, b) => compareGlobals(b.ref, a.ref))
    .sort((a, b) => Number(a.ref.kind !== 'Constant') - Number(b.ref.kind !== 'Constant'))
    .map(({ ref, text }) => `${showGlobal(env, ref)} ${text}`);
  const sections: [string, Doc[]][] = [
    ['Transparent constants:', shown.transparent ? constants(found.transparent) : []],
    ['Section Variables:', variables],
    ['Axioms:', [...unchecked, ...constants(found.axioms)]],
    ['Opaque constants:', shown.opaque ? constants(found.opaque) : []],
  ];
  const lines = sections.flatMap(([title, items]) => (items.length > 0 ? [title, ...items] : []));
  const theory = [
    ...(env.flags.checkUniverses ? [] : ['Type hierarchy is collapsed (logic is inconsistent)']),
    ...(env.flags.impredicativeSet ? ['Set is impredicative'] : []),
  ];
  if (theory.length > 0) lines.push('Theory:', ...theory);
  return lines.length > 0 ? join(lines, newline) : 'Closed under the global context';
}

defineQuery(
  ['Print', 'Assumptions', smartQualid],
  (name) =>
    ({ session: { env } }) =>
      report(env, resolveGlobal(env, name), { opaque: false, transparent: false }),
);
for (const word of ['Opaque', 'Transparent', 'All'] as const)
  defineQuery(
    ['Print', word, 'Dependencies', smartQualid],
    (name) =>
      ({ session: { env } }) =>
        report(env, resolveGlobal(env, name), { opaque: word !== 'Transparent', transparent: word !== 'Opaque' }),
  );
