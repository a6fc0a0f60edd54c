/** Parsed commands and their attributes. */
import { userError } from '../base/errors';
import type { Loc } from '../base/loc';
import { defineFlag } from './options';
import type { Session } from './session';
import type { HasTables } from '../base/table';
import { inSection } from './objects';

export interface Command {
  /** For messages and outlines: "Definition". */
  readonly name: string;
  /** How a document manager treats the sentence. A query changes nothing. */
  readonly role?: 'opens-proof' | 'proof-step' | 'closes-proof' | 'query';
  /** For a proof step: it was written with `...`, which the sentence parser sets before running it. */
  withEndTactic?: boolean;
  /** True for bullets and braces, which take no final dot. */
  readonly selfDelimiting?: boolean;
  run(session: Session, attributes: Attributes): void;
}

/** `name`, `name = "text"` or `name = word`, or `name(children)`. `Local`, `Program` and the like become attributes too. */
export interface Attribute {
  readonly name: string;
  readonly value: string | null;
  readonly children: readonly Attribute[] | null;
  readonly loc?: Loc;
}

export type Locality = 'local' | 'export' | 'global';
export interface Deprecation {
  readonly since: string | null;
  readonly note: string | null;
}

export const universePolymorphism = defineFlag('Universe Polymorphism', false);
export const programMode = defineFlag('Program Mode', false);

/** A command reads the attributes that it supports; any left unread when it returns is an error. */
export class Attributes {
  private readonly read = new Set<Attribute>();

  constructor(readonly all: readonly Attribute[]) {}

  /** `path` is a name, or a name inside another: `take('universes', 'polymorphic')`. */
  take(...path: [string] | [string, string]): Attribute | undefined {
    const top = this.all.filter((attribute) => attribute.name === path[0]);
    const found = path.length === 1 ? top : top.flatMap((a) => a.children ?? []).filter((a) => a.name === path[1]);
    if (found.length > 1) userError(`Attribute for ${found[1].name} specified twice.`, found[1].loc);
    if (found.length === 1) this.read.add(found[0]);
    return found[0];
  }

  /** All the attributes of this name, or without one all that there are. */
  takeAll(name?: string): Attribute[] {
    const found = this.all.filter((attribute) => name === undefined || attribute.name === name);
    for (const attribute of found) this.read.add(attribute);
    return found;
  }

  /** `name`, `name=yes` or `name=no`. */
  flag(...path: [string] | [string, string]): boolean | undefined {
    const attribute = this.take(...path);
    if (!attribute) return undefined;
    if (!attribute.children && [null, 'yes', 'no'].includes(attribute.value)) return attribute.value !== 'no';
    const { name, loc } = attribute;
    return userError(`Invalid syntax for attribute ${name}, try ${name}={yes, no} instead.`, loc);
  }

  text(name: string): string | undefined {
    const attribute = this.take(name);
    return attribute && (attribute.value ?? userError(`Attribute ${name} expects a string.`, attribute.loc));
  }

  /** One of `local`, `export` and `global`. */
  locality(): Locality | undefined {
    const given = (['local', 'export', 'global'] as const).filter((name) => this.flag(name));
    if (given.length > 1) userError('Attribute for locality specified twice.');
    return given[0];
  }

  /** True for `local` and false for `global`, where `export` is not supported. */
  isLocal(): boolean | undefined {
    const locality = this.locality();
    if (locality === 'export') userError('This command does not support this attribute: export.');
    return locality && locality === 'local';
  }

  polymorphic(holder: HasTables): boolean {
    return this.flag('universes', 'polymorphic') ?? universePolymorphism.get(holder);
  }

  program(session: Session): boolean {
    return this.flag('program') ?? programMode.get(session);
  }

  deprecation(): Deprecation | null {
    const attribute = this.take('deprecated');
    if (!attribute) return null;
    const fields = attribute.children ?? [];
    const isField = ({ name, value }: Attribute, i: number) =>
      value !== null && ['since', 'note'].includes(name) && fields.findIndex((f) => f.name === name) === i;
    if (!attribute.children || !fields.every(isField)) userError('Ill formed "deprecated" attribute.', attribute.loc);
    const field = (name: string) => fields.find((f) => f.name === name)?.value ?? null;
    return { since: field('since'), note: field('note') };
  }

  unread(): Attribute[] {
    return this.all
      .filter((attribute) => !this.read.has(attribute))
      .flatMap((a) => (a.name === 'universes' && a.children ? a.children.filter((c) => !this.read.has(c)) : [a]));
  }
}

/** Whether the command is local, for one whose effect always ends with the section. */
export function moduleLocality(session: Session, attributes: Attributes): boolean {
  const local = attributes.isLocal();
  if (local === false && inSection(session)) userError('This command does not support the Global option in sections.');
  return local ?? false;
}
