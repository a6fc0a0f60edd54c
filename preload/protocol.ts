/**
 * The one protocol between the main process and a window, whichever host carries it. It holds types only.
 * Offsets count UTF-16 units in the editor's text, whose lines all end in `\n`.
 */

export interface Range {
  readonly from: number;
  readonly to: number;
}

export interface TextEdit extends Range {
  readonly insert: string;
}

/** A run of laid-out text. `tag` is its syntactic class, and `changed` marks what the last tactic changed. */
export interface Piece {
  readonly text: string;
  readonly tag?: string;
  readonly changed?: boolean;
}
export type RichText = readonly Piece[];

// Checking

export type CheckingMode = 'stepping' | 'continuous';

export type RegionStatus =
  | 'checked'
  /** Accepted on the user's word: an axiom, or an admitted proof. */
  | 'assumed'
  /** Accepted, but it rests on a proof that failed. */
  | 'tainted'
  | 'failed'
  /** The rest of a proof after its error. */
  | 'abandoned'
  /** Waiting for its turn, or passed over for now. */
  | 'pending'
  | 'running';

export interface Region extends Range {
  readonly status: RegionStatus;
}

export interface Diagnostic extends Range {
  readonly severity: 'error' | 'warning';
  readonly message: string;
}

/** How far a document is checked, as of the text numbered `version`. */
export interface Progress {
  readonly version: number;
  readonly regions: readonly Region[];
  readonly diagnostics: readonly Diagnostic[];
  /** The end of the last sentence that has a state. */
  readonly frontier: number;
  /** Whether the frontier is still moving. */
  readonly advancing: boolean;
  /** Whether any work is left, in the background too. */
  readonly busy: boolean;
  /** Whether the whole text is checked, without an error or an open proof. */
  readonly complete: boolean;
  /** The error at which stepping stopped. */
  readonly stoppedAt: Diagnostic | null;
  /** How many sentences were run, rather than remembered, since the last edit. */
  readonly executed: number;
  /** The library that is being compiled for a `Require`. */
  readonly compiling: string | null;
  /** Whether a file that it requires has changed since it was loaded. */
  readonly stale: boolean;
}

export type Move =
  { readonly kind: 'forward' | 'back' | 'end' | 'start' } | { readonly kind: 'to'; readonly offset: number };

export type PrintingToggle = 'implicit' | 'coercions' | 'no-notations' | 'parentheses' | 'universes' | 'all';

export interface Display {
  /** In characters. */
  readonly width: number;
  readonly toggles: readonly PrintingToggle[];
  /** Whether to show huge terms at length. */
  readonly expanded: boolean;
}

export interface Hypothesis {
  readonly names: readonly string[];
  /** Starts with `:` or `:=`. */
  readonly text: RichText;
  readonly isNew: boolean;
}

export interface Goal {
  readonly hypotheses: readonly Hypothesis[];
  readonly conclusion: RichText;
}

export interface Goals {
  readonly proofName: string;
  /** Only the first has its hypotheses. */
  readonly focused: readonly Goal[];
  readonly unfocused: readonly Goal[];
  readonly shelved: readonly Goal[];
  readonly givenUp: readonly Goal[];
  /** What to do about bullets and braces, or the empty string. */
  readonly hint: string;
  readonly elided: boolean;
}

export interface Message {
  readonly level: 'debug' | 'info' | 'notice' | 'warning' | 'error';
  readonly text: RichText;
  /** For a message about an Elpi file that is run. */
  readonly place?: Place;
}

/** What holds after one sentence. */
export interface Inspection {
  readonly goals: Goals | null;
  readonly messages: readonly Message[];
  readonly milliseconds: number | null;
}

export interface Timing extends Range {
  readonly milliseconds: number;
}

export interface Completion {
  readonly label: string;
  readonly kind: 'hypothesis' | 'constant' | 'type' | 'constructor' | 'notation' | 'predicate';
}

/** A place in a file, or in an open document that has no file. */
export interface Place extends Range {
  readonly path: string | null;
  readonly document: number | null;
  /** From 1. */
  readonly line: number;
  readonly lineText: string;
  /** The offset of `from` in `lineText`. */
  readonly column: number;
}

export interface References {
  readonly name: string;
  readonly places: readonly Place[];
  /** False when the name is declared outside the project. */
  readonly canRename: boolean;
  /** The files that mention the name but have errors, so that uses in them may be missing. */
  readonly incomplete: readonly string[];
}

/** All that a run of an Elpi file has said so far. */
export interface ElpiRun {
  readonly status: 'running' | 'succeeded' | 'failed' | 'stopped';
  readonly messages: readonly Message[];
}

// Debugging

export interface DebugRequest {
  /** A command, as typed. */
  readonly line: string;
  /** Inside the sentence to debug. */
  readonly offset: number;
  /** The breakpoints in the gutters. */
  readonly marks: readonly { readonly path: string | null; readonly line: number }[];
}

export interface DebugLine {
  readonly text: string;
  readonly style: 'plain' | 'faint' | 'error';
  /** As `file:line`. */
  readonly place: string | null;
}

export interface DebugReport {
  readonly lines: readonly DebugLine[];
  readonly status: 'idle' | 'running' | 'paused';
  /** The code of the step that is shown. */
  readonly spot: (Range & { readonly path: string | null }) | null;
}

// Files and settings

export interface FileFormat {
  readonly encoding: 'utf-8' | 'utf-16le' | 'utf-16be' | 'latin1';
  readonly byteOrderMark: boolean;
  readonly lineEnd: '\n' | '\r\n' | '\r';
}

export interface FileContent {
  readonly path: string;
  readonly text: string;
  readonly format: FileFormat;
  /** A digest of the bytes, to notice changes made by others. */
  readonly stamp: string;
}

export interface DirectoryEntry {
  readonly name: string;
  readonly path: string;
  readonly isDirectory: boolean;
}

export interface Directory {
  readonly path: string;
  readonly parent: string | null;
  readonly entries: readonly DirectoryEntry[];
}

export interface ProjectProblem {
  readonly path: string;
  readonly line: number;
  readonly message: string;
}

/** The project of a document, or else its folder. */
export interface Trust {
  readonly folder: string;
  readonly isTrusted: boolean;
}

export interface Target {
  readonly path: string;
  readonly isDirectory: boolean;
}

export interface Settings {
  readonly theme: 'system' | 'light' | 'dark';
  readonly fontSize: number;
  readonly mode: CheckingMode;
  /** A folder that holds Coq's `theories`; null for the library that comes with Bantam. */
  readonly library: string | null;
  /** Whether that is the small bundled one even where the app includes Coq's. */
  readonly prefersSmallLibrary: boolean;
  readonly unicodeInput: boolean;
  readonly wrapLines: boolean;
  /** Which modifiers make the arrow keys, Home and End step through the file. */
  readonly steppingKeys: 'both' | 'alt' | 'ctrl';
}

export interface SavedTab {
  readonly path: string | null;
  readonly title: string;
  readonly cursor: number;
  /** Unsaved text, with the stamp of the file that it started from. */
  readonly draft: { readonly text: string; readonly stamp: string | null } | null;
}

export interface Layout {
  readonly showSidebar: boolean;
  /** In pixels. */
  readonly sidebar: number;
  readonly goals: number;
  readonly messages: number;
  readonly debugger: number;
}

export interface SavedWindow {
  readonly folder: string | null;
  readonly tabs: readonly SavedTab[];
  readonly active: number;
  readonly layout: Layout | null;
}

export interface Startup {
  readonly host: 'electron' | 'browser';
  readonly settings: Settings;
  readonly installedLibraries: readonly string[];
  /** Whether the app was packaged with Coq's library. */
  readonly includesFullLibrary: boolean;
  readonly recent: readonly string[];
  readonly window: SavedWindow | null;
  /** What the command line named. */
  readonly targets: readonly Target[];
  readonly home: string;
  readonly welcome: string;
  readonly notices: readonly string[];
}

export interface Menu {
  readonly label: string;
  /** Null is a separator. */
  readonly items: readonly ({
    readonly command: string;
    readonly label: string;
    readonly key: string | null;
    readonly checked: boolean | null;
  } | null)[];
}

interface At {
  readonly document: number;
  readonly offset: number;
}

/** What a window may ask. A request that fails rejects with a message for the user. */
export interface Requests {
  start(params: null): Startup;
  changeSettings(params: Settings): null;
  saveWindow(params: SavedWindow): null;
  setMenus(params: readonly Menu[]): null;
  newWindow(params: null): null;
  /** The answer to `closing`. After `asking`, another follows. */
  answerClosing(params: 'close' | 'asking' | 'stay'): null;
  setTrust(params: Trust): null;
  /** The host's own dialog; only Electron has one. */
  choosePath(params: { readonly purpose: 'open' | 'folder' | 'save'; readonly near: string }): string | null;

  listDirectory(params: { readonly path: string }): Directory;
  readFile(params: { readonly path: string; readonly remember: boolean }): FileContent;
  /** Null when there is no such file. */
  readFileIfAny(params: { readonly path: string }): FileContent | null;
  /** These are all the files for which the window wants `changed`. */
  watch(params: { readonly paths: readonly string[] }): null;
  /** Null, and nothing is written, when the file exists with another stamp than `stamp`, unless `overwrite`. */
  writeFile(
    params: Omit<FileContent, 'stamp'> & { readonly stamp: string | null; readonly overwrite: boolean },
  ): FileContent | null;
  project(params: { readonly path: string }): {
    readonly root: string | null;
    readonly problems: readonly ProjectProblem[];
  };

  /** For Coq and Elpi. Opening it again starts afresh, with the project and the required files as they now are. */
  open(params: {
    readonly document: number;
    readonly path: string | null;
    readonly text: string;
    readonly version: number;
  }): Trust;
  close(params: { readonly document: number }): null;
  /** The edits are in order, and all refer to the text before them. */
  edit(params: { readonly document: number; readonly version: number; readonly edits: readonly TextEdit[] }): null;
  move(params: { readonly document: number; readonly move: Move }): null;
  interrupt(params: { readonly document: number }): null;
  debug(params: { readonly document: number; readonly request: DebugRequest }): null;

  /** About the last checked sentence that starts before `offset`. */
  inspect(params: At & { readonly display: Display }): Inspection;
  query(params: At & { readonly display: Display; readonly text: string }): readonly Message[];
  timings(params: { readonly document: number }): readonly Timing[];
  hover(params: At): (Range & { readonly text: RichText; readonly origin: string }) | null;
  complete(params: At & { readonly prefix: string }): readonly Completion[];
  /** Of `name` if it is given, else of the name at the offset. */
  definition(params: At & { readonly name: string | null }): Place | null;
  references(params: At): References | null;

  /** Runs the saved file, and ends any earlier run. What it says comes as `elpi` events. */
  runElpi(params: { readonly document: number }): null;
  stopElpi(params: null): null;
}

export type RequestName = keyof Requests;
export type Params<N extends RequestName> = Parameters<Requests[N]>[0];
export type Result<N extends RequestName> = ReturnType<Requests[N]>;
export type Reply = { readonly result: unknown } | { readonly error: string };

export type WindowEvent =
  | { readonly kind: 'progress'; readonly document: number; readonly progress: Progress }
  | { readonly kind: 'debug'; readonly document: number; readonly report: DebugReport }
  | { readonly kind: 'elpi'; readonly document: number; readonly run: ElpiRun }
  /** The document, or its run, was refused something for want of trust. */
  | { readonly kind: 'refused'; readonly document: number }
  | { readonly kind: 'trust'; readonly trust: Trust }
  /** A watched file may differ from what was read. */
  | { readonly kind: 'changed'; readonly path: string }
  /** The system, or a second start of the app, asks for it. */
  | { readonly kind: 'open'; readonly target: Target }
  /** The user wants to close Electron's window. */
  | { readonly kind: 'closing' }
  | { readonly kind: 'command'; readonly command: string }
  | { readonly kind: 'settings'; readonly settings: Settings }
  | { readonly kind: 'recent'; readonly recent: readonly string[] }
  | { readonly kind: 'notice'; readonly text: string };

/** What Electron's preload script exposes, and what the page builds over a WebSocket in a browser. */
export interface Bridge {
  request(name: RequestName, params: unknown): Promise<Reply>;
  listen(listener: (event: WindowEvent) => void): void;
}
