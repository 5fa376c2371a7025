// @ts-check
// The list of jobs, and the chosen job's heading and tables.
import { byId, element, faint, patch, setNotice, setText } from "./dom.js";
import { counted, duration, estimate, grouped, percent } from "./words.js";
/** @import {Job, State, Summary} from "./shapes.js" */

/** How long a node may be silent before the leader gives it up. */
const leaseSeconds = 2;

/** @param {State} state */
export function showJobs(state) {
  patch(byId("jobs"), state.jobs.map((job) => element("li", {},
    element("a", { href: `#${job.id}`, "aria-current": String(job.id === state.job?.id) },
      element("span", { class: "row" }, element("strong", { class: "clip" }, job.id), element("span", { class: `state ${job.state}` }, job.state)),
      faint(job.graph),
      element("progress", { class: job.state, value: String(job.share), "aria-hidden": "true" }),
      faint(job.state === "running" ? [percent(job.share), timeLeft(job)].filter(Boolean).join(" · ") : `after ${duration(job.elapsed)}`)))));
  setText("unlisted", state.unlisted ? `and ${counted(state.unlisted, "older job", "older jobs")}` : "");
}

/** @param {Summary} job */
const timeLeft = (job) => (job.left ? `about ${estimate(job.left)} left${job.of_round ? " in this round" : ""}` : "");

/** @param {Job} job */
export function showHeading(job) {
  const { status } = job;
  document.title = `${job.state === "running" ? percent(job.share) : job.state} · ${job.app} · Sanguine`;
  setText("title", job.graph ? `${job.app} on ${job.graph}` : job.app);
  setText("state", job.state);
  byId("state").className = `state ${job.state}`;
  setText("about", [
    counted(job.vertices, "vertex", "vertices"), counted(job.edges, "edge", "edges"), `${job.mode} mode`,
    `store ${job.store}${status.on_quorums ? ", now on quorums" : ""}`, job.wan && `WAN ${job.wan}`,
    status.step && (job.state === "done" ? counted(status.step, "step", "steps") : `step ${grouped(status.step)} (${status.step_name})`),
  ].filter(Boolean).join(" · "));
  setText("share", percent(job.share));
  const round = job.of_round ? `of round ${grouped(status.round + 1)}` : `in round ${grouped(status.round + 1)} of ${grouped(status.rounds)}`;
  setText("round", job.state === "done" ? `in ${counted(status.round, "round", "rounds")}` : `${round}, with ${counted(status.pending, "vertex", "vertices")} to go`);
  setText("time", job.state === "running" ? [`${duration(job.elapsed)} so far`, timeLeft(job)].filter(Boolean).join(" · ") : `ended after ${duration(job.elapsed)}`);
  byId("progress").setAttribute("value", String(job.share));
  byId("progress").className = job.state;
  setNotice("notice", status.failure ? `The job stopped: ${status.failure}` : status.waiting ? `Waiting for ${status.waiting}` : "");
}

/** @param {string} id @param {(Node | string)[][]} rows @param {string} otherwise */
function fillTable(id, rows, otherwise) {
  patch(byId(id), rows.length
    ? rows.map((cells) => element("tr", {}, ...cells.map((cell) => element("td", {}, cell))))
    : [element("tr", {}, element("td", { colspan: "4", class: "empty" }, otherwise))]);
}

/** @param {Job} job */
export function showTables(job) {
  const running = job.state === "running", replicas = job.status.replicas ?? [];
  const absent = running ? "None has been heard from." : "They left when the job ended.";
  fillTable("contended", (job.contended ?? []).map((c) => [
    element("bdi", {}, c.vertex), c.degree ? grouped(c.degree) : "", grouped(c.aborts), grouped(c.lost_locks),
  ]), job.status.updates_aborted + job.status.lock_conflicts ? "Run sanguine explain to rank them." : "No vertex has been in a conflict.");
  fillTable("workers", job.workers.map((w) => [
    element("span", { title: w.id }, element("bdi", {}, w.id.slice(-6)), w.waiting ? ` waits for ${w.waiting}` : ""), String(w.region), grouped(w.tasks),
  ]), absent);
  // A job can end before its replicas' first heartbeat comes.
  const silent = job.elapsed < leaseSeconds ? "unheard" : "down";
  fillTable("replicas", replicas.map((r) => [
    element("bdi", {}, String(r.id)), element("span", { class: `state ${r.up ? "up" : silent}` }, r.up ? "up" : silent),
    r.up ? grouped(r.lag) : "", r.up ? grouped(r.locks) : "",
  ]), absent);
  const when = running ? "" : ", when last heard";
  setText("workers-note", job.workers.length ? `${grouped(job.workers.length)} live${when}` : "");
  setText("replicas-note", replicas.length && silent === "down" ? `${replicas.filter((r) => r.up).length} of ${replicas.length} up${when}` : "");
}
