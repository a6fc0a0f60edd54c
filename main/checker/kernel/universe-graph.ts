/**
 * The persistent graph of universe constraints.
 *
 * It keeps the least model of its constraints: each level's height is the greatest number of strict steps on a path
 * from `Set`. A constraint that the model satisfies is consistent at once; another raises heights upwards, and is
 * inconsistent exactly when that comes round to its own left side or to `Set`.
 */
import { PMap } from '../base/pmap';
import { SET_LEVEL, type Level, type ShiftedLevel, type Sort, type Universe } from './sorts';
import type { Constraint, Relation } from './universes';

interface Edge {
  readonly to: Level;
  /** 1 for a strict constraint, else 0. */
  readonly gap: number;
  readonly next: Edge | null;
}

interface Vertex {
  readonly height: number;
  readonly above: Edge | null;
}

/** A chain of constraints from an implied first level. */
export type UniversePath = readonly { readonly relation: Relation; readonly level: Level }[];

const UNCONSTRAINED: Vertex = { height: 0, above: null };

export class UniverseGraph {
  static readonly initial = new UniverseGraph(PMap.empty<Level, Vertex>().set(SET_LEVEL, UNCONSTRAINED), false);

  private constructor(
    private readonly vertices: PMap<Level, Vertex>,
    /** With `Unset Universe Checking`, every comparison holds and inconsistent constraints are dropped. */
    readonly typeInType: boolean,
  ) {}

  withTypeInType(typeInType: boolean): UniverseGraph {
    return typeInType === this.typeInType ? this : new UniverseGraph(this.vertices, typeInType);
  }

  private vertex(level: Level): Vertex {
    return this.vertices.get(level) ?? UNCONSTRAINED;
  }

  has(level: Level): boolean {
    return this.vertices.has(level);
  }

  levels(): Level[] {
    return this.vertices.keys();
  }

  /** A level above `Set`, strictly if it is a global one. Does nothing if the level is known. */
  addLevel(level: Level, strict: boolean): UniverseGraph {
    if (this.has(level)) return this;
    return new UniverseGraph(
      this.vertices.set(level, strict ? { height: 1, above: null } : UNCONSTRAINED),
      this.typeInType,
    );
  }

  /** Whether `from + gap <= to` follows from the constraints. */
  private reaches(from: Level, gap: number, to: Level): boolean {
    if (from === to) return gap <= 0;
    const ceiling = this.vertex(to).height;
    if (from === SET_LEVEL) return gap <= ceiling;
    const start = this.vertex(from);
    if (start.height + gap > ceiling || !start.above) return false;
    for (let edge: Edge | null = start.above; edge; edge = edge.next)
      if (edge.to === to && edge.gap >= gap) return true;
    const best = new Map<Level, number>().set(from, 0);
    const queue = [from];
    for (const level of queue) {
      const climbed = best.get(level)!;
      for (let edge = this.vertex(level).above; edge; edge = edge.next) {
        const total = climbed + edge.gap;
        if (edge.to === to ? total >= gap : edge.to === SET_LEVEL) return true;
        if ((best.get(edge.to) ?? -1) >= total || this.vertex(edge.to).height + Math.max(0, gap - total) > ceiling)
          continue;
        best.set(edge.to, total);
        queue.push(edge.to);
      }
    }
    return false;
  }

  check(left: Level, relation: Relation, right: Level): boolean {
    if (this.typeInType) return true;
    return this.reaches(left, relation === '<' ? 1 : 0, right) && (relation !== '=' || this.reaches(right, 0, left));
  }

  checkAll(constraints: readonly Constraint[]): boolean {
    return constraints.every(({ left, relation, right }) => this.check(left, relation, right));
  }

  private isBelow({ level, offset }: ShiftedLevel, upper: Universe): boolean {
    return upper.some((bound) => this.reaches(level, offset - bound.offset, bound.level));
  }

  checkLeqUniverse(lower: Universe, upper: Universe): boolean {
    return this.typeInType || lower.every((member) => this.isBelow(member, upper));
  }

  /** Cumulativity. `SProp` is related to no other sort. */
  checkLeq(a: Sort, b: Sort): boolean {
    if (a.kind === 'SProp' || b.kind === 'SProp') return a.kind === b.kind;
    if (!a.universe || this.typeInType) return true;
    return b.universe !== null && this.checkLeqUniverse(a.universe, b.universe);
  }

  checkEq(a: Sort, b: Sort): boolean {
    return a === b || (this.checkLeq(a, b) && this.checkLeq(b, a));
  }

  private addEdge(from: Level, gap: number, to: Level): UniverseGraph | null {
    if (from === to) return gap === 0 ? this : null;
    const source = this.vertex(from);
    let { vertices } = this;
    if (from !== SET_LEVEL) {
      for (let edge = source.above; edge; edge = edge.next) if (edge.to === to && edge.gap >= gap) return this;
      vertices = vertices.set(from, { height: source.height, above: { to, gap, next: source.above } });
    }
    const raising: [Level, number][] = [[to, source.height + gap]];
    for (const [level, height] of raising) {
      const { height: old, above } = vertices.get(level) ?? UNCONSTRAINED;
      if (old >= height) continue;
      if (level === from || level === SET_LEVEL) return null;
      vertices = vertices.set(level, { height, above });
      for (let edge = above; edge; edge = edge.next) raising.push([edge.to, height + edge.gap]);
    }
    return vertices === this.vertices ? this : new UniverseGraph(vertices, this.typeInType);
  }

  /** The graph with one more constraint, or null if that is inconsistent. */
  enforce(left: Level, relation: Relation, right: Level): UniverseGraph | null {
    const below = this.addEdge(left, relation === '<' ? 1 : 0, right);
    return (relation === '=' ? below?.addEdge(right, 0, left) : below) ?? (this.typeInType ? this : null);
  }

  /**
   * Makes `lower <= upper` hold, and tells which constraints that took. Under a maximum, a member goes below the first
   * bound that is consistent.
   */
  enforceLeqUniverse(lower: Universe, upper: Universe): { graph: UniverseGraph; constraints: Constraint[] } | null {
    const result = { graph: this as UniverseGraph, constraints: [] as Constraint[] };
    const placeBelow = (member: ShiftedLevel, bound: ShiftedLevel): boolean => {
      const gap = member.offset - bound.offset;
      const relation = gap === 1 ? '<' : '<=';
      const graph = gap <= 1 && result.graph.enforce(member.level, relation, bound.level);
      if (!graph) return false;
      if (graph !== result.graph) result.constraints.push({ left: member.level, relation, right: bound.level });
      result.graph = graph;
      return true;
    };
    const holds = (member: ShiftedLevel) =>
      result.graph.isBelow(member, upper) || upper.some((bound) => placeBelow(member, bound));
    return lower.every(holds) || this.typeInType ? result : null;
  }

  /** The constraints among the kept levels and `Set` that the graph implies, through whatever other levels. */
  constraintsFor(kept: ReadonlySet<Level>): Constraint[] {
    const found: Constraint[] = [];
    for (const left of kept) {
      if (left === SET_LEVEL) continue;
      if (this.vertex(left).height > 0) found.push({ left: SET_LEVEL, relation: '<', right: left });
      const best = new Map<Level, number>();
      const visit = (level: Level, climbed: number): void => {
        for (let edge = this.vertex(level).above; edge; edge = edge.next) {
          const total = climbed | edge.gap;
          if (edge.to === left || (best.get(edge.to) ?? -1) >= total) continue;
          best.set(edge.to, total);
          if (!kept.has(edge.to)) visit(edge.to, total);
        }
      };
      visit(left, 0);
      for (const [right, gap] of best)
        if (kept.has(right) || right === SET_LEVEL) found.push({ left, relation: gap ? '<' : '<=', right });
    }
    return found;
  }

  /** Why `left relation right` cannot be enforced: a chain from `right` up to `left` (for `=`, in either direction). */
  explain(left: Level, relation: Relation, right: Level): { from: Level; path: UniversePath } | null {
    const forward = this.pathBetween(right, left, relation !== '<');
    if (forward) return { from: right, path: forward };
    const backward = relation === '=' ? this.pathBetween(left, right, true) : null;
    return backward && { from: left, path: backward };
  }

  private pathBetween(from: Level, to: Level, strict: boolean): UniversePath | null {
    const queue: [Level, boolean, UniversePath][] = [[from, strict, []]];
    const seen = [new Set<Level>(), new Set<Level>()];
    for (const [level, needsStrict, path] of queue) {
      if (level === to && !needsStrict) return path;
      const isStrict = this.vertex(to).height > 0;
      if (level === SET_LEVEL && (isStrict || !needsStrict))
        return [...path, { relation: isStrict ? '<' : '<=', level: to }];
      for (let edge = this.vertex(level).above; edge; edge = edge.next) {
        const stillNeeds = needsStrict && edge.gap === 0;
        if (seen[Number(stillNeeds)].has(edge.to)) continue;
        seen[Number(stillNeeds)].add(edge.to);
        queue.push([edge.to, stillNeeds, [...path, { relation: edge.gap ? '<' : '<=', level: edge.to }]]);
      }
    }
    return null;
  }
}
