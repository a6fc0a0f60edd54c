/** Backslash input of mathematical symbols: `\forall` and a space give `∀`. */
import type { CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import { syntaxTree } from '@codemirror/language';
import { EditorView } from '@codemirror/view';

const NAMED = `forall ∀ exists ∃ fun λ to → rightarrow → leftarrow ← iff ↔ leftrightarrow ↔ Rightarrow ⇒ Leftarrow ⇐ Leftrightarrow ⇔
  mapsto ↦ uparrow ↑ downarrow ↓ Downarrow ⇓ leadsto ⇝ and ∧ wedge ∧ or ∨ vee ∨ not ¬ neg ¬ top ⊤ bot ⊥ vdash ⊢ models ⊨ ne ≠ neq ≠
  le ≤ leq ≤ ge ≥ geq ≥ equiv ≡ approx ≈ cong ≅ sim ∼ simeq ≃ prec ≺ preceq ⪯ sqsubseteq ⊑ in ∈ notin ∉ subset ⊂ subseteq ⊆ cup ∪
  cap ∩ sqcup ⊔ sqcap ⊓ emptyset ∅ setminus ∖ times × cdot ⋅ circ ∘ oplus ⊕ otimes ⊗ star ⋆ ast ∗ bullet • sum ∑ prod ∏ infty ∞
  langle ⟨ rangle ⟩ llbracket ⟦ rrbracket ⟧ lceil ⌈ rceil ⌉ lfloor ⌊ rfloor ⌋ ulcorner ⌜ urcorner ⌝ Box □ Diamond ◇ triangleright ▷
  N ℕ Z ℤ Q ℚ R ℝ C ℂ B 𝔹 bbA 𝔸 ell ℓ`;
const GREEK =
  'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho varsigma sigma tau upsilon phi chi psi omega';

const SYMBOLS = new Map<string, string>([...NAMED.matchAll(/(\S+) (\S+)/g)].map(([, name, symbol]) => [name, symbol]));
GREEK.split(' ').forEach((name, i) => {
  const letter = String.fromCharCode('α'.charCodeAt(0) + i);
  SYMBOLS.set(name, letter).set(name[0].toUpperCase() + name.slice(1), letter.toUpperCase());
});
[...'₀₁₂₃₄₅₆₇₈₉'].forEach((symbol, digit) => SYMBOLS.set(`_${digit}`, symbol));

/** A backslash after a slash is the conjunction `/\`. */
const ABBREVIATION = /(?<!\/)\\(\w*)$/;

export function symbolCompletions(context: CompletionContext): CompletionResult | null {
  const typed = context.matchBefore(ABBREVIATION);
  if (!typed || typed.text.length < 2) return null;
  return {
    from: typed.from,
    options: [...SYMBOLS].map(([name, symbol]) => ({ label: `\\${name}`, detail: symbol, apply: symbol })),
    validFor: /^\\\w+$/,
  };
}

export const unicodeInput = EditorView.inputHandler.of((view, from, to, text) => {
  if (/^\w/.test(text) || text.length !== 1 || syntaxTree(view.state).resolveInner(from, -1).name === 'string')
    return false;
  const [typed = '', name = ''] = ABBREVIATION.exec(view.state.sliceDoc(Math.max(0, from - 24), from)) ?? [];
  const symbol = SYMBOLS.get(name);
  if (!symbol) return false;
  const [start, insert] = [from - typed.length, symbol + text];
  view.dispatch({
    changes: { from: start, to, insert },
    selection: { anchor: start + insert.length },
    userEvent: 'input.type',
  });
  return true;
});
