// @ts-check
// The chosen job's tables.
import { byId, element, faint, patch, setText } from "./dom.js";
import { grouped, rough } from "./words.js";
/** @import {Job, Server, Worker} from "./shapes.js" */

/** How long a node may be silent before the leader gives it up. */
const leaseSeconds = 2;

/** @param {string} id @param {(Node | string)[][]} rows @param {string} otherwise */
function fillTable(id, rows, otherwise) {
  patch(byId(id), rows.length
    ? rows.map((cells) => element("tr", {}, ...cells.map((cell) => element("td", {}, cell))))
    : [element("tr", {}, element("td", { colspan: "5", class: "empty" }, otherwise))]);
}

/** @param {Job} job */
export function showTables(job) {
  const running = job.state === "running" || job.live, replicas = job.status.replicas ?? [];
  const absent = running ? "None has been heard from." : "They left when the job ended.";
  fillTable("contended", (job.contended ?? []).map((c) => [
    element("bdi", {}, c.vertex), c.degree ? grouped(c.degree) : "", grouped(c.aborts), grouped(c.lost_locks),
  ]), job.status.updates_aborted + job.status.lock_conflicts ? "Run sanguine explain to rank them." : "No vertex has been in a conflict.");
  fillTable("workers", named(job.workers).map((w) => [
    element("span", { title: w.id }, element("bdi", {}, w.name), faint(w.waiting ? ` waits for ${w.waiting}` : "")), String(w.region), grouped(w.tasks),
    grouped(w.updates_committed), running ? rough(w.updates_per_second) : "",
  ]), absent);
  // A job can end before its replicas' first heartbeat comes.
  const silent = job.elapsed < leaseSeconds && !job.live ? "unheard" : "down";
  fillTable("replicas", replicas.map((r) => [
    element("bdi", {}, String(r.id)), element("span", { class: `state ${r.up ? "up" : silent}` }, r.up ? "up" : silent),
    r.up ? grouped(r.lag) : "", r.up ? grouped(r.locks) : "",
  ]), absent);
  const when = running ? "" : ", when last heard";
  setText("workers-note", job.workers.length ? `${grouped(job.workers.length)} live${when}` : "");
  setText("replicas-note", replicas.length && silent === "down" ? `${replicas.filter((r) => r.up).length} of ${replicas.length} up${when}` : "");
}

/** A process's workers have ids in a row, by which they are numbered. @param {Worker[]} workers */
function named(workers) {
  const sorted = [...workers].sort((a, b) => (a.process ?? "").localeCompare(b.process ?? "") || Number(BigInt(a.id) - BigInt(b.id)));
  return sorted.map((w) => {
    const siblings = sorted.filter((other) => other.process === w.process);
    return { ...w, name: `${w.process ?? "starting"}${siblings.length > 1 ? `, worker ${siblings.indexOf(w) + 1}` : ""}` };
  });
}

/** @param {Job} job @param {Server[]} nodes */
export function showCluster(job, nodes) {
  const { leader } = job.status;
  const leaderRow = ["Job's leader", leader ? element("bdi", {}, leader) : "none", job.state === "running" || job.live || !leader ? "" : "left"];
  fillTable("cluster", [leaderRow, ...nodes.map((node) => [
    node.leads ? "NATS leader" : "NATS", element("bdi", {}, node.name || "one server"),
    element("span", { class: `state ${node.up ? "up" : "down"}` }, node.up ? "up" : "down"),
  ])], "");
}
