/** Arranges the declarations that a program needs as their source does: in libraries, modules and functors. */
import { listToArray } from '../../base/list';
import { Interned, libraryPath, rootOfPath, type Ident, type KernelName, type ModulePath } from '../../base/names';
import { findContents, moduleObject, type WrittenModule } from '../../commands/modules/contents';

import type { BlockField, ConstantField, Field, ModuleBody, ModuleField } from '../../kernel/declarations';
import { blockOfField, isModuleField, labelOfField } from '../../kernel/fields';
import { fileContext, type LibraryContent } from '../../library/require';
import type { Library } from '../../library/store';
import { nameObject } from '../../state/nametab';
import { type Scope, currentModule, scopeTable } from '../../state/objects';
import { Session } from '../../state/session';
import { Extraction, needsOf, specificationOf, type Declaration, type Extractable } from './program';
import { settings } from './settings';
import { TypeExtractor } from './types';

export type Element = Declaration | ModuleElement;

export interface ModuleElement {
  readonly kind: 'module' | 'module-type';
  readonly path: ModulePath;
  /** Null for a module type, and for a module that a signature only specifies. */
  readonly implementation: ModuleText | null;
  readonly signature: ModuleText;
}

export interface ModuleText {
  /** Each has a signature and no implementation. */
  readonly parameters: readonly ModuleElement[];
  /** Another module with the arguments that it is applied to, or else the members. */
  readonly body: { readonly applied: readonly ModulePath[] } | { readonly elements: readonly Element[] };
}

/** What a library contributes. */
export interface Unit {
  readonly path: ModulePath;
  readonly elements: readonly Element[];
}

export const isModule = (element: Element): element is ModuleElement => 'path' in element;

export const kernelNameOf = (ref: Extractable): KernelName => (ref.kind === 'Constant' ? ref : ref.block).name;

/** From the library or the functor's parameter, down to the module itself. */
export const ancestorsOf = (path: ModulePath): ModulePath[] =>
  path.kind === 'Dot' ? [...ancestorsOf(path.parent), path] : [path];

/** Those that modules implement too. */
export function declarationsIn(elements: readonly Element[]): Declaration[] {
  return elements.flatMap((element) => {
    if (!isModule(element)) return [element];
    const body = element.implementation?.body;
    return body && 'elements' in body ? declarationsIn(body.elements) : [];
  });
}

function librariesInOrder(session: Session): ModulePath[] {
  const ordered = new Set<Library<LibraryContent>>();
  const visit = (library: Library<LibraryContent>): void => {
    if (ordered.has(library)) return;
    library.dependencies.forEach(visit);
    ordered.add(library);
  };
  for (const { library } of listToArray(fileContext(session).requirements).reverse()) visit(library);
  return [...[...ordered].map(({ name }) => libraryPath(name)), rootOfPath(currentModule(session))];
}

/** The members so far of the file and of the modules that are still open. */
function openModules(session: Session): Map<ModulePath, (Field | ModulePath)[]> {
  const { env } = session;
  const open = new Map<ModulePath, (Field | ModulePath)[]>();
  let inner: ModulePath[] = [];
  for (let scope: Scope | null = scopeTable.get(session); scope; scope = scope.parent) {
    const { module, objects } = scope;
    const fields = listToArray(objects)
      .reverse()
      .flatMap(({ kind, data }) => {
        const { id } = data as { readonly id: Ident };
        if (kind === moduleObject.name) return env.findModule(module.dot(id)) ?? [];
        return (kind === nameObject.name && env.findMember(module.member(id))) || [];
      });
    open.set(module, [...new Set<Field>(fields), ...inner]);
    inner = [module];
  }
  return open;
}

/** Collects what is needed. Only OCaml has functors: for the other languages each application is a plain module. */
export class Structure {
  private readonly types: TypeExtractor;
  private readonly keepsFunctors: boolean;
  private readonly open: Map<ModulePath, (Field | ModulePath)[]>;
  private readonly declarations = new Set<KernelName>();
  /** The modules of which something is needed, and those of which everything is. */
  private readonly touched = new Set<ModulePath>();
  private readonly whole = new Set<ModulePath>();
  private readonly signatures = new Map<ModulePath, ModuleText>();
  private readonly parameters = new Map<ModulePath, ModuleElement[]>();

  constructor(
    private readonly session: Session,
    private readonly extraction: Extraction,
  ) {
    this.types = extraction.types;
    this.keepsFunctors = settings.get(session).language === 'OCaml';
    this.open = openModules(session);
  }

  private written(path: ModulePath): WrittenModule | undefined {
    return findContents(this.session, path)?.written;
  }

  /** The expression that defines a module, if the target is to repeat it. */
  private applied(path: ModulePath): readonly ModulePath[] | null {
    return (this.keepsFunctors && this.written(path)?.body) || null;
  }

  private members(path: ModulePath): readonly (Field | ModulePath)[] {
    this.types.reveal(path);
    return this.open.get(path) ?? this.types.env.findModule(path)!.body.fields.force();
  }

  /** Null for what has no computational content. */
  private informative(field: ConstantField | BlockField, types = this.types): Extractable | null {
    if (field.kind === 'block')
      return blockOfField(field).types.some(({ sort }) => sort.universe) ? field.ref.inductive(0) : null;
    return ['program', 'type'].includes(types.natureOfConstant(field.ref)) ? field.ref : null;
  }

  /** Keeps the modules around something. False if one of them is kept whole, or is a functor's parameter. */
  private reach(module: ModulePath): boolean {
    return ancestorsOf(module).every((path) => {
      if (path.kind === 'Bound') return false;
      const field = this.types.reveal(path);
      if (field && (field.kind === 'module-type' || field.body.params.length > 0 || this.applied(path))) {
        this.needModule(path);
        return false;
      }
      this.touch(path, field);
      return true;
    });
  }

  private touch(path: ModulePath, field: ModuleField | undefined): void {
    if (this.touched.has(path)) return;
    this.touched.add(path);
    if (!field?.body.hidden || !this.keepsFunctors) return;
    // An implementation must have all that its signature promises.
    this.signatures.set(path, this.specified(field.body, this.types.outside(field.body)));
    if (this.applied(path)) return;
    const promised = new Set(field.body.fields.force().map(labelOfField));
    for (const member of this.members(path))
      if (!(member instanceof Interned) && promised.has(labelOfField(member))) this.needMember(member);
  }

  need(given: Extractable): void {
    const ref = given.kind === 'Inductive' ? this.types.spelling(given) : given;
    if (!this.types.replacement(ref)?.inline && this.reach(kernelNameOf(ref).module)) this.keep(ref);
  }

  private keep(ref: Extractable): void {
    if (this.declarations.has(kernelNameOf(ref))) return;
    this.declarations.add(kernelNameOf(ref));
    this.needAllOf(this.extraction.declarationOf(ref));
  }

  private needAllOf(declaration: Declaration): void {
    for (const ref of needsOf(declaration)) this.need(ref);
  }

  private needMember(member: Field | ModulePath): void {
    if (member instanceof Interned) return this.needModule(member);
    if (isModuleField(member)) return this.needModule(member.body.path);
    const ref = this.informative(member);
    if (ref) this.keep(ref);
  }

  needModule(path: ModulePath): void {
    if (path.kind === 'Bound' || this.whole.has(path)) return;
    const field = this.types.reveal(path);
    if (field && !this.keepsFunctors && (field.kind === 'module-type' || field.body.params.length > 0)) return;
    this.whole.add(path);
    this.touch(path, field);
    const applied = this.applied(path);
    if (field) this.parameters.set(path, this.parametersOf(field.body));
    if (field && (applied || field.kind === 'module-type') && !this.signatures.has(path))
      this.signatures.set(path, this.specified(field.body, this.types, field.kind));
    if (applied && field?.kind === 'module') for (const other of applied) this.needNamed(other);
    else if (field?.kind !== 'module-type') for (const member of this.members(path)) this.needMember(member);
  }

  /** A module or module type that the user or another module names. */
  needNamed(path: ModulePath): void {
    if (path.kind !== 'Dot' || this.reach(path.parent)) this.needModule(path);
  }

  private named(signature: ModulePath): ModuleText {
    this.needNamed(signature);
    return { parameters: [], body: { applied: [signature] } };
  }

  private parametersOf({ path, params }: ModuleBody): ModuleElement[] {
    return params.map((param, i) => {
      const name = this.written(path)?.parameters[i];
      return {
        kind: 'module',
        path: param.path,
        implementation: null,
        signature: name ? this.named(name) : this.specified(param, this.types),
      };
    });
  }

  /** The type of a module, by the name of its signature or else in full. */
  private specified(body: ModuleBody, types: TypeExtractor, kind: ModuleField['kind'] = 'module'): ModuleText {
    types.reveal(body.path);
    const written = this.written(body.path);
    const name = kind === 'module' ? written?.signature : written?.body?.length === 1 && written.body[0];
    const parameters = this.parametersOf(body);
    if (written && name) return { ...this.named(name), parameters: parameters.slice(0, written.parameters.length) };
    const elements = body.fields.force().flatMap((field): Element[] => {
      if (isModuleField(field)) {
        const signature = this.specified(field.body, field.body.hidden ? types.outside(field.body) : types, field.kind);
        return [{ kind: field.kind, path: field.body.path, implementation: null, signature }];
      }
      const ref = this.informative(field, types);
      if (!ref) return [];
      const specification = specificationOf(types, ref);
      this.needAllOf(specification);
      return [specification];
    });
    return { parameters, body: { elements } };
  }

  private moduleElement(kind: ModuleField['kind'], path: ModulePath): ModuleElement {
    const [signature, parameters, applied] = [
      this.signatures.get(path),
      this.parameters.get(path) ?? [],
      this.applied(path),
    ];
    if (kind === 'module-type') return { kind, path, implementation: null, signature: signature! };
    const implementation = applied
      ? { parameters: parameters.slice(0, this.written(path)!.parameters.length), body: { applied } }
      : { parameters, body: { elements: this.elementsOf(path) } };
    return { kind, path, implementation, signature: signature ?? implementation };
  }

  private elementsOf(path: ModulePath): Element[] {
    const elements = this.members(path).flatMap((member): Element[] => {
      if (member instanceof Interned) return this.touched.has(member) ? [this.moduleElement('module', member)] : [];
      if (isModuleField(member))
        return this.touched.has(member.body.path) ? [this.moduleElement(member.kind, member.body.path)] : [];
      const ref = member.kind === 'block' ? member.ref.inductive(0) : member.ref;
      const isOwn = ref.kind === 'Constant' || this.types.spelling(ref) === ref;
      return isOwn && this.declarations.has(member.ref.name) ? [this.extraction.declarationOf(ref)] : [];
    });
    return [...new Set(elements)];
  }

  /** The libraries of which something is needed, in the order in which they were loaded. */
  units(): Unit[] {
    return librariesInOrder(this.session)
      .filter((path) => this.touched.has(path))
      .map((path) => ({ path, elements: this.elementsOf(path) }));
  }
}
