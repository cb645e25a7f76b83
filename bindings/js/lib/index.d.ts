import type * as schema from "./schema.js";
import type { Fault, Format, InstanceData, Progress, Report, Verdict } from "./schema.js";

export type * from "./schema.js";

/** The content of a file. A text is content too, and never a path. */
export type File = string | ArrayBuffer | ArrayBufferView | Blob;

/** A result, the ids on each route or duty, or a file that `colgen check` reads. */
export type Plan = Report | (string | number)[][] | File;

export interface ReadOptions extends schema.ReadOptions {
  /** A table of vehicles. */
  fleet?: File;
  /** A matrix of distances, or an OSRM table. */
  distances?: File;
  /** A matrix of minutes, or an OSRM table. */
  times?: File;
  /** An OpenStreetMap extract. */
  streets?: File;
  /** Saved answers, from `colgen --save-mapping` or the page. */
  mapping?: File;
  /** The name of a set, such as "eu", the rules themselves, or a file of them. */
  rules?: File | schema.Rules | schema.WorkRules;
}

export interface SolveOptions extends Omit<schema.SolveOptions, "threads"> {
  /** Called about every 50 ms, and at the end. Returning true stops the run. */
  onProgress?: (progress: Progress) => unknown;
  /** Stops the run, which then gives its best plan. Only a signal that is aborted before the run begins rejects. */
  signal?: AbortSignal;
  /** A plan to improve. */
  start?: Plan;
  /** Weights from `colgen train`. */
  weights?: File;
}

/** Everything that is wrong with an input. */
export class InputError extends Error {
  constructor(message: string, faults: Fault[]);
  faults: Fault[];
}

/** The input leaves something open. A fault's `option` names the option of `read` that settles it. */
export class Question extends InputError {}

/** Reads a table of stops or trips, or any other file that `colgen solve` reads. */
export function read(file: File | InstanceData, options?: ReadOptions): Promise<InstanceData>;

/** Finds the best plan that it can within `time_limit` seconds, with a proven bound. */
export function solve(instance: InstanceData, options?: SolveOptions): Promise<Report>;

/** The instance for the rest of the day on which `plan` is being driven. Solve it with `plan` as its `start`. */
export function fromMoment(instance: InstanceData, plan: Plan, options: schema.MomentOptions): Promise<InstanceData>;

/** Walks a plan with the checker, which shares no logic with the solver. */
export function check(instance: InstanceData, plan: Plan): Promise<Verdict>;

/** The rows of the CSV export. Times of day are minutes after midnight. */
export function schedule(instance: InstanceData, plan: Plan): Promise<Record<string, string | number | null>[]>;

/** A plan as a file, such as "xlsx", "sheets" for the drivers, or "map" and "timeline" as SVG. */
export function exportPlan(instance: InstanceData, plan: Plan, format: Format): Promise<Uint8Array>;
