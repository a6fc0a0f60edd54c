/**
 * Damaged copies of the project's own files, given to each reader: every one must end in a result or a located error.
 * BANTAM_FUZZ=SEED,FACTOR runs other cases, and more of them.
 */
import * as fc from 'fast-check';
import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import * as path from 'node:path';
import { expect, test } from 'vitest';
import { findProject } from '../../main/workspace/project';
import { encodeSource, formatOf } from '../../main/workspace/encoding';
import { folderWith } from '../support/files';

const product: typeof import('../support/checker-entry') = createRequire(import.meta.url)(
  '../../test-results/checker.cjs',
);
const { Checker, checkText, decodeSource, DEFAULT_FLAGS, layout, nodeHost, readSentence } = product;

const [seed, factor] = (process.env.BANTAM_FUZZ ?? '9,1').split(',').map(Number);
const runs = (count: number) => ({ seed, numRuns: count * factor, endOnFailure: true });

const FRAGMENTS =
  String.raw`( ) [ ] { } {{ }} (* *) /* */ " "" . .. ... , ; : := => -> | || _ ? @ % # #[ \ ' ! - + * lp:{{ ltac:( 0x 1e 1. 99999999999999999999
  fun match with end as in Qed. Notation __proto__ constructor é 𝔸 “ \0`
    .split(/\s+/)
    .concat([' ', '\n', '\r', '\0', '\ud800', '']);

/** A sample, with stretches replaced by a fragment or by another stretch of it. */
function damaged(samples: readonly string[]): fc.Arbitrary<string> {
  const change = fc.tuple(
    fc.nat(1e6),
    fc.constantFrom(0, 0, 1, 2, 5, 20),
    fc.oneof(fc.constantFrom(...FRAGMENTS), fc.nat(1e6)),
  );
  return fc
    .tuple(fc.noBias(fc.nat(samples.length - 1)), fc.array(fc.noBias(change), { minLength: 1, maxLength: 4 }))
    .map(([index, changes]) =>
      changes.reduce((text, [place, length, insert]) => {
        const at = place % (text.length + 1);
        const inserted = typeof insert === 'string' ? insert : text.slice(insert % (text.length + 1)).slice(0, 12);
        return text.slice(0, at) + inserted + text.slice(at + length);
      }, samples[index]),
    );
}

const paragraphsOf = (...folders: string[]): string[] =>
  folders
    .flatMap((folder) =>
      fs
        .readdirSync(folder)
        .filter((name) => /\.(v|elpi)$/.test(name))
        .sort()
        .map((name) => path.join(folder, name)),
    )
    .flatMap((file) => fs.readFileSync(file, 'utf8').split('\n\n'));

const isLocated = ({ start, end }: { start: number; end: number }, text: string) =>
  0 <= start && start <= end && end <= text.length;

const options = {
  coqlib: null,
  bindings: [],
  workingDirectory: path.resolve('test/robustness'),
  flags: DEFAULT_FLAGS,
  keepGoing: false,
};
const host = nodeHost({ distribution: path.resolve('dist') });

test("Coq's lexer and parser, with the grammars of Ltac, Ltac2 and Elpi's commands", async () => {
  const after = (text: string) =>
    checkText(
      new Checker(host, options).openDocument(null),
      text,
      { message() {}, failure: ({ doc }) => expect.fail(layout(doc)) },
      false,
    ).state;
  const states = [
    after('Require Import List Arith Lia Program Extraction. Import ListNotations. Goal True.'),
    after('From Ltac2 Require Import Ltac2. From elpi Require Import elpi. Goal True.'),
  ];
  const library = ['theories/Init', 'theories/Lists', 'theories/Program', 'user-contrib/Ltac2'].map(
    (name) => `resources/library/${name}`,
  );
  const property = fc.property(damaged(paragraphsOf('test/books', 'resources/examples', ...library)), (text) => {
    for (const state of states)
      for (let offset = 0, next = readSentence(state, text, 0); next; next = readSentence(state, text, offset)) {
        const [end, loc] = 'failure' in next ? [next.end, next.failure.loc] : [next.loc.end, next.loc];
        if ('failure' in next && next.failure.kind !== 'error') expect.fail(layout(next.failure.doc));
        if (!isLocated(loc, text) || end <= offset) expect.fail(`${JSON.stringify(loc)} after ${offset}`);
        offset = end;
      }
  });
  await fc.assert(property, runs(3000));
});

test("Elpi's lexer, parser and compiler", async () => {
  const { baseProgram, compileUnit, ElpiError, PRELUDE_FILES } = product.elpi;
  const sourceOf = (file: string, text = fs.readFileSync(`resources/elpi/${file}`, 'utf8')) => ({
    file,
    text,
    offset: 0,
  });
  const { signature } = baseProgram(
    PRELUDE_FILES.map((name) => sourceOf(name)),
    {} as never,
  );
  const property = fc.property(damaged(paragraphsOf('resources/elpi')), (text) => {
    try {
      compileUnit(signature, [sourceOf('fuzz.elpi', text)]);
    } catch (error) {
      if (!(error instanceof ElpiError) || !error.place || !isLocated(error.place, text)) throw error;
    }
  });
  await fc.assert(property, runs(3000));
});

test.each([
  ['_CoqProject', '# note\n-Q . A.B\n-R "." C\n-arg "-w \'-a,-b\' -set X=1"\nVAR = x\nF.v\n'],
  ['dune', '; note\n(coq.theory (name A)\n (flags (:standard -w "-all")))\n'],
])('the reader of %s', async (name, sample) => {
  const root = folderWith({});
  const property = fc.property(damaged([sample]), (text) => {
    fs.writeFileSync(path.join(root, name), text);
    const lines = text.split(/\r\n?|\n/).length;
    return (findProject(root)?.problems ?? []).every(
      ({ line, message }) => line >= 1 && line <= lines && message !== '',
    );
  });
  await fc.assert(property, runs(500));
});

test('any bytes decode to a text, which is saved so that it reads the same', async () => {
  const byte = fc.oneof(
    fc.constantFrom(0, 10, 13, 97, 0x93, 0xc3, 0xa9, 0xe9, 0xef, 0xbb, 0xbf, 0xfe, 0xff),
    fc.nat(255),
  );
  const property = fc.property(
    fc.array(byte, { maxLength: 30 }),
    fc.constantFrom('', 'x\n', '\né', '∀'),
    (list, typed) => {
      const old = Buffer.from(list);
      const text = decodeSource(old).text + typed;
      fc.pre(!/^\ufeff|\0/.test(text));
      expect(decodeSource(encodeSource(text, formatOf(old), old).bytes).text).toBe(text);
    },
  );
  await fc.assert(property, runs(2000));
});

const damagedBytes = (bytes: Uint8Array) =>
  fc
    .tuple(
      fc.array(fc.noBias(fc.tuple(fc.nat(bytes.length - 1), fc.nat(255))), { maxLength: 3 }),
      fc.option(fc.nat(bytes.length), { freq: 2 }),
    )
    .map(([changes, length]) => {
      const copy = Uint8Array.from(bytes);
      for (const [at, value] of changes) copy[at] = value;
      return copy.subarray(0, length ?? bytes.length);
    });

const LIBRARY = `Inductive t := leaf | node (l r : t). Notation "a ** b" := (node a b) (at level 40).
  Fixpoint size x := match x with leaf => 0 | l ** r => S (size l + size r) end.
  Ltac easy_one := simpl; auto. Lemma one : size (leaf ** leaf) = 1. Proof. easy_one. Qed.`;

test('a damaged compiled file never changes a result', async () => {
  const root = folderWith({ 'L.v': LIBRARY }).replaceAll('\\', '/');
  const cache = new Map<string, Uint8Array>();
  const inMemory = {
    ...host,
    readCache: (key: string) => cache.get(key) ?? host.readCache(key),
    writeCache: (key: string, parts: readonly Uint8Array[]) => void cache.set(key, Buffer.concat(parts)),
  };
  const checker = new Checker(inMemory, { ...options, workingDirectory: root });
  const load = () => {
    checker.store.refresh();
    return checker.store.get(checker.fileAt(`${root}/L.v`)).digest;
  };
  const digest = load();
  const [key, entry] = [...cache].at(-1)!;
  const property = fc.property(damagedBytes(entry), (bytes) => {
    cache.set(key, bytes);
    return load() === digest && Buffer.from(cache.get(key)!).equals(entry);
  });
  await fc.assert(property, runs(20));
});

test('without its checksum, the reader of compiled files still ends in a value or in its own error', async () => {
  const checker = new Checker(host, options);
  const { state } = checkText(
    checker.openDocument(null),
    LIBRARY,
    { message() {}, failure: ({ doc }) => expect.fail(layout(doc)) },
    false,
  );
  const { image } = product.encode(checker.finish(state, true).content);
  const property = fc.property(damagedBytes(image), (bytes) => {
    try {
      product.decode(bytes, () => null as never);
    } catch (error) {
      if (!(error instanceof product.DamagedFile)) throw error;
    }
  });
  await fc.assert(property, runs(3000));
});
