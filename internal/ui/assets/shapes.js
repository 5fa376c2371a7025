// @ts-check
// The shapes of what the server sends. Only the type checker reads this file.

/**
 * @typedef {{version: number, problem?: string, jobs: Summary[], unlisted: number, job?: Job}} State
 * @typedef {{id: string, app: string, graph: string, state: string, share: number, elapsed: number, left: number, of_round: boolean}} Summary
 * @typedef {Summary & {
 *   vertices: number, edges: number, mode: string, store: string, wan?: string, status: Status, workers: Worker[],
 *   history: Sample[], aborts?: Conflict[], violations?: Conflict[], contended?: Contention[]}} Job
 * @typedef {{
 *   failure?: string, waiting?: string, step?: number, step_name?: string, seq: number, round: number, rounds: number, pending: number, tasks: number,
 *   updates_committed: number, updates_aborted: number, lock_conflicts: number, violations: number, recoveries: number,
 *   unknown_spans: number, on_quorums?: boolean, replicas?: Replica[]}} Status
 * @typedef {{id: string, region: number, tasks: number, waiting?: string}} Worker
 * @typedef {{id: number, up: boolean, lag: number, locks: number}} Replica
 * @typedef {{at: number, committed: number, aborted: number, violations: number}} Sample
 * @typedef {{key: string, seq: number, cause: string, vertices: string[]}} Conflict
 * @typedef {{vertex: string, degree: number, aborts: number, lost_locks: number}} Contention
 *
 * @typedef {{kind: "network", width: number, height: number, centers: {x: number, y: number}[], radii: number[],
 *   edges?: number[], names: string[], ramp: string[]}} Network
 * @typedef {{kind: "heatmap", grid: {rows: number, columns: number, cells: number[]}, names: string[], ramp: string[]}} HeatMap
 * @typedef {Network | HeatMap | {kind: "summary"}} Layout
 * @typedef {{seq: number, round: number, colors: string, values?: string[], progress: boolean, unlisted: number, waiting: number,
 *   legend?: {label: string, color: string, vertices: number}[], scale?: {low: number, high: number, logarithmic: boolean}}} Frame
 */
export {};
