/** The commands that start with `Elpi`, and those that `Elpi Export` makes. */
import {
  compileQuery,
  compileUnit,
  showConstraints,
  typecheckQuery,
  typecheckUnits,
  type Diagnostic,
  type Source,
} from '../../../elpi';
import { regularExpression } from '../../../elpi/builtins/text';
import { Printer } from '../../../elpi/runtime/print';
import { instantiate, TemplateBuilder } from '../../../elpi/runtime/template';
import * as E from '../../../elpi/runtime/term';
import { userError } from '../../base/errors';
import type { Loc, Located } from '../../base/loc';
import { notice } from '../../base/messages';
import { PMap } from '../../base/pmap';
import { Table } from '../../base/table';
import { currentContext, isProofOpen } from '../../commands/proof-state';
import { EvarMap } from '../../elaborate/evar-map';
import { extraFile, readInput } from '../../library/extra-files';
import type { Attributes } from '../../state/command';
import { qualidText, type Qualid } from '../../state/nametab';
import { definePlugin } from '../../state/plugins';
import type { Session } from '../../state/session';
import { defineWarning } from '../../state/warnings';
import { natural, qualid, string } from '../../syntax/grammar/basic';
import { command, defineCommand } from '../../syntax/grammar/commands';
import { after, choice, seq } from '../../syntax/grammar/entry';
import { FAIL, located, many, many1, opt, parser, rule, type Item, type Values } from '../../syntax/grammar/parser';
import { COQ_VERSION } from './api/printing';
import {
  commandArgument,
  elaboratedArgument,
  embedAttributes,
  embedSimple,
  rawArgument,
  type CommandArgument,
} from './arguments';
import { node } from './data';
import {
  additionObject,
  addUnit,
  currentProgram,
  declarationObject,
  definedNames,
  entryNamed,
  findEntry,
  unitsOf,
  type ProgramKind,
} from './programs';
import { coqQuotations, elpiCode, unbracketed } from './quotation';
import { lines, noSolution, placed, prove, running, stepBound, thisFile, traceSettings, withCoqErrors } from './run';
import { assemble, signatureOf } from './assemble';
import { exportTactic } from './exported-tactics';
import { defineObject, inSection, scopeTable } from '../../state/objects';
import { World, type Phase } from './world';
import { writeUserFile } from '../../library/user-files';
import { fileContext } from '../../library/require';

definePlugin({ name: 'elpi' });

const unknownAttribute = defineWarning('elpi.unsupported-attributes', 'elpi');

function elpiCommand<const I extends readonly Item[]>(
  items: I,
  action: (...values: [...Values<I>, Loc]) => (session: Session, attributes: Attributes) => void,
): void {
  defineCommand(
    ['Elpi', ...items] as const as readonly Item[],
    (...values: unknown[]) => {
      const run = action(...(values as [...Values<I>, Loc]));
      return (session, attributes) => {
        withCoqErrors(session, () => run(session, attributes));
        // Later versions of Coq-Elpi have more attributes.
        for (const { name, loc } of attributes.unread())
          unknownAttribute(session, `This command ignores the attribute ${name}.`, loc);
        attributes.takeAll();
      };
    },
    { plugin: 'elpi' },
  );
}

type Text = Pick<Source, 'text' | 'offset'>;

const code = choice<Text>(
  rule([elpiCode], ({ value, loc }) => ({
    text: unbracketed(value).text,
    offset: loc!.start + unbracketed(value).offset,
  })),
  rule([string], (text, loc) => ({ text, offset: loc.start + 1 })),
);

type Addition =
  | { readonly code: Text }
  | { readonly files: readonly Qualid[] }
  | { readonly path: Located<string>; readonly root: Qualid | null }
  | { readonly database: Qualid };

const addition = choice<Addition>(
  rule(['File', many1(qualid)], (files) => ({ files })),
  rule(['Files', many1(qualid)], (files) => ({ files })),
  rule(['File', located(string), opt(after('From', qualid))], (path, root) => ({ path, root })),
  rule(['Db', qualid], (database) => ({ database })),
  rule([code], (text) => ({ code: text })),
);

const programName = parser<Qualid>('qualified name', (input) =>
  ['File', 'Files', 'Db'].some((word) => input.is(word)) && (input.isIdent(1) || input.peek(1).kind === 'string')
    ? FAIL
    : qualid.parse(input),
);

function chosen(session: Session, name: Qualid | null): string {
  if (name) return entryNamed(session, qualidText(name), name.loc).name;
  return currentProgram.get(session) ?? userError('No Elpi program is current.');
}

function phasesOf(attributes: Attributes, otherwise: readonly Phase[] = ['interp']): readonly Phase[] {
  const given = attributes.take('synterp')
    ? 'parsing'
    : attributes.take('interp')
      ? 'execution'
      : attributes.text('phase');
  if (given === 'both') return ['synterp', 'interp'];
  if (given !== undefined && given !== 'parsing' && given !== 'execution')
    userError('The phase must be "parsing", "execution" or "both".');
  return given === undefined ? otherwise : [given === 'parsing' ? 'synterp' : 'interp'];
}

function appliesToThisVersion(attributes: Attributes): boolean {
  const matches = (name: string) =>
    attributes.takeAll(name).map(({ value }) => regularExpression(value ?? '', 'y').test(COQ_VERSION));
  const [skip, only] = [matches('skip'), matches('only')];
  return !skip.includes(true) && (only.length === 0 || only.includes(true));
}

const warnBarePath = defineWarning('elpi.accumulate-syntax', 'elpi.deprecated');

function pathOf(session: Session, { path, root }: Extract<Addition, { path: unknown }>): string {
  const { store, file } = fileContext(session);
  if (root)
    return (
      store.loadPath.findFile(qualidText(root), path.value, file.path) ??
      userError(`File ${path.value} not found in ${qualidText(root)}.`, path.loc)
    );
  warnBarePath(session, 'A file without From is deprecated. Declare it with Extra Dependency.', path.loc);
  return path.value.startsWith('/') ? path.value : `${store.options.workingDirectory}/${path.value}`;
}

function accumulate(session: Session, name: string, phase: Phase, added: Addition): void {
  if ('database' in added) {
    const database = entryNamed(session, qualidText(added.database), added.database.loc);
    if (database.kind !== 'database' || database.name === name)
      userError(`${database.name} is not a database that can be accumulated here.`, added.database.loc);
    return session.add(additionObject, { name, phase, part: database.name, locality: 'global' });
  }
  const fromFile = (file: string): Source | null => {
    const text = readInput(session, file);
    return text === null ? null : { file, text, offset: 0 };
  };
  const sources =
    'code' in added
      ? [{ ...added.code, file: thisFile(session) }]
      : 'path' in added
        ? [fromFile(pathOf(session, added)) ?? userError(`Cannot read ${added.path.value}.`, added.path.loc)]
        : added.files.map((file) => fromFile(extraFile(session, qualidText(file), file.loc))!);
  const load = (file: string, from: string) => {
    const source = fromFile(`${from.slice(0, from.lastIndexOf('/'))}/${file}.elpi`);
    return source && [source];
  };
  const unit = compileUnit(signatureOf(session, name, phase), sources, { ...coqQuotations(session.env), load });

  addUnit(session, name, phase, unit, 'global');
}

const KEYWORDS = new Map<string, ProgramKind>([
  ['Command', 'command'],
  ['Tactic', 'tactic'],
  ['Program', 'program'],
  ['Db', 'database'],
]);

for (const [keyword, kind] of KEYWORDS)
  elpiCommand([keyword, qualid, opt(addition)], (written, initial) => (session, attributes) => {
    const name = qualidText(written);
    const known = findEntry(session, name);
    if (kind === 'database' && scopeTable.get(session).parent)
      userError('An Elpi database cannot be declared inside a section or module.', written.loc);
    if (!known && inSection(session)) userError('An Elpi program cannot be declared inside a section.', written.loc);
    if (known && (kind === 'database' || known.kind === 'database')) userError(`${name} already exists.`, written.loc);
    if (!known)
      session.add(declarationObject, {
        name,
        kind,
        rawArguments: attributes.take('arguments')?.children?.[0]?.name === 'raw',
      });
    if (kind !== 'database') session.set(currentProgram, name);
    for (const phase of phasesOf(attributes)) if (initial) accumulate(session, name, phase, initial);
  });

elpiCommand(['Accumulate', opt(programName), addition], (name, added) => (session, attributes) => {
  const phases = phasesOf(attributes);
  if (appliesToThisVersion(attributes))
    for (const phase of phases) accumulate(session, chosen(session, name), phase, added);
});

const typecheckWarning = defineWarning('elpi.typecheck', 'elpi');

function report(session: Session, diagnostics: readonly Diagnostic[]): void {
  for (const diagnostic of diagnostics) {
    const { doc, loc } = placed(session, diagnostic.message, diagnostic.place);
    const place = loc && ({ ...loc, inDocument: true } as const);
    if (diagnostic.severity === 'error') userError(doc, place);
    typecheckWarning(session, doc, place);
  }
}

elpiCommand(['Typecheck', opt(qualid)], (written) => (session, attributes) => {
  const name = chosen(session, written);
  for (const phase of phasesOf(attributes, ['synterp', 'interp']))
    report(session, typecheckUnits(assemble(session, name, phase).signature, unitsOf(session, name, phase)));
});

function newWorld(session: Session, name: string, phase: Phase): World {
  const sigma = isProofOpen(session) ? currentContext(session).sigma.fork() : EvarMap.fromEnv(session.env);
  return new World(assemble(session, name, phase), session, sigma, 'command', phase);
}

function finish(world: World): void {
  for (const action of world.ledger.afterwards) action(world.session);
}

function checkRepeated({ ledger }: World, name: string): void {
  if (ledger.actions.length > 0)
    userError(`The command ${name} did not repeat all that it did to modules and sections while parsing.`);
}

// Of two codes, the first is for the parsing phase.
elpiCommand(['Query', opt(qualid), code, opt(code)], (name, first, second) => (session, attributes) => {
  let actions: World['ledger']['actions'] = [];
  for (const phase of second ? (['synterp', 'interp'] as const) : phasesOf(attributes)) {
    const text = phase === 'interp' ? (second ?? first) : first;
    const world = newWorld(phase === 'synterp' ? session.fork() : session, chosen(session, name), phase);
    world.ledger = { ...world.ledger, actions };
    const { machine } = world;
    const query = compileQuery(
      machine.program.signature,
      { ...text, file: thisFile(session) },
      coqQuotations(session.env),
    );
    report(session, typecheckQuery(machine.program.signature, query));
    const succeeded = running(world, () =>
      machine.solve(query, (values) => {
        const assignments = [...values]
          .sort(([a], [b]) => (a < b ? -1 : 1))
          .map(([variable, value]) => `\n  ${variable} = ${machine.printer.show(value)}`);
        const constraints = showConstraints({ machine });
        if (assignments.length > 0) notice(lines(`Query assignments:${assignments.join('')}`));
        if (constraints) notice(lines(`Syntactic constraints:\n${constraints.trimEnd()}`));
        return true;
      }),
    );
    if (!succeeded) userError('The Elpi query failed.');
    finish(world);
    if (phase === 'interp') checkRepeated(world, 'Elpi Query');
    ({ actions } = world.ledger);
  }
});

function invoke(
  session: Session,
  attributes: Attributes,
  name: string,
  args: readonly CommandArgument[],
  loc: Loc,
): void {
  const { rawArguments, parts } = entryNamed(session, name);
  const marks = embedAttributes(attributes.takeAll(), thisFile(session), loc);
  const run = (world: World, embedArgument: (argument: CommandArgument) => E.Term, data: E.Term) =>
    running(world, () => {
      const given = E.mkList(args.map(embedArgument));
      const hasClauses = world.machine.program.predicate(E.mkGlobal(`main-${world.phase}`)).clauses.length > 0;
      if (!prove(world, hasClauses ? node(`main-${world.phase}`, given, data) : node('main', given), marks))
        noSolution('command', name);
      finish(world);
    });
  const data = E.mkVariable(0);
  const world = newWorld(session, name, 'interp');
  if (parts.synterp) {
    // Terms mean nothing yet while parsing.
    const parsing = newWorld(session.fork(), name, 'synterp');
    run(
      parsing,
      (argument) =>
        argument.kind === 'int' || argument.kind === 'str' ? embedSimple(argument) : node('trm', E.mkVariable(0)),
      data,
    );
    world.ledger = { ...world.ledger, actions: parsing.ledger.actions };
  }
  run(world, (argument) => (rawArguments ? rawArgument : elaboratedArgument)(world, argument), data);
  checkRepeated(world, name);
}

elpiCommand(
  [qualid, many(commandArgument)],
  (name, args, loc) => (session, attributes) => invoke(session, attributes, chosen(session, name), args, loc),
);

const exportedCommands = new Table<PMap<string, string>>('exported Elpi commands', PMap.empty());

const exportObject = defineObject<{ readonly word: string; readonly name: string }>({
  name: 'elpi command',
  load: (session, { word, name }) => session.update(exportedCommands, (commands) => commands.set(word, name)),
  discharge: (data) => data,
});

elpiCommand(['Export', qualid, opt(after('As', qualid))], (written, alias) => (session) => {
  const { name, kind } = entryNamed(session, qualidText(written), written.loc);
  const word = qualidText(alias ?? written);
  if (kind === 'tactic') exportTactic(session, word, name, []);
  else session.add(exportObject, { word, name });
});

const exportedName = parser<Located<string>>('Elpi command', (input) => {
  const start = input.position;
  const written = qualid.parse(input);
  const name = written === FAIL ? undefined : exportedCommands.get(input).get(qualidText(written));
  if (name === undefined) input.position = start;
  return name === undefined ? FAIL : { value: name };
});

command.addAt(
  { plugin: 'elpi' },
  rule([exportedName, many(commandArgument)], ({ value: name }, args, loc) => ({
    name,
    run: (session, attributes) => withCoqErrors(session, () => invoke(session, attributes, name, args, loc)),
  })),
);

elpiCommand(['Debug', many(string)], (names) => (session, attributes) => {
  phasesOf(attributes);
  session.set(definedNames, names);
});

elpiCommand(['Bound', 'Steps', natural], (steps) => (session) => session.set(stepBound, steps > 0 ? steps : null));
elpiCommand(['Trace', 'Off'], () => (session) => session.set(traceSettings, null));
elpiCommand(
  ['Trace', opt('Browser'), opt(seq([natural, natural], (from, to) => ({ from, to }))), many(located(string))],
  (_, range, filters) => (session, attributes) => {
    phasesOf(attributes);
    const patterns = filters.map(({ value }) => regularExpression(value, '').source);
    session.set(traceSettings, { ...(range ?? { from: 0, to: Infinity }), filters: patterns });
  },
);

function listClauses(session: Session, name: string, phase: Phase, hidden: readonly RegExp[]): string[] {
  const shown = unitsOf(session, name, phase)
    .flatMap(({ clauses }) => clauses)
    .filter(
      ({ attributes, clause }) =>
        !hidden.some((pattern) => pattern.test(clause.place.file) || pattern.test(attributes.name ?? '')),
    );
  return running(newWorld(session, name, phase), () =>
    shown.map(({ clause }) => {
      const builder = new TemplateBuilder();
      const template = builder.build(clause);
      return `${new Printer(true).show(instantiate(template, new Array(builder.slots.size), 0))}.`;
    }),
  );
}

const asHtml = (text: string): string => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);

elpiCommand(['Print', qualid, many(string)], (written, [file, ...filters]) => (session, attributes) => {
  const name = chosen(session, written);
  const hidden = filters.map((filter) => regularExpression(filter, ''));
  const clauses = phasesOf(attributes).flatMap((phase) => listClauses(session, name, phase, hidden));
  if (file === undefined) return clauses.forEach((clause) => notice(clause));
  const [stem, text] = [file.replace(/\.html$/, ''), `${clauses.join('\n')}\n`];
  writeUserFile(session, `${stem}.txt`, text);
  writeUserFile(
    session,
    `${stem}.html`,
    `<!doctype html>\n<meta charset="utf-8">\n<title>${asHtml(name)}</title>\n<pre>${asHtml(text)}</pre>\n`,
  );
});
