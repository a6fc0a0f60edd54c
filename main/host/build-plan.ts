/** The files of a build, with what each must wait for. */
import { requestsOf } from '../checker/library/dependencies';
import type { Host, Options } from '../checker/library/host';
import { LoadPath, type SourceFile } from '../checker/library/load-path';
import { decodeSource } from '../checker/library/source-text';

export interface BuildStep {
  readonly file: SourceFile;
  readonly after: readonly BuildStep[];
  /** The size of the sources on the longest chain that waits for this file, itself included. */
  urgency: number;
}

export function sourcesUnder(host: Host, directory: string): string[] {
  const { files, directories } = host.listDirectory(directory);
  const searched = directories.filter((name) => !/^(\.|_build$|_opam$|node_modules$)/.test(name));
  return [
    ...files.filter((name) => name.endsWith('.v') && !name.startsWith('.')).map((name) => `${directory}/${name}`),
    ...searched.flatMap((name) => sourcesUnder(host, `${directory}/${name}`)),
  ];
}

/** Why a file cannot be read is left for the checker to report. */
function textOf(host: Host, path: string): string {
  try {
    return decodeSource(host.readFile(path) ?? new Uint8Array()).text;
  } catch {
    return '';
  }
}

/** The files and all that they require, each after its dependencies. A cycle is left for the checker to report. */
export function planBuild(host: Host, options: Options, paths: readonly string[]): BuildStep[] {
  const loadPath = new LoadPath(host, options);
  const steps: BuildStep[] = [];
  const sizes = new Map<BuildStep, number>();
  const planned = new Map<string, BuildStep | null>();
  const plan = (file: SourceFile): BuildStep | null => {
    if (planned.has(file.path)) return planned.get(file.path) ?? null;
    planned.set(file.path, null);
    const text = textOf(host, file.path);
    const prelude = loadPath.flagsOf(file.path).noInit ? [] : [{ root: null, name: 'Coq.Init.Prelude' }];
    const required = [...prelude, ...requestsOf(text)].flatMap((request) =>
      loadPath.resolve(request, file.path).slice(0, 1),
    );
    const step = { file, after: required.flatMap((dependency) => plan(dependency) ?? []), urgency: text.length };
    planned.set(file.path, step);
    sizes.set(step, text.length);
    steps.push(step);
    return step;
  };
  for (const path of paths) plan({ path, name: loadPath.nameOf(path) });
  for (const step of steps.slice().reverse())
    for (const earlier of step.after) earlier.urgency = Math.max(earlier.urgency, step.urgency + sizes.get(earlier)!);
  return steps;
}
