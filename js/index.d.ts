import type { Edit } from './edits';
import type { HazardRule, Property } from './rule-types';

export type { Edit, HazardRule, Property };

export type RuleName = Property | HazardRule;
export type Platform = 'camunda7' | 'camunda8' | 'flowable' | 'activiti' | 'none';
export type Status = 'holds' | 'violated' | 'unknown';

/** A BPMN file: its text, or its bytes in the encoding that it declares. */
export type Xml = string | Uint8Array;

/** The `bpmn:Definitions` root of a bpmn-moddle tree. */
export interface ModdleDefinitions {
  $type: string;
}

export interface Options {
  /** The properties to check. Default: all four. */
  properties?: Property[];
  /** `false` visits every state. Default: `true`. */
  reduce?: boolean;
  /** Look for fixes. Default: `true`. */
  fixes?: boolean;
  /** The work budget. What is not decided within it is `unknown`. */
  maxStates?: number;
  /** Whether a receiver with no message flow waits forever. Default: `'auto'`. */
  receivers?: 'auto' | 'open' | 'closed';

  /** The values that a split's conditions must cover: those that they name (the default), or all. */
  gaps?: 'named' | 'all';
  /** Ids of the elements whose findings and hazards are dropped. */
  ignore?: string[];
  /** The hazard rules to check. Default: all. */
  hazards?: HazardRule[];
  /** Hazards, and hazard rules that could not decide, fail `assertSound`. Default: `false`. */
  strict?: boolean;
  /** The engine that runs the executable processes. Default: `'auto'`, which goes by the file. */
  platform?: 'auto' | Platform;
  /** Ids of processes that are deployed from outside the project. `*` stands for any text. */
  external?: string[];
  /** Variables that code may change between two gateways. `*` stands for any text, so `['*']` assumes nothing. */
  changing?: string[];
  /** The parsed content of `soundness-baseline.json`. The reports that it lists are hidden, and get no fix. */
  baseline?: Baseline;
  /** `fix` applies unsafe fixes too. Default: `false`. */
  unsafeFixes?: boolean;
}

export interface Baseline {
  version: number;
  entries: BaselineEntry[];
}

/** `process` and `element` are ids. */
export interface BaselineEntry {
  process: string;
  element: string;
  rule: string;
  kind: string;
}

/** The config of a bpmnlint rule. */
export interface RuleOptions extends Options {
  /** Report what the rule could not decide. Default: `true`. */
  reportUnknown?: boolean;
  /** The files that are deployed together: globs, folders or files, from the working directory. `!` leaves out. */
  project?: string | string[];
}

export interface Report {
  /** Every property asked for holds. Silencing a finding does not change it. */
  sound: boolean;
  properties: Record<Property, { status: Status, elements: string[] }>;
  findings: Finding[];
  /** What goes wrong on an engine. Hazards change neither `sound` nor `properties`. */
  hazards: Hazard[];
  platform: Platform;
  /** One entry for each property asked for and each process in which it is not decided. */
  undecided: Undecided[];
  /** What a hazard rule could not decide. It fails a build only where a hazard of that rule would. */
  undecidedHazards: UndecidedHazard[];
  /** What `sound` and the silence of the hazard rules do not cover. */
  limits: Limit[];
  /** The findings and hazards that the `ignore` option or a `soundness-ignore` line dropped. */
  ignored: { property: RuleName, id: string }[];
  /** For each report that the baseline hides, its entry. */
  baselined: (BaselineEntry & { rule: RuleName })[];
  /** What was ignored or assumed. It also repeats the entries of `undecidedHazards`. */
  notices: { id: string, message: string }[];
  /** Ids of the flows, message flows, activities and processes whose bound was reached. */
  boundsReached: string[];
  stats: { states: number, transitions: number };
}

export interface ProjectReport {
  /** The report of each file that could be read, by its name. */
  files: Record<string, Report>;
  /** Why each of the others could not. */
  errors: Record<string, Failure>;
}

export interface Failure {
  code: ErrorCode;
  message: string;
  line?: number;
  column?: number;
}

export interface Finding {
  property: Property;
  kind: string;
  id: string;
  message: string;
  related: string[];
  /** A run from the start to the violation. A dead activity has none. */
  trace?: TraceStep[];
  /** Best first. */
  fixes: Fix[];
}

export interface Hazard {
  rule: HazardRule;
  kind: string;
  id: string;
  message: string;
  related: string[];
  trace?: TraceStep[];
  /** An example, such as `{ amount: 100 }`. */
  values?: Record<string, unknown>;
  /** The elements in other files of the project that play a part. */
  elsewhere?: { file: string, id: string }[];
  /** Best first. `fix` never applies these; pass one to `applyFix`. */
  fixes: Fix[];
}

/** Who fired, and the sequence flows, message flows and activities that it empties and fills. */
export interface TraceStep {
  id: string;
  takes: string[];
  gives: string[];
}

export interface Undecided {
  property: Property;
  /** The pool, or the process where it has none. */
  id: string;
  reason: 'budget' | 'bound' | 'conditions';
  message: string;
}

export interface UndecidedHazard {
  rule: HazardRule;
  id: string;
  /** Only with `'budget'` does a higher `maxStates` help. */
  reason: 'budget' | 'conditions' | 'unreadable';
  message: string;
}

export type Limit = 'bound' | 'assumption' | 'rules-off' | 'no-project' | 'unknown-engine';

export interface Fix {
  kind: string;
  title: string;
  id: string;
  edits: Edit[];
  resolves: RuleName[];
  makesSound: boolean;
  /** An unsafe fix changes what an engine runs, or leaves something to fill in. */
  safety: 'safe' | 'unsafe';
  /** Why the fix is unsafe. */
  caution?: string;
}

/** Where an element's start tag stands. Lines and columns count from 1, columns in UTF-16 code units. */
export interface Location {
  line: number;
  column: number;
  /** The element's `name`, or `''`. */
  label: string;
  /** The tag without its prefix, such as `'userTask'`. */
  type: string;
}

export type ErrorCode =
  | 'INVALID_XML'
  | 'NOT_BPMN'
  | 'DUPLICATE_ID'
  | 'INVALID_ENCODING'
  | 'LIMIT_EXCEEDED'
  | 'INVALID_OPTION'
  | 'INVALID_INPUT'
  | 'INVALID_FIX'
  | 'INVALID_CONFIG'
  | 'NO_FILES'
  | 'NO_ENGINE'
  | 'INTERNAL';

/** What every function throws for input that it cannot use. */
export interface SoundnessError extends Error {
  code: ErrorCode;
  line?: number;
  column?: number;
}

/** What `assertSound` throws for a diagram with findings or undecided properties, or with hazards under `strict`. */
export interface UnsoundError extends Error {
  code: 'NOT_SOUND';
  report: Report;
}

/** A `Buffer` comes back as a `Buffer`, a string as a string. */
type SameForm<T extends Xml> = T extends string ? string : T;

export function check(input: Xml | ModdleDefinitions, options?: Options): Report;

/** As `check`, off the event loop. */
export function checkAsync(input: Xml | ModdleDefinitions, options?: Options): Promise<Report>;

/** Checks files that are deployed together, and follows calls and errors between them. */
export function checkProject(files: Record<string, Xml>, options?: Options): ProjectReport;

/** As `checkProject`, with the files checked side by side off the event loop. */
export function checkProjectAsync(files: Record<string, Xml>, options?: Options): Promise<ProjectReport>;

/** Throws an {@link UnsoundError} that lists the findings, if there are any. */
export function assertSound(input: Xml | ModdleDefinitions, options?: Options): void;

/** Carries out one fix from a report on the same file. */
export function applyFix<T extends Xml>(xml: T, fix: Partial<Fix> & Pick<Fix, 'edits'>): SameForm<T>;

/** Applies the best fix until nothing improves. `report` is about the result. */
export function fix<T extends Xml>(xml: T, options?: Options): { xml: SameForm<T>, applied: Fix[], report: Report };

/** The place and label of every BPMN element that has an id. */
export function locate(xml: Xml): Record<string, Location>;

/** Which engine runs: the addon, or the same code as WebAssembly or plain JavaScript. */
export function engine(): 'native' | 'portable';

/** The configs that bpmnlint loads as `plugin:soundness/recommended` and so on. */
export const configs: Record<'recommended' | 'all' | 'strict', { rules: Record<RuleName, 'error' | 'warn'> }> & {
  project: { rules: Record<RuleName, 'error' | 'warn' | [ 'warn', RuleOptions ]> }
};
