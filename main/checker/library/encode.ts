/** Writes plain data in the encoding that format.ts describes. */
import { anomaly } from '../base/errors';
import { Interned, type Block, type GlobalRef, type KernelName, type ModulePath, type Projection } from '../base/names';
import { Opaque } from '../base/opaque';
import type { Level } from '../kernel/sorts';
import { isTerm, type Binder, type Term } from '../kernel/term';
import { ByteWriter, cellAddresses, NameTag, Tag } from './format';

type AnyName = ModulePath | KernelName | GlobalRef | Block | Projection | Level;

class Encoder {
  private readonly strings = new Map<string, number>();
  private readonly names = new Map<Interned, number>();
  private readonly shapes = new Map<string, number>();
  private readonly shared = new Map<object, number>();
  private readonly stringTable = new ByteWriter();
  private readonly nameTable = new ByteWriter();
  private readonly shapeTable = new ByteWriter();
  private readonly out = new ByteWriter();

  constructor(private readonly cells: Map<Opaque<unknown>, number>) {}

  image(data: unknown): Uint8Array {
    this.value(data);
    const image = new ByteWriter();
    for (const part of [this.stringTable, this.nameTable, this.shapeTable, this.out]) image.block(part.bytes());
    return image.bytes();
  }

  private string(text: string): number {
    let index = this.strings.get(text);
    if (index === undefined) {
      this.strings.set(text, (index = this.strings.size));
      this.stringTable.text(text);
    }
    return index;
  }

  private name(name: Interned): number {
    let index = this.names.get(name);
    if (index === undefined) {
      for (const part of this.partsOf(name as AnyName)) this.nameTable.natural(part);
      this.names.set(name, (index = this.names.size));
    }
    return index;
  }

  private partsOf(name: AnyName): number[] {
    switch (name.kind) {
      case 'Library':
        return [NameTag.Library, this.string(name.text)];
      case 'Bound':
        return [NameTag.Bound, this.string(name.library), name.index, this.string(name.label)];
      case 'Dot':
        return [NameTag.Dot, this.name(name.parent), this.string(name.label)];
      case 'KernelName':
        return [NameTag.KernelName, this.name(name.module), this.string(name.label)];
      case 'Constant':
      case 'Block':
        return [NameTag[name.kind], this.name(name.name), this.name(name.canonical)];
      case 'Inductive':
        return [NameTag.Inductive, this.name(name.block), name.index];
      case 'Constructor':
        return [NameTag.Constructor, this.name(name.inductive), name.index];
      case 'Projection':
        return [NameTag.Projection, this.name(name.inductive), name.paramCount, name.index, this.string(name.label)];
      case 'Variable':
        return [NameTag.Variable, this.string(name.id)];
      case 'Level':
        if (name.origin === 'set') return [NameTag.SetLevel];
        return name.origin === 'bound'
          ? [NameTag.BoundLevel, name.index]
          : [NameTag.GlobalLevel, this.string(name.library), name.index];
    }
  }

  private put(tag: Tag, operand: number): void {
    this.out.natural(tag);
    this.out.natural(operand);
  }

  private value(value: unknown): void {
    if (value === undefined) this.out.natural(Tag.Undefined);
    else if (value === null) this.out.natural(Tag.Null);
    else if (typeof value === 'boolean') this.out.natural(value ? Tag.True : Tag.False);
    else if (typeof value === 'string') this.put(Tag.String, this.string(value));
    else if (typeof value === 'bigint') this.put(Tag.BigInt, this.string(String(value)));
    else if (typeof value === 'number') {
      if (Object.is(value & 0x3fffffff, value)) this.put(Tag.Natural, value);
      else this.put(Tag.Number, this.string(Object.is(value, -0) ? '-0' : String(value)));
    } else if (typeof value !== 'object') anomaly(`a ${typeof value} cannot be saved: ${String(value).slice(0, 120)}`);
    else if (isTerm(value)) this.term(value);
    else if (value instanceof Interned) this.put(Tag.Name, this.name(value));
    else if (value instanceof Opaque) this.cell(value);
    else if (!this.refersBack(value)) {
      this.compound(value);
      this.shared.set(value, this.shared.size);
    }
  }

  private refersBack(value: object): boolean {
    const index = this.shared.get(value);
    if (index !== undefined) this.put(Tag.Shared, index);
    return index !== undefined;
  }

  private cell(cell: Opaque<unknown>): void {
    const address = cellAddresses.get(cell);
    if (address) {
      this.put(Tag.ForeignCell, this.string(address.library));
      return this.out.natural(address.index);
    }
    if (!this.cells.has(cell)) this.cells.set(cell, this.cells.size);
    this.put(Tag.OwnCell, this.cells.get(cell)!);
  }

  private compound(value: object): void {
    if (Array.isArray(value)) {
      this.put(Tag.List, value.length);
      for (const item of value) this.value(item);
    } else if (value instanceof Set) {
      this.put(Tag.Set, value.size);
      for (const item of value) this.value(item);
    } else if (value instanceof Map) {
      this.put(Tag.Map, value.size);
      for (const [key, item] of value) {
        this.value(key);
        this.value(item);
      }
    } else if (Object.getPrototypeOf(value) === Object.prototype) {
      this.put(Tag.Object, this.shape(Object.keys(value)));
      for (const field of Object.values(value)) this.value(field);
    } else anomaly(`an instance of ${value.constructor.name} cannot be saved`);
  }

  private shape(keys: readonly string[]): number {
    const signature = keys.join();
    let index = this.shapes.get(signature);
    if (index === undefined) {
      this.shapes.set(signature, (index = this.shapes.size));
      this.shapeTable.natural(keys.length);
      for (const key of keys) this.shapeTable.natural(this.string(key));
    }
    return index;
  }

  private terms(terms: readonly Term[]): void {
    this.out.natural(terms.length);
    for (const term of terms) this.term(term);
  }

  private binding(tag: Tag, binder: Binder, type: Term, body: Term): void {
    this.put(tag, 2 * this.string(binder.name) + Number(binder.relevant));
    this.term(type);
    this.term(body);
  }

  /** Variables and monomorphic globals are not numbered: the decoder shares them anyway. */
  private term(term: Term): void {
    if (term.kind === 'Rel') return this.put(Tag.Rel, term.index);
    if (term.kind === 'Var') return this.put(Tag.Var, this.string(term.id));
    if ((term.kind === 'Const' || term.kind === 'Ind' || term.kind === 'Construct') && term.instance.length === 0)
      return this.put(Tag.Global, this.name(term.ref));
    if (this.refersBack(term)) return;
    switch (term.kind) {
      case 'App':
        this.out.natural(Tag.App);
        this.term(term.head);
        this.terms(term.args);
        break;
      case 'Prod':
      case 'Lambda':
        this.binding(Tag[term.kind], term.binder, term.type, term.body);
        break;
      case 'LetIn':
        this.binding(Tag.LetIn, term.binder, term.type, term.body);
        this.term(term.value);
        break;
      case 'Const':
      case 'Ind':
      case 'Construct':
        this.put(Tag.Polymorphic, this.name(term.ref));
        this.value(term.instance);
        break;
      case 'Sort':
        this.parts(Tag.Sort, term.sort);
        break;
      case 'Cast':
        this.parts(Tag.Cast, term.body, term.cast, term.type);
        break;
      case 'Case':
        this.parts(Tag.Case, term.info, term.motive, term.scrutinee);
        this.terms(term.branches);
        break;
      case 'Fix':
      case 'CoFix':
        this.parts(Tag[term.kind], term.index, term.block);
        break;
      case 'Proj':
        this.parts(Tag.Proj, term.projection, term.unfolded, term.record);
        break;
      case 'Int':
      case 'Float':
        this.parts(Tag[term.kind], term.value);
        break;
      case 'Array':
        this.parts(Tag.Array, term.instance, term.elements, term.fallback, term.elementType);
        break;
      case 'Evar':
        this.parts(Tag.Evar, term.id, term.args);
        break;
      case 'Meta':
        this.parts(Tag.Meta, term.id);
        break;
    }
    this.shared.set(term, this.shared.size);
  }

  private parts(tag: Tag, ...parts: unknown[]): void {
    this.out.natural(tag);
    for (const part of parts) this.value(part);
  }
}

/** The image of the data, and the images of its opaque cells one after another. */
export function encode(data: unknown): { readonly image: Uint8Array; readonly cells: Uint8Array } {
  const cells = new Map<Opaque<unknown>, number>();
  const image = new Encoder(cells).image(data);
  const out = new ByteWriter();
  // A cell may hold further cells, which this loop then reaches too.
  for (const cell of cells.keys()) out.block(new Encoder(cells).image(cell.force()));
  return { image, cells: out.bytes() };
}
