/** Congruence closure over curried applications, with injectivity and disjointness of constructors, and explanations. */
import { checkInterrupt } from '../../base/interrupt';
import { mkApp, type Term } from '../../kernel/term';
import type { Equality } from '../decide/proof-terms';

export interface ConstructorShape {
  readonly index: number;
  readonly paramCount: number;
  readonly argCount: number;
}

/** Why two nodes were merged. */
export type Reason =
  | { readonly kind: 'given'; readonly equality: Equality }
  | { readonly kind: 'congruence' }
  | { readonly kind: 'injection'; readonly left: Node; readonly right: Node; readonly position: number };

export interface Link {
  readonly left: Node;
  readonly right: Node;
  readonly reason: Reason;
}

export class Node {
  /** The representative of its class, which holds the next four fields. */
  root: Node = this;
  members: Node[] = [this];
  /** The applications that have a member as their function or argument. */
  uses: Node[] = [];
  /** A member that is a fully applied constructor. */
  value: Node | null = null;
  /** The members that are constructors with arguments missing. */
  partials: Node[] = [];
  /** Towards the root of its tree in the forest of merges. */
  link: Link | null = null;
  readonly applications = new Map<Node, Node>();

  constructor(
    readonly id: number,
    readonly term: Term,
    readonly fn: Node | null,
    readonly arg: Node | null,
    /** When its head is a constructor. */
    readonly shape: ConstructorShape | null,
    readonly argCount: number,
  ) {
    if (shape && argCount === shape.paramCount + shape.argCount) this.value = this;
    else if (shape) this.partials.push(this);
  }

  get args(): Node[] {
    return this.fn && this.arg ? [...this.fn.args, this.arg] : [];
  }
}

/** What the closure needs to know of types. */
interface Typing {
  /** Whether equal arguments of the function give results of one type. */
  mayExchange(fn: Node, a: Node, b: Node): boolean;
  /** For each argument of a constructor after the parameters, whether equal applications have it equal. */
  injectiveArguments(value: Node): readonly boolean[];
}

const across = (link: Link, node: Node): Node => (link.left === node ? link.right : link.left);

export class Closure {
  readonly nodes: Node[] = [];
  /** Two different constructors that are equal. */
  clash: readonly [Node, Node] | null = null;
  private readonly pending: Link[] = [];
  private readonly signatures = new Map<string, Node[]>();

  constructor(private readonly typing: Typing) {}

  private add(term: Term, fn: Node | null, arg: Node | null, shape: ConstructorShape | null): Node {
    const node = new Node(this.nodes.length, term, fn, arg, shape, fn ? fn.argCount + 1 : 0);
    this.nodes.push(node);
    return node;
  }

  symbol(term: Term, shape: ConstructorShape | null): Node {
    return this.add(term, null, null, shape);
  }

  application(fn: Node, arg: Node): Node {
    let node = fn.applications.get(arg);
    if (node) return node;
    fn.applications.set(arg, (node = this.add(mkApp(fn.term, [arg.term]), fn, arg, fn.shape)));
    fn.root.uses.push(node);
    arg.root.uses.push(node);
    this.index(node);
    return node;
  }

  /** Looks for a congruent application, and applies the constructors that the function is equal to. */
  private index(node: Node): void {
    const { fn, arg } = node;
    if (!fn || !arg) return;
    const signature = `${fn.root.id} ${arg.root.id}`;
    const known = this.signatures.get(signature) ?? [];
    const twin = known.find((other) => other.arg === arg || this.typing.mayExchange(fn, other.arg ?? arg, arg));
    if (!twin) this.signatures.set(signature, [...known, node]);
    else if (twin.root !== node.root) this.pending.push({ left: twin, right: node, reason: { kind: 'congruence' } });
    for (const partial of fn.root.partials) this.application(partial, arg);
  }

  assume(left: Node, right: Node, equality: Equality): void {
    this.pending.push({ left, right, reason: { kind: 'given', equality } });
  }

  saturate(): void {
    for (let next = 0; next < this.pending.length && !this.clash; next++) this.merge(this.pending[next]);
    this.pending.length = 0;
  }

  private merge(link: Link): void {
    checkInterrupt();
    const { left, right } = link;
    if (left.root === right.root) return;
    const [moved, kept] = left.root.members.length <= right.root.members.length ? [left, right] : [right, left];
    for (let [node, incoming]: [Node, Link | null] = [moved, link]; incoming;) {
      const outgoing = node.link;
      node.link = incoming;
      [node, incoming] = [outgoing ? across(outgoing, node) : node, outgoing];
    }
    const [small, large] = [moved.root, kept.root];
    for (const member of small.members) member.root = large;
    const stale = small.partials.length > 0 ? [...small.uses, ...large.uses] : small.uses;
    large.members.push(...small.members);
    large.uses.push(...small.uses);
    large.partials.push(...small.partials);
    if (small.value && large.value) this.compareValues(small.value, large.value);
    large.value ??= small.value;
    for (const use of stale) this.index(use);
  }

  private compareValues(left: Node, right: Node): void {
    const { shape } = left;
    if (!shape || shape.index !== right.shape?.index) {
      this.clash = [left, right];
      return;
    }
    const [lefts, rights] = [left.args.slice(shape.paramCount), right.args.slice(shape.paramCount)];
    this.typing.injectiveArguments(left).forEach((injective, position) => {
      if (injective)
        this.pending.push({
          left: lefts[position],
          right: rights[position],
          reason: { kind: 'injection', left, right, position },
        });
    });
  }

  /** The merges that lead from a node to an equal one, each with whether it is crossed from left to right. */
  path(from: Node, to: Node): { readonly link: Link; readonly forward: boolean }[] {
    const climb = (start: Node) => {
      const steps: { link: Link; node: Node }[] = [];
      for (let node = start; node.link; node = across(node.link, node)) steps.push({ link: node.link, node });
      return steps;
    };
    const [up, down] = [climb(from), climb(to)];
    while (up.length > 0 && up.at(-1)?.link === down.at(-1)?.link) {
      up.pop();
      down.pop();
    }
    return [
      ...up.map(({ link, node }) => ({ link, forward: link.left === node })),
      ...down.reverse().map(({ link, node }) => ({ link, forward: link.right === node })),
    ];
  }
}
