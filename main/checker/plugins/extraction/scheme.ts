/** Prints extracted programs as standard Scheme. Functions are curried, and data are lists that start with a symbol. */
import { hov, join, newline, space, vbox, type Doc } from '../../base/doc';
import { notBuilt } from '../../base/errors';
import type { Ident, Inductive } from '../../base/names';
import type { Ml, MlOf } from './ml';
import { Namer } from './names';
import { handlerOf, nameAt, paragraphs, Printer, type Bound } from './printer';
import type { Declaration } from './program';
import type { TypeExtractor } from './types';

const KEYWORDS = 'apply car case cdr define delay else error force lambda let letrec list quote matched _ __';

const form = (...parts: Doc[]): Doc => hov(2, '(', join(parts, space), ')');

export class SchemePrinter extends Printer {
  readonly extension = '.scm';

  constructor(types: TypeExtractor, files: Namer['files']) {
    super(types, new Namer({ keywords: KEYWORDS, capitalized: ['constructor'], modules: 'none' }, files));
  }

  protected override legal(name: string): string {
    return name.replaceAll("'", '~');
  }

  file(_module: Ident | null, declarations: readonly Doc[], comment: string | null): Doc {
    return paragraphs(
      [
        comment ? comment.split('\n').map((line) => `;; ${line}`) : [],
        this.importedFiles().map((name) => `(load "${name}.scm")`),
        this.helpers.size > 0 ? ['(define __ (lambda (_) __))'] : [],
      ],
      declarations,
    );
  }

  private isLazy = (inductive: Inductive) => this.types.inductive(inductive).shape === 'lazy';

  private match(bound: Bound, { inductive, scrutinee, branches }: MlOf<'match'>): Doc {
    const matcher = this.types.replacement(inductive)?.matcher;
    const subject = this.term(bound, scrutinee);
    if (matcher) {
      const handlers = branches.map(handlerOf);
      return form(matcher, ...handlers.map((handler) => this.term(bound, handler)), subject);
    }
    const clauses = branches.map(({ construct, binders, body }) => {
      const { names, inner } = this.bind(bound, binders, null);
      const result = this.term(inner, body);
      if (!construct) return form('else', form('let', `((${names[0]} matched))`, result));
      return form(
        `(${this.global(construct)})`,
        names.length === 0 ? result : form('apply', form('lambda', `(${names.join(' ')})`, result), '(cdr matched)'),
      );
    });
    const binding = form(form('matched', this.isLazy(inductive) ? form('force', subject) : subject));
    return form(
      'let',
      binding,
      vbox(
        2,
        '(case (car matched)',
        clauses.map((clause) => [newline, clause]),
        ')',
      ),
    );
  }

  private term(bound: Bound, term: Ml): Doc {
    switch (term.kind) {
      case 'variable':
        return nameAt(bound, term.index);
      case 'global':
        return this.global(term.ref);
      case 'apply':
        return term.args.reduce<Doc>((head, arg) => form(head, this.term(bound, arg)), this.term(bound, term.head));
      case 'cast':
        return this.term(bound, term.body);
      case 'function':
      case 'let': {
        const { names, inner } = this.bind(bound, [term.binder], term.body);
        const body = this.term(inner, term.body);
        return term.kind === 'let'
          ? form('let', form(form(names[0], this.term(bound, term.value))), body)
          : form(`lambda (${names[0]})`, body);
      }
      case 'construct': {
        const [name, args] = [this.global(term.ref), term.args.map((arg) => this.term(bound, arg))];
        if (this.types.replacement(term.ref.inductive)?.matcher) return args.length === 0 ? name : form(name, ...args);
        const data = form('list', `'${name}`, ...args);
        return this.isLazy(term.ref.inductive) ? form('delay', data) : data;
      }
      case 'match':
        return this.match(bound, term);
      case 'recursive': {
        const { names, inner } = this.bindFunctions(bound, term);
        return form(
          'letrec',
          form(...term.bodies.map((body, i) => form(names[i], this.term(inner, body)))),
          names[term.index],
        );
      }
      case 'erased':
        this.helpers.add('erased');
        return '__';
      case 'failure':
        return form('error', JSON.stringify(term.reason));
      default:
        return notBuilt('The extraction of primitive values to Scheme');
    }
  }

  expression(term: Ml): Doc {
    return this.term(null, term);
  }

  declaration(declaration: Declaration): Doc | null {
    if (declaration.kind !== 'values' || this.isReplaced(declaration.values[0].ref)) return null;
    const shown = declaration.values.map(({ ref, body }) =>
      form(
        `define ${this.global(ref)}`,
        body ? this.term(null, body) : (this.types.replacement(ref)?.text ?? '(error "AXIOM TO BE REALIZED")'),
      ),
    );
    return join(shown, [newline, newline]);
  }
}
