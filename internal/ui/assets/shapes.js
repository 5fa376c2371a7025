// @ts-check
// The shapes of what the server sends. Only the type checker reads this file.

/**
 * @typedef {{version: number, problem?: string, jobs: Summary[], nodes?: Server[], unlisted: number, job?: Job}} State
 * @typedef {{id: string, app: string, graph: string, state: string, wrong: boolean, live: boolean, share: number | null, round: number, elapsed: number, left: number}} Summary
 * @typedef {Summary & {
 *   vertices: number, edges: number, mode: string, store: string, wan?: string, params?: Record<string, string>, status: Status, workers: Worker[],
 *   history: Sample[], aborts?: Conflict[], violations?: Conflict[], contended?: Contention[]}} Job
 * @typedef {{
 *   failure?: string, waiting?: string, step?: number, step_name?: string, seq: number, round: number, rounds: number, pending: number, tasks: number,
 *   updates_committed: number, updates_aborted: number, lock_conflicts: number, violations: number, recoveries: number,
 *   unknown_spans: number, on_quorums?: boolean, replicas?: Replica[], active: number, leader?: string, check_failure?: string,
 *   convergence?: {residual: number, tolerance: number}, round_seconds?: number[], changes?: Changes,
 *   broken_locks: number, violated_predicates?: {name: string, violations: number}[]}} Status
 * @typedef {{queued: number, taken: number, delay_seconds?: number, waiting_seconds?: number}} Changes
 * @typedef {{name: string, up: boolean, leads: boolean}} Server
 * @typedef {{id: string, region: number, tasks: number, waiting?: string, process?: string, updates_committed: number, updates_per_second: number}} Worker
 * @typedef {{id: number, up: boolean, lag: number, locks: number}} Replica
 * @typedef {{at: number, committed: number, aborted: number, violations: number, changes: number}} Sample
 * @typedef {{key: string, seq: number, cause: string, vertices: string[]}} Conflict
 * @typedef {{vertex: string, degree: number, aborts: number, lost_locks: number}} Contention
 *
 * @typedef {{kind: "network", width: number, height: number, centers: {x: number, y: number}[], radii: number[],
 *   edges?: number[], hubs?: number[], names: string[], ramp: string[]}} Network
 * @typedef {{kind: "heatmap", grid: {rows: number, columns: number, cells: number[]}, names: string[], ramp: string[]}} HeatMap
 * @typedef {(Network | HeatMap | {kind: "summary"}) & {edition: number}} Layout
 * @typedef {{seq: number, edition: number, round: number, colors: string, values?: string[], progress: boolean, unlisted: number, waiting: number,
 *   legend?: {label: string, color: string, vertices: number}[], scale?: {low: number, high: number, logarithmic: boolean}}} Frame
 */
export {};
