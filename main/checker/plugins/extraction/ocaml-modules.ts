/** Prints OCaml's modules, functors and signatures around the declarations. */
import { join, newline, vbox, type Doc } from '../../base/doc';
import type { ModulePath } from '../../base/names';
import { localType } from './names';
import { OCamlPrinter } from './ocaml';
import { parenthesized } from './printer';
import { refsOf } from './program';
import { isModule, kernelNameOf, type Element, type ModuleElement, type ModuleText } from './structure';

export class OCamlModulePrinter extends OCamlPrinter {
  override elements(elements: readonly Element[], isInterface = false): Doc[] {
    return elements.flatMap((element) => {
      const doc = isModule(element) ? this.module(element, isInterface) : this.declaration(element, isInterface);
      return doc ? [this.withSecondName(element, doc, isInterface)] : [];
    });
  }

  /** What an inner declaration hides is also given a name that nothing does. */
  private withSecondName(element: Element, doc: Doc, isInterface: boolean): Doc {
    const holders = isModule(element) ? [element.path] : refsOf(element).map(kernelNameOf);
    const [first, ...others] = new Set(holders.flatMap((holder) => this.names.secondName(holder, isInterface) ?? []));
    if (!first) return doc;
    if (isModule(element))
      return [
        doc,
        newline,
        `${element.kind === 'module' ? 'module' : 'module type'} ${first} ${isInterface ? ':=' : '='} ${this.names.module(element.path)}`,
      ];
    if (isInterface) {
      const types = element.kind === 'inductive' ? element.types : element.kind === 'abbreviation' ? [element] : [];
      return [
        doc,
        types.map(({ ref, variables }) => [
          newline,
          'type ',
          this.typeHead(variables, localType(first, this.global(ref))),
          ' := ',
          this.typeHead(variables, this.global(ref)),
        ]),
      ];
    }
    return [
      vbox(1, `module ${first} = struct`, newline, doc),
      newline,
      'end',
      newline,
      others.map((name) => [`module ${name} = ${first}`, newline]),
      `include ${first}`,
    ];
  }

  private module({ kind, path, implementation, signature }: ModuleElement, isInterface: boolean): Doc {
    const isSignature = isInterface || !implementation;
    const text = isSignature ? signature : implementation;
    const body = this.text(path, text, isSignature);
    const head =
      kind === 'module-type'
        ? `module type ${this.names.module(path)} =`
        : `module ${this.names.module(path)} ${isSignature ? ':' : '='}`;
    return vbox(1, head, 'applied' in text.body && text.parameters.length === 0 && !isSignature ? ' ' : newline, body);
  }

  private text(path: ModulePath, { parameters, body }: ModuleText, isSignature: boolean): Doc {
    const bound = parameters.map((parameter) => parameter.path);
    const headers = parameters.map(({ path: own, signature }, i) => {
      this.names.enter(path, true, bound.slice(0, i));
      const type = this.text(own, signature, true);
      this.names.leave();
      return ['functor (', this.names.module(own), ':', type, ') ->', newline];
    });
    this.names.enter(path, isSignature, bound);
    let doc: Doc;
    if ('applied' in body) doc = body.applied.map((other, i) => parenthesized(i > 0, this.names.module(other)));
    else {
      const members = this.elements(body.elements, isSignature);
      doc = [
        isSignature ? 'sig' : 'struct',
        newline,
        members.length > 0 ? [' ', vbox(0, join(members, [newline, newline])), newline] : [],
        'end',
      ];
    }
    this.names.leave();
    return [headers, doc];
  }
}
