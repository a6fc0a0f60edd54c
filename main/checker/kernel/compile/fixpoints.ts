/** The generated functions of a block of fixpoints: loops, which are written only when some call names them. */
import { tabulate } from '../../base/arrays';
import type { Packing } from './packing';

/** Engines do not optimise a very long function. */
const MAX_LOOP_MEMBERS = 3;

/**
 * A loop ends with its value in `result`. A turn may instead build a cell whose field number `hole` the later turns
 * fill: `first` is the outermost such cell, and `last` the one still open. For a packed type it notes the constructor
 * in `owed`. Mutual fixpoints share a loop, in which `member` says whose turn it is.
 */
export interface Loop {
  readonly members: readonly KnownFix[];
  readonly params: readonly string[];
  hole: number | Packing | null;
}

export interface FixBlock {
  readonly members: readonly KnownFix[];
  /** The variables around the block that it uses, which are the first arguments of its functions. */
  readonly captured: readonly string[];
  /** The source of its site and of the values that this needs. */
  readonly site: string;
  /** The top-level functions of the unit, by name. */
  readonly functions: Map<string, string>;
  fresh(): string;
  /** The statements that evaluate the member's body on these arguments. */
  turn(member: KnownFix, args: readonly string[], loop: Loop): string;
}

export class KnownFix {
  /** `arity` is the fewest arguments with which it can be called. */
  constructor(
    private readonly block: FixBlock,
    private readonly name: string,
    readonly index: number,
    readonly arity: number,
    readonly decreasing: number,
  ) {}

  get captured(): readonly string[] {
    return this.block.captured;
  }

  /** The source of its value. */
  get value(): string {
    const { name, arity, captured, block } = this;
    if (!block.functions.has(name)) {
      block.functions.set(name, '');
      const params = tabulate(arity, () => block.fresh());
      const code = `(${params.join()})=>${this.taking(arity)}(${[...captured, ...params].join()})`;
      block.functions.set(name, `(${captured.join()})=>new Fn(${arity},${code},()=>${this.stuck([])})`);
    }
    return `${name}(${captured.join()})`;
  }

  /** The function that takes `captured` and then so many arguments. Given more than `arity`, it returns no closure. */
  taking(count: number): string {
    const { members, functions } = this.block;
    if (!functions.has(this.nameFor(count))) {
      const shares = members.length <= MAX_LOOP_MEMBERS && count === this.arity;
      this.writeLoop(shares ? members.filter(({ arity }) => arity === count) : [this], count);
    }
    return this.nameFor(count);
  }

  private nameFor(count: number): string {
    return `${this.name}_${count}`;
  }

  private stuck(args: readonly string[]): string {
    return `stuckFix(${this.block.site},${this.index},[${args.join()}])`;
  }

  private turn(loop: Loop): string {
    // A closure may outlive the turn that made it, so each turn has its own variables.
    const copies = loop.params.map(() => this.block.fresh());
    const start = copies.map((copy, i) => `const ${copy}=${loop.params[i]};`).join('');
    const isStuck = `typeof ${copies[this.decreasing]}!=='number'&&${copies[this.decreasing]}.t<0`;
    return `{${start}if(${isStuck}){result=${this.stuck(copies)};break turns}${this.block.turn(this, copies, loop)}}`;
  }

  private writeLoop(members: readonly KnownFix[], count: number): void {
    const { block } = this;
    const loop: Loop = { members, params: tabulate(count, () => block.fresh()), hole: null };
    const all = [...block.captured, ...loop.params].join();
    const [name, head] =
      members.length > 1 ? [`${this.nameFor(count)}_all`, `member,${all}`] : [this.nameFor(count), all];
    // They are named before the turns are written, which call them.
    members.forEach((fix, member) => block.functions.set(fix.nameFor(count), `(${all})=>${name}(${member},${all})`));
    const turns = members
      .map((fix) => fix.turn(loop))
      .reduceRight((others, own, member) => `if(member===${member})${own}else ${others}`);
    const { hole } = loop;
    const end = typeof hole === 'number' ? `if(last!==null){last.a${hole}=result;return first}` : (hole?.paying ?? '');
    block.functions.set(
      name,
      `(${head})=>{let result,first,last=null,owed=1;turns:for(;;){${turns}}${end}return result}`,
    );
  }
}
