/** `Show Universes` and `Print Universes`. */
import { needProof } from './show';
import { type QueryContext, defineQuery } from './define';
import { newline, join, space, vbox, type Doc } from '../../base/doc';
import { SET_LEVEL, compareLevels, type Level } from '../../kernel/sorts';
import { constraintsDoc } from '../../print/universes';
import type { Constraint } from '../../kernel/universes';
import { tabulate } from '../../base/arrays';
import { many, opt } from '../../syntax/grammar/parser';
import { between, after } from '../../syntax/grammar/entry';
import { string, qualid } from '../../syntax/grammar/basic';
import { type Qualid, qualidText, universeNames } from '../../state/nametab';
import { userError } from '../../base/errors';
import { userFileWriter } from '../../state/directories';

defineQuery(['Show', 'Universes'], () => ({ session: { env } }) => {
  const { universes } = needProof(env).sigma;
  const describe = (state: typeof universes): Doc => {
    if (state.levels().length + state.constraints().length === 0) return [];
    const nameOf = (level: Level) => state.levelText(level);
    return vbox(
      2,
      ` {${state.levels().map(nameOf).reverse().join(' ')}} |=`,
      space,
      constraintsDoc(state.constraints(), nameOf),
    );
  };
  const levels = (test: (level: Level) => boolean) =>
    universes
      .levels()
      .filter(test)
      .reverse()
      .map((level) => universes.levelText(level));
  const algebraic = levels((level) => universes.local(level)?.rigidity === 'algebraic');
  const flexible = levels((level) => universes.isFlexible(level)).map((text) => ` ${text}`);
  const lines = [
    'UNIVERSES:',
    describe(universes),
    'ALGEBRAIC UNIVERSES:',
    ` {${algebraic.join(' ')}}`,
    'UNDEFINED UNIVERSES:',
    ...flexible,
    'WEAK CONSTRAINTS:',
    '',
  ];
  return join([...lines, 'Normalized constraints:', describe(universes.minimize())], newline);
});

const defaultOrder = (a: Constraint, b: Constraint) => compareLevels(a.left, b.left);

/** A chain of fresh levels `Type.0 < Type.1 < ...`, and for each level the lowest of them that it could equal. */
function sortedLines(
  constraints: readonly Constraint[],
  levels: readonly Level[],
  nameOf: (level: Level) => string,
): Line[] {
  const heights = new Map(levels.map((level) => [level, 0]));
  const raise = (level: Level, height: number) => height > (heights.get(level) ?? 0) && !!heights.set(level, height);
  for (let changed = true; changed;) {
    changed = false;
    for (const { left, relation, right } of constraints) {
      if (raise(right, (heights.get(left) ?? 0) + (relation === '<' ? 1 : 0))) changed = true;
      if (relation === '=' && raise(left, heights.get(right) ?? 0)) changed = true;
    }
  }
  const rung = (height: number) => (height === 0 ? 'Set' : `Type.${height - 1}`);
  const top = [...heights.values()].reduce((a, b) => Math.max(a, b), 0);
  const members = [...heights].filter(([level]) => level !== SET_LEVEL).sort(([a], [b]) => compareLevels(a, b));
  return [
    ...tabulate<Line>(top, (height) => [rung(height), '<', rung(height + 1)]),
    ...members.map(([level, height]): Line => [nameOf(level), '=', rung(height)]),
  ];
}

type Line = readonly [left: string, relation: string, right: string];

function linesDoc(lines: readonly Line[]): Doc {
  const above = new Map<string, string[]>();
  for (const [left, relation, right] of lines) above.set(left, [...(above.get(left) ?? []), `${relation} ${right}`]);
  return join(
    [...above].map(([lower, others]) => [lower, ' ', vbox(0, join(others, space))]),
    newline,
  );
}

/** In the language of Graphviz for a `.dot` or `.gv` file. */
function exported(file: string, lines: readonly Line[]): string {
  if (!/\.(dot|gv)$/.test(file)) return lines.map((line) => `${line.join(' ')} ;\n`).join('');
  const styles = new Map([
    ['<', 'bold'],
    ['<=', 'solid'],
    ['=', 'dashed'],
  ]);
  const edges = lines.map(([left, relation, right]) => `  "${right}" -> "${left}" [style=${styles.get(relation)}];\n`);
  return `digraph universes {\n${edges.join('')}}\n`;
}

const subgraph = opt(after('Subgraph', between('(', many(qualid), ')')));

const printUniverses =
  (sorted: boolean) =>
  (names: Qualid[] | null, file: string | null) =>
  ({ env, sigma }: QueryContext) => {
    const kept = names?.map(
      (name) => universeNames.locate(env, name) ?? userError(`Undeclared universe ${qualidText(name)}.`, name.loc),
    );
    const levels = [SET_LEVEL, ...(kept ?? env.universes.levels())];
    const constraints = env.universes.constraintsFor(new Set(levels)).sort(defaultOrder);
    const nameOf = (level: Level) => sigma.universes.levelText(level);
    const lines = sorted
      ? sortedLines(constraints, levels, nameOf)
      : constraints.map(({ left, relation, right }): Line => [nameOf(left), relation, nameOf(right)]);
    if (file === null) return linesDoc(lines);
    userFileWriter.call(env, file, exported(file, lines));
    return `Universes written to file "${file}".`;
  };

defineQuery(['Print', 'Universes', subgraph, opt(string)], printUniverses(false));
defineQuery(['Print', 'Sorted', 'Universes', subgraph, opt(string)], printUniverses(true));
