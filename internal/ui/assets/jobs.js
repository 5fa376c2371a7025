// @ts-check
// The list of jobs, and the chosen job's heading.
import { byId, element, faint, patch, setNotice, setText } from "./dom.js";
import { counted, duration, estimate, grouped, percent } from "./words.js";
/** @import {Job, State, Summary} from "./shapes.js" */

/** @param {Summary} job */
const stateOf = (job) => (job.wrong ? "check failed" : job.live ? "live" : job.state);

/** @param {Summary} job */
const toneOf = (job) => (job.wrong ? "failed" : job.live ? "running" : job.state);

/** The whole job's share if that is known, and otherwise its round. @param {Summary} job */
const howFar = (job) => (job.share === null ? `Round ${grouped(job.round + 1)}` : percent(job.share));

/** @param {Summary} job */
const timeLeft = (job) => (job.left ? `about ${estimate(job.left)} left` : "");

/** @param {unknown[]} phrases */
const joined = (...phrases) => phrases.filter(Boolean).join(" · ");

/** @param {State} state */
export function showJobs(state) {
  patch(byId("jobs"), state.jobs.map((job) => element("li", {},
    element("a", { href: `#${job.id}`, "aria-current": String(job.id === state.job?.id) },
      element("span", { class: "row" }, element("strong", { class: "clip" }, job.id), element("span", { class: `state ${toneOf(job)}` }, stateOf(job))),
      faint(job.graph),
      element("progress", { class: toneOf(job), ...(job.share === null ? {} : { value: String(job.share) }), "aria-hidden": "true" }),
      faint(job.live ? "open to changes" : job.state === "running" ? joined(howFar(job), timeLeft(job)) : `after ${duration(job.elapsed)}`)))));
  setText("unlisted", state.unlisted ? `and ${counted(state.unlisted, "older job", "older jobs")}` : "");
}

/** @param {Job} job */
export function showHeading(job) {
  const { status } = job;
  document.title = joined(job.state === "running" ? howFar(job) : stateOf(job), job.app, "Sanguine");
  setText("title", job.graph ? `${job.app} on ${job.graph}` : job.app);
  setText("state", stateOf(job));
  byId("state").className = `state ${toneOf(job)}`;
  setText("about", joined(
    counted(job.vertices, "vertex", "vertices"), counted(job.edges, "edge", "edges"), `${job.mode} mode`,
    `store ${job.store}${status.on_quorums ? ", now on quorums" : ""}`, job.wan && `WAN ${job.wan}`,
    status.step && (job.state === "done" ? counted(status.step, "step", "steps") : `step ${grouped(status.step)} (${status.step_name})`),
  ));
  setNotice("params", joined(...Object.entries(job.params ?? {}).map(([name, value]) => `${name}=${value || '""'}`)));
  showProgress(job);
  setNotice("notice", noticeOf(job));
}

/** @param {Job} job */
function showProgress(job) {
  setText("share", howFar(job));
  setText("round", roundOf(job));
  setText("time", timeOf(job));
  const bar = byId("progress");
  if (job.share === null) bar.removeAttribute("value");
  else bar.setAttribute("value", String(job.share));
  bar.className = toneOf(job);
}

/** @param {Job} job */
function timeOf(job) {
  if (job.live) return job.state === "running" ? timeLeft(job) : "every change has settled";
  return job.state === "running" ? joined(`${duration(job.elapsed)} so far`, timeLeft(job)) : `ended after ${duration(job.elapsed)}`;
}

/** @param {Job} job */
function roundOf({ state, share, status }) {
  if (state === "done") return `in ${counted(status.round, "round", "rounds")}${status.changes ? " since the last change" : ""}`;
  const pending = `${counted(status.pending, "vertex", "vertices")} to go`;
  if (share !== null) return `in round ${grouped(status.round + 1)}${status.rounds ? ` of ${grouped(status.rounds)}` : ""}, with ${pending}`;
  const { convergence } = status;
  return joined(
    convergence && `residual ${convergence.residual.toExponential(1)}, tolerance ${convergence.tolerance.toExponential()}`,
    status.active ? `${grouped(status.pending)} of ${counted(status.active, "active vertex", "active vertices")} to go` : pending,
  );
}

/** @param {Job} job */
function noticeOf({ wrong, status }) {
  if (wrong) return `The job is done, but ${status.check_failure}`;
  if (status.failure) return `The job stopped: ${status.failure}`;
  if (status.waiting) return `Waiting for ${status.waiting}`;
  return joined(...(status.violated_predicates ?? []).map((p) => `The predicate “${p.name}”: ${counted(p.violations, "violation", "violations")}`));
}
