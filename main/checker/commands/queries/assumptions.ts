/** `Print Assumptions`: the axioms, variables and unchecked definitions on which a global rests. */
import { join, newline, type Doc } from '../../base/doc';
import { anomaly } from '../../base/errors';
import { checkInterrupt } from '../../base/interrupt';
import type { Block, Constant, GlobalRef, Ident, KernelName, ModulePath } from '../../base/names';
import { EvarMap } from '../../elaborate/evar-map';
import { showGlobal } from '../../elaborate/show';
import type { BlockField, ConstantField, Field, ModuleBody, TypingFlags } from '../../kernel/declarations';
import type { Env } from '../../kernel/env';
import { blockOfField, constantOfField, indexOfFields, opaqueBody, substituteFields } from '../../kernel/fields';
import { isGlobalTerm, type Term } from '../../kernel/term';
import { iterTerm } from '../../kernel/traversal';
import { printType } from '../../print/terms';
import { smartQualid } from '../../syntax/grammar/basic';
import { resolveGlobal } from '../../syntax/references';
import { defineQuery } from './define';

/** Walks through everything that a global uses, looking behind the signatures that seal modules. */
class Dependencies {
  readonly variables = new Set<Ident>();
  readonly axioms: Constant[] = [];
  readonly opaque: Constant[] = [];
  readonly transparent: Constant[] = [];
  /** Sentences about checks that were switched off. */
  readonly unchecked: string[] = [];
  private readonly seen = new Set<Constant | Block>();
  private readonly visited = new Set<Term>();
  private readonly implementations = new Map<ModulePath, readonly Field[] | null>();
  private readonly pending: Term[] = [];

  constructor(
    private readonly env: Env,
    root: GlobalRef,
  ) {
    this.global(root);
    for (let term = this.pending.pop(); term; term = this.pending.pop()) this.term(term);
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

  private term(term: Term): void {
    checkInterrupt();
    if (isGlobalTerm(term)) return this.global(term.ref);
    if (term.kind === 'Var') return this.variable(term.id);
    if (this.visited.has(term)) return;
    this.visited.add(term);
    if (term.kind === 'Case') this.global(term.info.inductive);
    if (term.kind === 'Proj') this.global(term.projection.inductive);
    iterTerm(term, (child) => this.pending.push(child));
  }

  private variable(id: Ident): void {
    const { type, value } = this.env.variable(id);
    if (value) this.pending.push(value);
    else if (!this.variables.has(id)) {
      this.variables.add(id);
      this.pending.push(type);
    }
  }

  private noteFlags(ref: GlobalRef, flags: TypingFlags): void {
    const note = (text: string) => this.unchecked.push(`${showGlobal(this.env, ref)} ${text}`);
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
      for (const { type, constructors } of types) this.pending.push(type, ...constructors.map((each) => each.type));
      return;
    }
    const { type, definition, flags } = constantOfField(field);
    this.noteFlags(field.ref, flags);
    this.pending.push(type);
    const body =
      definition.kind === 'defined' ? definition.body : definition.kind === 'opaque' ? opaqueBody(definition) : null;
    if (body) this.pending.push(body);
    (!body ? this.axioms : definition.kind === 'opaque' ? this.opaque : this.transparent).push(field.ref);
  }

  typeOf(constant: Constant): Term | null {
    const field = this.field(constant.name);
    return field?.kind === 'constant' && this.env.findConstant(constant) ? constantOfField(field).type : null;
  }
}

function report(env: Env, root: GlobalRef, shown: { opaque: boolean; transparent: boolean }): Doc {
  const sigma = EvarMap.fromEnv(env);
  const found = new Dependencies(env, root);
  const constants = (refs: readonly Constant[]): Doc[] =>
    refs
      .slice()
      .sort((a, b) => (a.name.label < b.name.label ? 1 : -1))
      .map((ref) => {
        const type = found.typeOf(ref);
        return [showGlobal(env, ref), type ? [' : ', printType(env, sigma, type)] : []];
      });
  const variables = [...found.variables]
    .sort()
    .reverse()
    .map((id): Doc => [id, newline, ': ', printType(env, sigma, env.variable(id).type)]);
  const sections: [string, Doc[]][] = [
    ['Transparent constants:', shown.transparent ? constants(found.transparent) : []],
    ['Section Variables:', variables],
    ['Axioms:', [...constants(found.axioms), ...found.unchecked]],
    ['Opaque constants:', shown.opaque ? constants(found.opaque) : []],
  ];
  const lines = sections.flatMap(([title, items]) => (items.length > 0 ? [title, ...items] : []));
  if (env.flags.impredicativeSet) lines.push('Theory:', 'Set is impredicative');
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
