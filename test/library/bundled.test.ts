import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { accepts } from '../support/check';

const ROOT = 'resources/library';
const withoutComments = (text: string) => text.replace(/\(\*[^]*?\*\)/g, '');
const sources = readdirSync(ROOT, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.v'));

test('no file of the bundled library admits a proof or turns a check off', () => {
  expect(sources.length).toBeGreaterThan(100);
  const evading = /\b(Admitted|Admit Obligations|bypass_check|Unset (Guard|Positivity|Universe) Checking)\b/;
  expect(sources.filter((name) => evading.test(withoutComments(readFileSync(`${ROOT}/${name}`, 'utf8'))))).toEqual([]);
});

test('its only axioms are those of the classical modules', () => {
  const modules = sources
    .filter((name) => name.startsWith('theories'))
    .map((name) => name.slice(0, -2).replace('theories', 'Coq').replace(/[\\/]/g, '.'));
  const start = `From elpi Require Import elpi. Require ${modules.join(' ')}.`;
  const bodiless = accepts(`${start}
    Elpi Command axioms. Elpi Accumulate lp:{{
      visit (gref (const C)) :- coq.env.opaque? C, coq.env.const-body C none, !, coq.say {coq.gref->string (const C)}.
      visit (submodule _ Items) :- !, std.forall Items visit.
      visit _.
      main Names :- std.forall Names (n\\ sigma S M\\ n = str S, coq.locate-module S M, visit (submodule M {coq.env.module M})).
    }}. Elpi axioms ${modules.join(' ')}.`);
  // Primitive types and operations have no body either, but the kernel knows them.
  const primitives = modules.flatMap((module) => {
    const text = readFileSync(`resources/library/${module.replace('Coq', 'theories').replaceAll('.', '/')}.v`, 'utf8');
    return [...text.matchAll(/^Primitive (\w+)/gm)].map(([, name]) => `${module}.${name}`);
  });
  // A sealed module only hides its bodies, which `Print Assumptions` sees.
  const axioms = bodiless
    .trim()
    .split('\n')
    .filter((name) => !primitives.includes(name))
    .filter((name) => accepts(`${start} Print Assumptions ${name}.`).includes('Axioms:'));
  expect(axioms.sort()).toEqual([
    'Coq.Logic.Classical_Prop.classic',
    'Coq.Logic.Eqdep.Eq_rect_eq.eq_rect_eq',
    'Coq.Logic.FunctionalExtensionality.functional_extensionality_dep',
    'Coq.Logic.ProofIrrelevance.proof_irrelevance',
  ]);
});
