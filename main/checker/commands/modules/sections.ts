/** `Section` and `End`. */
import type { Ident } from '../../base/names';
import { universePolymorphism } from '../../state/command';
import { objectKind, type SectionEnd } from '../../state/objects';
import type { Session } from '../../state/session';
import { ident } from '../../syntax/grammar/basic';
import { defineCommand } from '../../syntax/grammar/commands';
import { endScope, enterScope, leaveScope } from './scopes';

function endSection(session: Session): void {
  const inside = session.env;
  const { safe, discharge } = session.safe.closeSection();
  session.safe = safe;
  const end: SectionEnd = {
    inside,
    get outside() {
      return session.env;
    },
    isLocal: (ref) => discharge.isLocal(ref),
    abstracted: (ref) => discharge.variables(ref).map(({ id, value }) => ({ id, hasBody: value !== null })),
    levels: (ref) => discharge.levels(ref),
    term: (term) => discharge.term(term),
  };
  for (const object of leaveScope(session)) {
    const kind = objectKind(object);
    const data = kind.escapes ? object.data : (kind.discharge?.(object.data, end) ?? null);
    if (data !== null) session.add(kind, data);
  }
}

export function openSection(session: Session, id: Ident): void {
  session.safe = session.safe.openSection();
  enterScope(session, 'section', id, endSection);
}

defineCommand(['Section', ident], (id) => (session, attributes) => {
  openSection(session, id);
  universePolymorphism.set(session, attributes.polymorphic(session));
});

defineCommand(['End', ident], (id) => (session) => endScope(session, id));
