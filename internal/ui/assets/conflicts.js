// @ts-check
// The recent aborts and violations, and the timeline of the one that is chosen.
import { getNodes } from "./api.js";
import { byId, element, faint, patch } from "./dom.js";
import { markVertices } from "./drawing.js";
/** @import {Conflict, Job} from "./shapes.js" */

let jobID = "", chosen = "";
/** @type {Map<string, Conflict[]>} what each list shows */
const listed = new Map([["recent-aborts", []], ["recent-violations", []]]);

/** @param {Job} job */
export function showConflicts(job) {
  const changed = job.id !== jobID;
  if (changed) [jobID, chosen] = [job.id, ""];
  /** @type {[string, Conflict[], number][]} */
  const lists = [["recent-aborts", job.aborts ?? [], job.status.updates_aborted], ["recent-violations", job.violations ?? [], job.status.violations]];
  for (const [id, conflicts, total] of lists) {
    // A list holds still while it is in use, or no row could be chosen.
    const inUse = byId(id).matches(":hover") || byId(id).querySelector(":focus-visible");
    if (changed || !inUse || !listed.get(id)?.length) listed.set(id, conflicts);
    if (listed.get(id)?.length) fillList(id);
    else patch(byId(id), [element("li", { class: "empty" }, total ? "None is recent." : "None.")]);
  }
  if (!chosen) say(job.aborts || job.violations ? "Choose an abort or a violation to see its tasks on a timeline." : "A timeline of two tasks appears here when they conflict.");
}

/** @param {string} text */
const say = (text) => patch(byId("timeline"), [element("p", { class: "empty" }, text)]);

/** @param {string} id */
function fillList(id) {
  patch(byId(id), (listed.get(id) ?? []).map(({ key, vertices, cause }) => element("li", {},
    element("button", { type: "button", "data-key": key, "aria-pressed": String(key === chosen) },
      element("span", { class: "clip" }, ...vertices.flatMap((name, i) => [i ? " — " : "", element("bdi", {}, name)])), faint(cause)))));
}

/** @param {Conflict} conflict */
async function choose({ key, vertices }) {
  chosen = key;
  for (const [id, conflicts] of listed) if (conflicts.length) fillList(id);
  markVertices(vertices);
  const nodes = await getNodes(`jobs/${jobID}/conflicts/${key}`).catch(() => undefined);
  if (key !== chosen) return;
  if (nodes) byId("timeline").replaceChildren(...nodes);
  else say("The timeline could not be fetched.");
  byId("timeline").scrollIntoView({ block: "nearest" });
}

for (const id of listed.keys()) {
  byId(id).addEventListener("click", ({ target }) => {
    const key = target instanceof Element && target.closest("button")?.dataset.key;
    const conflict = listed.get(id)?.find((c) => c.key === key);
    if (conflict) choose(conflict);
  });
  byId(id).addEventListener("keydown", (event) => {
    const row = document.activeElement?.closest("li");
    const next = event.key === "ArrowDown" ? row?.nextElementSibling : event.key === "ArrowUp" ? row?.previousElementSibling : undefined;
    if (next !== undefined) event.preventDefault();
    next?.querySelector("button")?.focus();
  });
}
