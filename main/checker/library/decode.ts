/** Reads the encoding that format.ts describes. */
import { boundPath, libraryPath, variableRef } from '../base/names';
import type { Block, GlobalRef, Inductive, Interned, KernelName, ModulePath } from '../base/names';
import type { Opaque } from '../base/opaque';
import { boundLevel, globalLevel, SET_LEVEL } from '../kernel/sorts';
import {
  binderOf,
  mkApp,
  mkArray,
  mkCase,
  mkCast,
  mkCoFix,
  mkEvar,
  mkFix,
  mkFloat,
  mkInt,
  mkLambda,
  mkLetIn,
  mkMeta,
  mkProd,
  mkProj,
  mkRef,
  mkRel,
  mkSort,
  mkVar,
  type Binder,
  type Term,
} from '../kernel/term';
import { ByteReader, DamagedFile, NameTag, Tag } from './format';

/** Finds an opaque cell: of the library being read when `library` is null. */
export type CellSource = (library: string | null, index: number) => Opaque<unknown>;

function entry<T>(table: readonly T[], index: number): T {
  const found = table[index];
  if (found === undefined) throw new DamagedFile('dangling reference');
  return found;
}

class Decoder {
  private readonly strings: string[] = [];
  private readonly names: Interned[] = [];
  private readonly shapes: string[][] = [];
  private readonly shared: unknown[] = [];
  private readonly globals: (Term | undefined)[];
  private readonly binders: (Binder | undefined)[];
  private readonly input: ByteReader;

  constructor(
    image: Uint8Array,
    private readonly cell: CellSource,
  ) {
    const parts = new ByteReader(image);
    for (const table = new ByteReader(parts.block()); !table.done;) this.strings.push(table.text());
    for (const table = new ByteReader(parts.block()); !table.done;) this.names.push(this.readName(table));
    for (const table = new ByteReader(parts.block()); !table.done;)
      this.shapes.push(Array.from({ length: table.count() }, () => this.string(table)));
    this.input = new ByteReader(parts.block());
    this.globals = new Array(this.names.length);
    this.binders = new Array(2 * this.strings.length);
  }

  private string(from: ByteReader): string {
    return entry(this.strings, from.natural());
  }

  private name<N extends Interned>(from: ByteReader): N {
    return entry(this.names, from.natural()) as N;
  }

  private readName(table: ByteReader): Interned {
    switch (table.natural() as NameTag) {
      case NameTag.Library:
        return libraryPath(this.string(table));
      case NameTag.Bound:
        return boundPath(this.string(table), table.natural(), this.string(table));
      case NameTag.Dot:
        return this.name<ModulePath>(table).dot(this.string(table));
      case NameTag.KernelName:
        return this.name<ModulePath>(table).member(this.string(table));
      case NameTag.Constant:
        return this.name<KernelName>(table).constant(this.name<KernelName>(table));
      case NameTag.Block:
        return this.name<KernelName>(table).block(this.name<KernelName>(table));
      case NameTag.Inductive:
        return this.name<Block>(table).inductive(table.natural());
      case NameTag.Constructor:
        return this.name<Inductive>(table).construct(table.natural());
      case NameTag.Projection:
        return this.name<Inductive>(table).projection(table.natural(), table.natural(), this.string(table));
      case NameTag.Variable:
        return variableRef(this.string(table));
      case NameTag.SetLevel:
        return SET_LEVEL;
      case NameTag.GlobalLevel:
        return globalLevel(this.string(table), table.natural());
      case NameTag.BoundLevel:
        return boundLevel(table.natural());
      default:
        throw new DamagedFile('unknown kind of name');
    }
  }

  /** The file's checksum vouches for the type. */
  read<T>(): T {
    return this.value() as T;
  }

  private list<T>(): T[] {
    const count = this.input.count();
    const items: T[] = [];
    for (let i = 0; i < count; i++) items.push(this.read());
    // Pushing leaves spare capacity, which adds up over a library.
    return items.slice();
  }

  private binder(): Binder {
    const code = this.input.natural();
    return (this.binders[code] ??= binderOf(entry(this.strings, code >> 1), (code & 1) === 1));
  }

  private value(): unknown {
    const { input } = this;
    const tag: Tag = input.natural();
    switch (tag) {
      case Tag.Rel:
        return mkRel(input.natural());
      case Tag.Global: {
        const index = input.natural();
        return (this.globals[index] ??= mkRef(entry(this.names, index) as GlobalRef));
      }
      case Tag.Shared:
        return entry(this.shared, input.natural());
      case Tag.Var:
        return mkVar(this.string(input));
      case Tag.Undefined:
        return undefined;
      case Tag.Null:
        return null;
      case Tag.False:
        return false;
      case Tag.True:
        return true;
      case Tag.Natural:
        return input.natural();
      case Tag.Number:
        return Number(this.string(input));
      case Tag.BigInt:
        return BigInt(this.string(input));
      case Tag.String:
        return this.string(input);
      case Tag.Name:
        return this.name(input);
      case Tag.OwnCell:
        return this.cell(null, input.natural());
      case Tag.ForeignCell:
        return this.cell(this.string(input), input.natural());
      default: {
        const value = this.compound(tag);
        this.shared.push(value);
        return value;
      }
    }
  }

  private compound(tag: Tag): object {
    const { input } = this;
    switch (tag) {
      case Tag.App:
        return mkApp(this.read(), this.list());
      case Tag.Prod:
        return mkProd(this.binder(), this.read(), this.read());
      case Tag.Lambda:
        return mkLambda(this.binder(), this.read(), this.read());
      case Tag.Object: {
        const keys = entry(this.shapes, input.natural());
        const fields: Record<string, unknown> = {};
        for (let i = 0; i < keys.length; i++) fields[keys[i]] = this.value();
        return fields;
      }
      case Tag.List:
        return this.list();
      case Tag.Set:
        return new Set(this.list());
      case Tag.Map:
        return new Map(Array.from({ length: input.count() }, () => [this.value(), this.value()]));
      case Tag.LetIn: {
        const [binder, type, body] = [this.binder(), this.read<Term>(), this.read<Term>()];
        return mkLetIn(binder, this.read(), type, body);
      }
      case Tag.Polymorphic:
        return mkRef(this.name<GlobalRef>(input), this.read());
      case Tag.Sort:
        return mkSort(this.read());
      case Tag.Cast:
        return mkCast(this.read(), this.read(), this.read());
      case Tag.Case:
        return mkCase(this.read(), this.read(), this.read(), this.list());
      case Tag.Fix:
        return mkFix(this.read(), this.read());
      case Tag.CoFix:
        return mkCoFix(this.read(), this.read());
      case Tag.Proj:
        return mkProj(this.read(), this.read(), this.read());
      case Tag.Int:
        return mkInt(this.read());
      case Tag.Float:
        return mkFloat(this.read());
      case Tag.Array:
        return mkArray(this.read(), this.read(), this.read(), this.read());
      case Tag.Evar:
        return mkEvar(this.read(), this.read());
      case Tag.Meta:
        return mkMeta(this.read());
      default:
        throw new DamagedFile('unknown tag');
    }
  }
}

export function decode<T>(image: Uint8Array, cell: CellSource): T {
  try {
    return new Decoder(image, cell).read<T>();
  } catch (error) {
    // Parts are taken to be of the kind that their place calls for, and one of another kind fails where it is used.
    throw error instanceof TypeError || error instanceof SyntaxError ? new DamagedFile(error.message) : error;
  }
}
