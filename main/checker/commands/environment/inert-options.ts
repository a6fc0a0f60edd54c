/** The options of Coq that are accepted, with a warning, though they have nothing to act on. */
import { defineInertOption, type OptionValue } from '../../state/options';

const GROUPS: readonly (readonly [reason: string, initial: Readonly<Record<string, OptionValue>>])[] = [
  [
    'terms are compiled to JavaScript',
    {
      'Dump Bytecode': false,
      'Dump Lambda': false,
      'NativeCompute Profiling': false,
      'NativeCompute Timing': false,
      'NativeCompute Profile Filename': 'native_compute_profile.data',
    },
  ],
  ['reduction always shares', { 'Kernel Term Sharing': true }],
  ['names are always chosen in the same way', { 'Fast Name Printing': false }],
  ['certificates are not kept in files', { 'Lia Cache': true, 'Nia Cache': true, 'Nra Cache': true, 'Dump Arith': '' }],
  ['the arithmetic solver has no such setting', { 'Lia Enum': true, 'Lia Depth': null, 'Lra Depth': null }],
  [
    'Function builds its proofs in another way',
    { Function_debug: false, Function_raw_tcc: false, 'Functional Induction Rewrite Dependent': true },
  ],
  ['extraction always works in the same way', { 'Extraction Flag': 495, 'Extraction Conservative Types': false }],
  [
    'elaboration always works in the same way',
    { 'Elaboration StrictProp Cumulativity': true, 'Program Generalized Coercion': true, 'Program Naming': false },
  ],
];

for (const [reason, options] of GROUPS)
  for (const [name, initial] of Object.entries(options))
    defineInertOption(
      name,
      typeof initial === 'boolean' ? 'flag' : typeof initial === 'string' ? 'string' : 'number',
      initial,
      reason,
    );
