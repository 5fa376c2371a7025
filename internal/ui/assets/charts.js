// @ts-check
// Commits, aborts and violations over time. Each has its own scale, since they differ by orders of magnitude.
import { byId, element, faint, patch } from "./dom.js";
import { brief, counted, duration, grouped, rough } from "./words.js";
/** @import {Changes, Job, Sample} from "./shapes.js" */
/** @typedef {"committed" | "aborted" | "violations" | "changes"} Series */

/** @param {Job} job */
export function showCharts(job) {
  const s = job.status, tried = s.updates_committed + s.updates_aborted;
  const aborted = `${tried ? Number((100 * s.updates_aborted / tried).toPrecision(2)) : 0}% of updates`;
  const unknown = s.unknown_spans ? [`${counted(s.unknown_spans, "span", "spans")} unknown`] : [];
  const own = (s.violated_predicates ?? []).reduce((sum, predicate) => sum + predicate.violations, 0);
  const apart = own + s.broken_locks === s.violations ? [counted(s.broken_locks, "broken lock", "broken locks"), `${grouped(own)} of predicates`] : [];
  const recoveries = s.recoveries ? [counted(s.recoveries, "recovery", "recoveries")] : [];
  showChart(job, "committed", "Commits", s.updates_committed, `in ${counted(s.tasks, "task", "tasks")}`);
  showChart(job, "aborted", "Aborts", s.updates_aborted, `${aborted} · ${counted(s.lock_conflicts, "lost lock", "lost locks")}`);
  showChart(job, "violations", "Violations", s.violations, [...apart, ...recoveries, ...unknown].join(" · "));
  byId("changes").hidden = !s.changes;
  if (s.changes) showChart(job, "changes", "Changes", s.changes.taken, delayOf(s.changes));
}

/** @param {Changes} changes */
const delayOf = ({ queued, delay_seconds, waiting_seconds }) => [
  `${grouped(queued)} queued`, delay_seconds && `the latest settled in ${brief(delay_seconds)}`, waiting_seconds && `the oldest has waited ${brief(waiting_seconds)}`,
].filter(Boolean).join(" · ");

/** Each rate is taken over a few samples, since tasks commit in bursts. @param {Sample[]} history @param {Series} series */
function ratesOf(history, series) {
  const reach = Math.ceil(history.length / 16);
  return history.length < 2 ? [] : history.map(({ at }, i) => {
    const start = Math.max(0, Math.min(i - reach, history.length - 1 - 2 * reach));
    const from = history[start], to = history[Math.min(history.length - 1, start + 2 * reach)];
    return { at, rate: to.at > from.at ? Math.max(0, to[series] - from[series]) / (to.at - from.at) : 0 };
  });
}

/** @param {Job} job @param {Series} series @param {string} title @param {number} total @param {string} note */
function showChart(job, series, title, total, note) {
  const rates = ratesOf(job.history, series), first = rates[0], last = rates.at(-1);
  const peak = Math.max(0, ...rates.map(({ rate }) => rate));
  const parts = [
    element("div", { class: "row" }, element("h2", {}, title), element("span", { class: "total" }, grouped(total))),
    element("div", { class: "row" }, faint(note), faint(last && (job.state === "running" || job.live) ? `${rough(last.rate)}/s now` : "")),
  ];
  if (last && last.at > first.at) {
    const line = rates.map(({ at, rate }) => `${(100 * (at - first.at) / (last.at - first.at)).toFixed(2)},${(100 - 96 * rate / (peak || 1)).toFixed(2)}`).join("L");
    parts.push(
      element("svg", { viewBox: "0 0 100 100", preserveAspectRatio: "none", role: "img", "aria-label": `${title} a second, over time` },
        element("path", { class: "area", d: `M0,100L${line}L100,100Z` }), element("path", { class: "line", d: `M${line}` })),
      element("div", { class: "row axis" }, faint(first.at ? duration(first.at) : "0"), faint(peak ? `peak ${rough(peak)}/s` : ""), faint(duration(last.at))));
  } else {
    parts.push(element("p", { class: "empty" }, job.state === "running" ? "Waiting for the first counts." : "No chart: this process did not see the job run."));
  }
  patch(byId(series), parts);
}

/** A bar for each of the latest rounds. @param {Job} job */
export function showRounds({ status, state }) {
  const times = status.round_seconds ?? [], slowest = Math.max(0, ...times);
  const first = status.round - times.length + 1;
  const parts = [element("div", { class: "row" }, element("h2", {}, "Time of each round"), faint(times.length ? `last ${brief(times[times.length - 1])}` : ""))];
  if (times.length) {
    const bars = times.map((seconds, i) => element("i", {
      title: `round ${grouped(first + i)}: ${brief(seconds)}`, "data-height": `${(100 * seconds / (slowest || 1)).toFixed(1)}%`,
    }));
    parts.push(
      element("div", { class: "bars", role: "img", "aria-label": `The latest rounds took ${times.slice(-5).map(brief).join(", ")}` }, ...bars),
      element("div", { class: "row axis" }, faint(`round ${grouped(first)}`), faint(`slowest ${brief(slowest)}`), faint(times.length > 1 ? grouped(status.round) : "")));
  } else {
    parts.push(element("p", { class: "empty" }, state === "running" ? "No round has ended yet." : "No leader timed its rounds."));
  }
  patch(byId("rounds"), parts);
  // The page's policy allows no style attribute, so the heights are set here.
  for (const bar of byId("rounds").querySelectorAll("i")) bar.style.height = bar.dataset.height ?? "";
}
