/** Asks for a new name, showing every line that would change. */
import { useEffect, useState } from 'preact/hooks';
import type { References } from '../../preload/protocol';
import { IDENTIFIER, SORTS, TERM_KEYWORDS } from '../editor/language';
import { PlaceLine } from '../panes/rich-text';
import { counted } from '../store';
import { Modal } from './modal';

export function Rename({
  references,
  isTaken,
  answer,
}: {
  references: References;
  isTaken: (name: string) => Promise<boolean>;
  answer: (name: string | null) => void;
}) {
  const { name: oldName, places, incomplete } = references;
  const [name, setName] = useState(oldName);
  const [taken, setTaken] = useState('');
  const isValid = IDENTIFIER.exec(name)?.[0] === name && name !== '_' && !TERM_KEYWORDS.has(name) && !SORTS.has(name);
  useEffect(() => {
    if (isValid && name !== oldName) void isTaken(name).then((holds) => holds && setTaken(name));
  }, [name]);
  const onSubmit = (event: Event) => {
    event.preventDefault();
    answer(name);
  };
  return (
    <Modal title={`Rename ${oldName}`} kind="wide" dismiss={() => answer(null)}>
      <form onSubmit={onSubmit}>
        <input
          aria-label="New name"
          spellcheck={false}
          value={name}
          onFocus={({ currentTarget }) => currentTarget.select()}
          onInput={({ currentTarget }) => setName(currentTarget.value)}
        />
        <div class="preview" aria-label="Preview">
          {places.map((place) => (
            <div class="row">
              <PlaceLine place={place} replacement={name} />
            </div>
          ))}
        </div>
        {!isValid && <p class="caution">This is not an identifier.</p>}
        {taken === name && (
          <p class="caution">{name} already names something here, which the new name would hide or clash with.</p>
        )}
        {incomplete.length > 0 && (
          <p class="caution">There are errors in {incomplete.join(', ')}, so some uses may be missing.</p>
        )}
        <div class="buttons">
          <button class="button primary" disabled={!isValid || name === oldName}>
            Rename in {counted(places.length, 'place')}
          </button>
          <button class="button" type="button" onClick={() => answer(null)}>
            Cancel
          </button>
        </div>
      </form>
    </Modal>
  );
}
