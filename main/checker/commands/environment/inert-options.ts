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
  ['the top level always goes on after an error', { 'Coqtop Exit On Error': false }],
  ['no tactic clears a hypothesis unless it is told to', { 'Default Clearing Used Hypotheses': false }],
  ['reduction always shares', { 'Kernel Term Sharing': true }],
  ['names are always chosen in the same way', { 'Fast Name Printing': false }],
  ['arithmetic problems are not written to files', { 'Dump Arith': '' }],

  [
    'Function builds its proofs in another way',
    { Function_debug: false, Function_raw_tcc: false, 'Functional Induction Rewrite Dependent': true },
  ],

  ['elaboration always works in the same way', { 'Program Generalized Coercion': true, 'Program Naming': false }],
];

for (const [reason, options] of GROUPS)
  for (const [name, initial] of Object.entries(options))
    defineInertOption(
      name,
      typeof initial === 'boolean' ? 'flag' : typeof initial === 'string' ? 'string' : 'number',
      initial,
      reason,
    );
