// @ts-check
// Asks for the state again and again, and hands it to each part of the page.
import { getJSON } from "./api.js";
import { showCharts, showRounds } from "./charts.js";
import { showConflicts } from "./conflicts.js";
import { byId, setNotice, setText } from "./dom.js";
import { redraw, showDrawing } from "./drawing.js";
import { showHeading, showJobs } from "./jobs.js";
import { showCluster, showTables } from "./tables.js";
import { offerThemes } from "./theme.js";
/** @import {State} from "./shapes.js" */

const apiVersion = 2;
const pause = { running: 500, idle: 1000 };

let timer = 0, asked = 0, heard = "";

/** A hidden page asks nothing, and so costs its job nothing. */
async function refresh() {
  clearTimeout(timer);
  if (document.hidden && heard) return;
  const turn = ++asked;
  /** @type {State | undefined} */
  const state = await getJSON(`state?job=${encodeURIComponent(location.hash.slice(1))}`).catch(() => undefined);
  if (turn !== asked) return;
  timer = setTimeout(refresh, state?.job?.state === "running" || state?.job?.live ? pause.running : pause.idle);
  if (!state) {
    showConnection("disconnected", `The connection to Sanguine is lost.${heard && ` This is how things stood at ${heard}.`} Trying again.`);
  } else if (state.version !== apiVersion) {
    location.reload();
  } else {
    heard = new Date().toLocaleTimeString();
    showConnection(state.problem ? "not ready" : "live", state.problem ? `Sanguine cannot read the list of jobs: ${state.problem}.` : "");
    show(state);
  }
}

/** @param {string} word @param {string} trouble */
function showConnection(word, trouble) {
  setText("connection", word);
  byId("connection").className = `state ${trouble ? "down" : "up"}`;
  document.body.classList.toggle("offline", Boolean(trouble));
  setNotice("lost", trouble);
}

/** @param {State} state */
function show(state) {
  showJobs(state);
  byId("job").hidden = !state.job;
  byId("no-job").hidden = Boolean(state.job);
  if (!state.job) return;
  for (const part of [showHeading, showCharts, showRounds, showDrawing, showConflicts, showTables]) part(state.job);
  showCluster(state.job, state.nodes ?? []);
}

offerThemes(redraw);
byId("skip").addEventListener("click", () => byId("main").focus());
addEventListener("hashchange", refresh);
document.addEventListener("visibilitychange", refresh);
refresh();
