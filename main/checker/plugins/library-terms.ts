/** Builds and reads the library's data (numbers, lists) for the plugins that prove by reflection. */
import { userError } from '../base/errors';
import type { GlobalRef } from '../base/names';
import type { HasTables } from '../base/table';
import { argsOf, headOf, isGlobalTerm, mkApp, mkRef, type Term } from '../kernel/term';
import { qualidOf } from '../state/nametab';
import { findLibRef } from '../state/registered';
import { findGlobal } from '../syntax/references';

/** A global is named by the key that `Register` gave it, or by its full name, which starts with `Coq.`. */
export class LibraryTerms {
  private readonly known = new Map<string, GlobalRef | undefined>();

  private readonly heads = new Map<string, Term>();

  constructor(private readonly holder: HasTables) {}

  find(key: string): GlobalRef | undefined {
    if (!this.known.has(key))
      this.known.set(
        key,
        key.startsWith('Coq.') ? findGlobal(this.holder, qualidOf(key)) : findLibRef(this.holder, key),
      );
    return this.known.get(key);
  }

  /** The global, which must not be universe polymorphic, applied to the arguments. */
  make(key: string, ...args: Term[]): Term {
    let head = this.heads.get(key);
    if (!head) this.heads.set(key, (head = mkRef(this.find(key) ?? userError(`not found in table: ${key}`))));
    return mkApp(head, args);
  }

  /** Whether the term is that global applied to that many arguments. */
  is(term: Term, key: string, argCount = 0): boolean {
    const head = headOf(term);
    return isGlobalTerm(head) && argsOf(term).length === argCount && head.ref.canon === this.find(key)?.canon;
  }

  positive(value: bigint): Term {
    const digits = value.toString(2).slice(1);
    return [...digits].reduce(
      (high, digit) => this.make(digit === '1' ? 'num.pos.xI' : 'num.pos.xO', high),
      this.make('num.pos.xH'),
    );
  }

  integer(value: bigint): Term {
    if (value === 0n) return this.make('num.Z.Z0');
    return value > 0n ? this.make('num.Z.Zpos', this.positive(value)) : this.make('num.Z.Zneg', this.positive(-value));
  }

  binaryNatural(value: bigint): Term {
    return value === 0n ? this.make('num.N.N0') : this.make('num.N.Npos', this.positive(value));
  }

  natural(value: number): Term {
    let term = this.make('num.nat.O');
    for (let i = 0; i < value; i++) term = this.make('num.nat.S', term);
    return term;
  }

  list(type: Term, items: readonly Term[]): Term {
    return items.reduceRight(
      (tail, item) => this.make('core.list.cons', type, item, tail),
      this.make('core.list.nil', type),
    );
  }

  /** The items before the first tail that is not a `cons`. */
  readList(term: Term): Term[] {
    const items: Term[] = [];
    for (let rest = term; this.is(rest, 'core.list.cons', 3); rest = argsOf(rest)[2]) items.push(argsOf(rest)[1]);
    return items;
  }

  readPositive(term: Term): bigint | null {
    if (this.is(term, 'num.pos.xH')) return 1n;
    const digit = this.is(term, 'num.pos.xO', 1) ? 0n : this.is(term, 'num.pos.xI', 1) ? 1n : null;
    const high = digit === null ? null : this.readPositive(argsOf(term)[0]);
    return digit === null || high === null ? null : 2n * high + digit;
  }

  readInteger(term: Term): bigint | null {
    if (this.is(term, 'num.Z.Z0')) return 0n;
    const sign = this.is(term, 'num.Z.Zpos', 1) ? 1n : this.is(term, 'num.Z.Zneg', 1) ? -1n : null;
    const size = sign && this.readPositive(argsOf(term)[0]);
    return sign && size && sign * size;
  }

  readBinaryNatural(term: Term): bigint | null {
    return this.is(term, 'num.N.N0') ? 0n : this.is(term, 'num.N.Npos', 1) ? this.readPositive(argsOf(term)[0]) : null;
  }

  readNatural(term: Term): bigint | null {
    let [rest, count] = [term, 0n];
    for (; this.is(rest, 'num.nat.S', 1); count++) rest = argsOf(rest)[0];
    return this.is(rest, 'num.nat.O') ? count : null;
  }
}
