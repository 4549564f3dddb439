import type { Edit, Finding, Hazard, Report, SoundnessError } from '../index.js';

/** An entry for the `additionalModules` of bpmn-js. */
export type BpmnJsModule = Record<string, any>;

/** All the parts below. It needs a modeler. */
declare const soundnessModule: BpmnJsModule;
export default soundnessModule;

/** The service `soundness`, configured by the bpmn-js option `soundness`, which takes `Options`. */
export const checkModule: BpmnJsModule;
/** Outlines and badges on the blamed elements. */
export const overlaysModule: BpmnJsModule;
/** The service `soundnessSummary`, configured by the bpmn-js option of that name. */
export const summaryModule: BpmnJsModule;
/** The service `soundnessPlayback`. */
export const playbackModule: BpmnJsModule;
/** Light bulbs, the service `soundnessFixes` and the editor action `soundness.applyFix`. It needs a modeler. */
export const fixesModule: BpmnJsModule;

export interface Soundness {
  /**
   * The report on the diagram as it is now. `null` if there is no diagram, or it cannot be checked.
   * If the worker has not answered yet, this checks in the window, with a smaller budget.
   */
  getReport(): Report | null;
  /** As `getReport`, but it waits for the worker. */
  getReportAsync(): Promise<Report | null>;
  /** Checks now and fires `soundness.checked`. */
  check(): Report | null;
}

/** The bpmn-js option `soundnessWorker`: the address of a copy of `worker.js`, or `false` to check in the window. */
export type WorkerConfig = { url?: string | URL } | false;

/** The event `soundness.checked`. */
export interface CheckedEvent {
  report: Report | null;
  error?: SoundnessError;
  /** What messages call the elements that the report blames or passes, by id. */
  names?: Record<string, string>;
}

export interface SummaryConfig {
  /** Where the panel goes. Default: it floats over the canvas. */
  parent?: Element | string;
  /** Default: `true`. */
  open?: boolean;
}

export interface SoundnessSummary {
  toggle(open?: boolean): void;
}

export interface PlaybackState {
  /** A hazard has a `rule` in place of a `property`. */
  finding: Finding | Hazard & { property?: undefined };
  /** How many steps of the trace have been shown in full. */
  position: number;
  length: number;
  playing: boolean;
  speed: number;
}

/** The event `soundness.playback.changed`. */
export interface PlaybackEvent {
  state: PlaybackState | null;
}

export interface SoundnessPlayback {
  /** Locks editing and plays the finding's trace. Throws if it has none. */
  start(finding: Finding | Hazard): void;
  play(): void;
  pause(): void;
  step(): void;
  restart(): void;
  /** 1 is normal. */
  setSpeed(speed: number): void;
  /** Ends the playback and lifts the lock. */
  stop(): void;
  getState(): PlaybackState | null;
}

/** A `Fix` from a report, or one of your own with either `edits` or `execute`. */
export interface QuickFix {
  title: string;
  kind?: string;
  id?: string;
  makesSound?: boolean;
  safety?: 'safe' | 'unsafe';
  /** Why it is unsafe. */
  caution?: string;
  edits?: Edit[];
  /** Changes the diagram through `modeling`. All that it does is undone as one. */
  execute?(): void;
}

export type FixProvider = (finding: Finding) => QuickFix[] | undefined;

export interface SoundnessFixes {
  /** Adds fixes of your own. They are listed after the engine's, and are not checked. */
  register(provider: FixProvider): void;
  getFixes(finding: Finding | Hazard): QuickFix[];
  /** Applies a fix as one command. One that does not fit throws `INVALID_FIX` and changes nothing. */
  apply(fix: QuickFix): void;
}
