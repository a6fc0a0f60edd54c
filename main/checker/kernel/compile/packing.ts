/**
 * Data as numbers. A type is packed when it has several constructors and none has two fields, as `bool`, `nat`,
 * `positive`, `Z` and `option`. Its values then need neither allocation nor a load from memory while they are small.
 *
 * Tags number the constant constructors first. A constant is its tag, and another constructor applied to a number `n`
 * below `limit` is `tag + base * n`. Applied to anything else it is an object with that tag, so each value has one form.
 */
import type { Inductive } from '../../base/names';
import type { InductiveBody } from '../declarations';
import type { Env } from '../env';
import type { Data, Value } from './runtime';

/** Engines keep smaller integers in the place of a pointer. */
const PACKED_BOUND = 2 ** 30;

export class Packing {
  readonly limit: number;

  /** `indices` has the position of the constructor of each tag; `base` of them have a field. */
  constructor(
    readonly indices: readonly number[],
    private readonly base: number,
  ) {
    this.limit = Math.floor((PACKED_BOUND - indices.length) / Math.max(1, base));
  }

  private get constants(): number {
    return this.indices.length - this.base;
  }

  tagOf(index: number): number {
    return this.indices.indexOf(index);
  }

  pack(tag: number, field: Value | undefined): Value {
    if (field === undefined) return tag;
    return typeof field === 'number' && field < this.limit ? tag + this.base * field : { t: tag, a0: field };
  }

  /** The value as if its type were not packed. */
  unpack(value: number | Data): Data {
    const { indices, base, constants } = this;
    if (typeof value !== 'number') return { t: indices[value.t], a0: value.a0 };
    if (value < constants) return { t: indices[value] };
    return { t: indices[constants + ((value - constants) % base)], a0: Math.floor((value - constants) / base) };
  }

  /** The source of `pack`. */
  packing(tag: string, field: string): string {
    return `(typeof ${field}==='number'&&${field}<${this.limit}?${tag}+${this.base}*${field}:{t:${tag},a0:${field}})`;
  }

  private quotient(number: string): string {
    return Number.isInteger(Math.log2(this.base)) ? `${number}>>${Math.log2(this.base)}` : `${number}/${this.base}|0`;
  }

  private remainder(number: string): string {
    return Number.isInteger(Math.log2(this.base)) ? `${number}&${this.base - 1}` : `${number}%${this.base}`;
  }

  /** The source of a value's tag, which is negative if it is stuck. */
  tagging(value: string): string {
    const { constants } = this;
    const compound = `${constants}+(${this.remainder(`(${value}-${constants})`)})`;
    return `typeof ${value}!=='number'?${value}.t:${this.base === 0 ? value : `${value}<${constants}?${value}:${compound}`}`;
  }

  /** The source of the field of a value that has one. */
  field(value: string): string {
    return `typeof ${value}==='number'?${this.quotient(`(${value}-${this.constants})`)}:${value}.a0`;
  }

  /**
   * The source that notes in `owed` a constructor to put around a loop's result. That variable starts at 1, and takes
   * one digit for each, or only counts them when there is no choice. It has room while it is below `limit`.
   */
  owing(tag: number): string {
    return this.base === 1 ? 'owed++;' : `owed=owed*${this.base}+${tag - this.constants};`;
  }

  /** The source that puts around `result` all that is `owed`. */
  get paying(): string {
    const { constants, limit } = this;
    if (this.base > 1)
      return `for(;owed>1;owed=${this.quotient('owed')}){const tag=${constants}+(${this.remainder('owed')});result=${this.packing('tag', 'result')}}`;
    const atOnce = `if(${constants}===1&&typeof result==='number'&&result+owed<${limit})result+=owed-1;else `;
    return `${atOnce}for(;owed>1;owed--){tick();result=${this.packing(String(constants), 'result')}}`;
  }
}

const packings = new WeakMap<InductiveBody, Packing | null>();

/** It depends only on the numbers of fields, which all the names of a type agree on. */
export function packingOf(env: Env, inductive: Inductive): Packing | null {
  const body = env.inductive(inductive);
  let packing = packings.get(body);
  if (packing === undefined) {
    const having = (count: number) => body.constructors.flatMap(({ argCount }, i) => (argCount === count ? [i] : []));
    const indices = [...having(0), ...having(1)];
    const isPacked =
      indices.length > 1 &&
      indices.length === body.constructors.length &&
      env.block(inductive.block).finiteness !== 'coinductive';
    packings.set(body, (packing = isPacked ? new Packing(indices, having(1).length) : null));
  }
  return packing;
}
