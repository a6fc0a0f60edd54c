/** Messages, names, and terms as text. */
import { dataOf, intOf, itemsOf, stringOf, wrongArgument, type Builtins } from '../../../../elpi/builtins/arguments';
import { runtimeError, type Place } from '../../../../elpi/errors';
import { deref } from '../../../../elpi/runtime/reduce';
import * as E from '../../../../elpi/runtime/term';
import { box, brk, isDocList, newline, space, tagged, type Doc } from '../../../base/doc';
import { layout } from '../../../base/layout';
import { notice } from '../../../base/messages';
import type { GlobalRef } from '../../../base/names';
import { PSet } from '../../../base/pmap';
import { Table } from '../../../base/table';
import { withPrinting } from '../../../print/options';
import { printGlob, printTerm } from '../../../print/terms';
import { qualidText, termNames, type Qualid } from '../../../state/nametab';
import { defineWarning } from '../../../state/warnings';
import {
  FLOAT64,
  grefOf,
  mkBinderName,
  mkStrings,
  MODULE,
  MODULE_TYPE,
  NAME,
  node,
  oneOf,
  parts,
  PLACE,
  UINT63,
} from '../data';
import { Reader } from '../readback';
import { lines, placed, textOf } from '../run';
import { predicate, type Request } from './request';
import { collectionsOver, type Keys } from '../../../../elpi/builtins/collections';
import { hasUndefinedEvars } from '../../../elaborate/terms';
import { skeletonOf } from '../skeleton';

/** The version of Coq whose language this is. */
export const COQ_VERSION = '8.16.1';

const isData = (term: E.Term | undefined, type: unknown) => term?.kind === E.Kind.Data && term.head === type;

/** Strings stand without their quotes. */
export function message({ call }: Request, args: readonly E.Term[]): string {
  return args
    .map((arg) => (isData(deref(arg), E.STRING) ? stringOf(arg) : call.machine.printer.show(arg, call.depth)))
    .join(' ');
}

const alreadyWarned = new Table<PSet<string>>('Elpi warnings', PSet.empty(), { persistent: true });

function warn(request: Request, category: string, name: string, args: readonly E.Term[], once: boolean): void {
  const place = isData(args[0], PLACE) ? dataOf(PLACE, args[0]) : undefined;
  const text = message(request, place ? args.slice(1) : args);
  const { session } = request;
  if (once && alreadyWarned.get(session).has(text)) return;
  if (once) session.update(alreadyWarned, (texts) => texts.add(text));
  const { doc, loc } = placed(session, text, place);
  defineWarning(name, category)(session, doc, loc);
}

function termDoc(request: Request, written: E.Term): Doc {
  const detail = request.option('coq:pp');
  const level = request.option('coq:pplevel');
  const changes = !detail
    ? {}
    : stringOf(detail) === 'all'
      ? { all: true }
      : { implicit: true, coercions: true, notations: false };
  const [env, options] = [withPrinting(request.env, changes), level ? { level: intOf(level) } : {}];
  const term = new Reader(request.world, true, true).term(request.context, written);
  return request.flag('HOAS:holes') && hasUndefinedEvars(request.sigma, term)
    ? printGlob(env, skeletonOf(request.context, written), options)
    : printTerm(env, request.sigma, term, options);
}

function laidOut(request: Request, doc: Doc): E.Term {
  const width = request.option('coq:ppwidth');
  return E.mkString(layout(doc, width ? intOf(width) : 80));
}

function docOf(term: E.Term): Doc {
  const [tag, first, second] = parts(term);
  switch (tag.replace('coq.pp.', '')) {
    case 'empty':
    case 'comment':
      return '';
    case 'spc':
      return space;
    case 'nl':
      return newline;
    case 'str':
      return stringOf(first);
    case 'brk':
      return brk(intOf(first), intOf(second));
    case 'glue':
      return itemsOf(first).map(docOf);
    case 'tag':
      return tagged(stringOf(first), docOf(second));
    case 'box': {
      const kind = oneOf(first, 'coq.pp.h', 'coq.pp.v', 'coq.pp.hv', 'coq.pp.hov').slice('coq.pp.'.length) as
        'h' | 'v' | 'hv' | 'hov';
      return box(kind, kind === 'h' ? 0 : intOf(parts(first)[1]), itemsOf(second).map(docOf));
    }
    default:
      return wrongArgument('A value of type coq.pp', term);
  }
}

function embedDoc(doc: Doc): E.Term {
  if (typeof doc === 'string') return node('coq.pp.str', E.mkString(doc));
  if (isDocList(doc)) return node('coq.pp.glue', E.mkList(doc.map(embedDoc)));
  if (doc.kind === 'newline') return node('coq.pp.nl');
  if (doc.kind === 'break') return node('coq.pp.brk', E.mkInt(doc.spaces), E.mkInt(doc.offset));
  if (doc.kind === 'tag') return node('coq.pp.tag', E.mkString(doc.tag), embedDoc(doc.body));
  const kind =
    doc.box === 'h' ? node('coq.pp.h') : node(`coq.pp.${doc.box === 'b' ? 'hov' : doc.box}`, E.mkInt(doc.indent));
  return node('coq.pp.box', kind, E.mkList([embedDoc(doc.body)]));
}

function fullNameOf({ session }: Request, ref: GlobalRef): Qualid {
  if (ref.kind === 'Variable') return { path: session.safe.modulePath.text.split('.'), id: ref.id };
  return termNames.fullName(session, ref) ?? runtimeError('This global is out of scope, so it has no name.');
}

function showHoles(request: Request): void {
  const { sigma, session, world, call } = request;
  for (const evar of sigma.undefinedEvars()) {
    const env = sigma.envOf(session.env, evar);
    const link = world.ledger.links.get(evar);
    const twin = link ? ` (${call.machine.printer.show(link.variable)} in Elpi)` : '';
    notice([printTerm(env, sigma, sigma.term(evar)), ' : ', printTerm(env, sigma, sigma.info(evar).type), twin]);
  }
}

function placeFields({ session }: Request, term: E.Term): E.Term[] {
  const { file, start, end } = dataOf(PLACE, term);
  const before = (textOf(session, file) ?? '').slice(0, start);
  return [E.mkString(file), ...[start, end, before.split('\n').length, before.lastIndexOf('\n') + 1].map(E.mkInt)];
}

const PLACES: Keys<Place> = {
  read: (term) => dataOf(PLACE, term),
  embed: (place) => E.mkData(PLACE, place),
  identify: ({ file, start, end }) => JSON.stringify([file, start, end]),
};

export const printingPredicates: Builtins = [
  ...collectionsOver('std.loc', PLACES),
  predicate('loc.fields', 6, placeFields),
  predicate('coq.say', null, (request, ...args) => notice(lines(message(request, args)))),
  predicate('coq.warn', null, (request, ...args) => warn(request, 'elpi', 'lib', args, false)),
  predicate('coq.warning', null, (request, category, name, ...args) =>
    warn(request, stringOf(category), stringOf(name), args, true),
  ),
  predicate('coq.error', null, (request, ...args) => runtimeError(message(request, args))),
  predicate('coq.version', 4, () => [
    E.mkString(COQ_VERSION),
    ...COQ_VERSION.split('.').map((part) => E.mkInt(Number(part))),
  ]),
  predicate('coq.sigma.print', 0, showHoles),
  predicate('coq.term->string', 2, (request, term) => [laidOut(request, termDoc(request, term))]),
  predicate('coq.term->pp', 2, (request, term) => [embedDoc(termDoc(request, term))]),
  predicate('coq.pp->string', 2, (request, doc) => [laidOut(request, docOf(doc))]),
  predicate('coq.string->name', 2, (_, text) => [mkBinderName(stringOf(text))]),
  predicate('coq.name->id', 2, (_, name) => [E.mkString(dataOf(NAME, name).id)]),
  predicate('coq.name-suffix', 3, (request, name, suffix) => [
    mkBinderName(dataOf(NAME, name).id + (isData(suffix, NAME) ? dataOf(NAME, suffix).id : message(request, [suffix]))),
  ]),
  predicate('coq.gref->id', 2, (request, ref) => [E.mkString(fullNameOf(request, grefOf(ref)).id)]),
  predicate('coq.gref->string', 2, (request, ref) => [E.mkString(qualidText(fullNameOf(request, grefOf(ref))))]),
  predicate('coq.gref->path', 2, (request, ref) => [mkStrings(fullNameOf(request, grefOf(ref)).path)]),
  predicate('coq.modpath->path', 2, (_, path) => [mkStrings(dataOf(MODULE, path).text.split('.'))]),
  predicate('coq.modtypath->path', 2, (_, path) => [mkStrings(dataOf(MODULE_TYPE, path).text.split('.'))]),
  predicate('coq.uint63->int', 2, (_, written) => {
    const value = Number(dataOf(UINT63, written));
    return Number.isSafeInteger(value) && [E.mkInt(value)];
  }),
  predicate('coq.float64->float', 2, (_, value) => [E.mkData(E.FLOAT, dataOf(FLOAT64, value).value)]),
];
