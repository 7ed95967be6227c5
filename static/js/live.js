// Keeps a page current. The new HTML is morphed into the old, which leaves the focus and typed text alone.
import { msg } from "./language.js";
import { pause, trouble } from "./messages.js";
import { UNREACHABLE, request } from "./requests.js";

const page = document.getElementById("page");
const sleep = (ms) => new Promise((wake) => setTimeout(wake, ms));

/** A page may set these: `url` to redraw from, `ready` to wait for first, and `version`, which when changed makes a redraw out of date. */
export const hooks = { url: () => location.href, ready: () => null, version: () => 0 };

// What a page redraws for, by its `data-follow`.
const COUNTERS = { stage: ["stage"], revision: ["stage", "revision"], cue: ["stage", "revision", "cue"] };
const drawnAt = () => Number(page.querySelector("[data-drawn-at]")?.dataset.drawnAt); // the stage, if the page says it
// All that a reveal changes on a page with a question, which is therefore spared its redraw.
const revealNote = () => document.getElementById("revealed");
const reflected = new WeakMap(); // the HTML that a mirror shows

let nextReflection;
let running = null;
let again = false;
let lastFailure = 0;
let nextLook;
let lookAfter;

/** Redraw. Calls that arrive meanwhile are served by one more. */
export function refresh() {
  again = true;
  return (running ??= (async () => {
    while (again) {
      again = false;
      await redraw();
    }
    running = null;
  })());
}

export async function show(html, swap) {
  const target = document.getElementById("live") ?? page;
  await htmx.swap({ text: html, target, swap, sourceElement: target });
  document.dispatchEvent(new CustomEvent("redrawn"));
  keepWorking();
}

async function redraw() {
  await hooks.ready();
  const version = hooks.version();
  const body = await get("page", hooks.url());
  if (body !== null && version === hooks.version()) await show(body, "innerMorph");
  else again = true;
}

/** The body; or null after a failure, which has been shown and waited out. */
async function get(source, url, signal) {
  const { ok, status, redirected, refused, body, problem } = await request(url, { signal });
  if (!status && signal?.aborted) return null;
  // The link was revoked, or what this page showed is gone or has moved: the whole page will say so.
  if (redirected || (refused && status < 500)) {
    location.reload();
    await new Promise(() => {});
  }
  if (ok) {
    trouble(source);
    for (const slot of document.querySelectorAll("p.error")) if (slot.textContent.includes(UNREACHABLE)) slot.textContent = "";
    return body;
  }
  // One lost request, as when a server restarts, is not worth a word.
  const repeated = Date.now() - lastFailure < 10000;
  lastFailure = Date.now();
  await (repeated ? pause(source, msg("{problem} This page may be out of date.", { problem }), 2) : sleep(500));
  return null;
}

/** Look again for a calculation that is under way, and ever more calmly: a whole room may be waiting. */
function keepWorking() {
  clearTimeout(nextLook);
  const working = page.querySelector("[data-working]");
  lookAfter = working ? Math.min(1.5 * lookAfter || Number(working.dataset.working) || 600, 5000) : 0;
  if (lookAfter) nextLook = setTimeout(refresh, lookAfter);
}

/** The scene that came with the last redraw, if any. It serves once. */
function takeBroughtScene() {
  const brought = document.getElementById("brought-scene");
  brought?.remove();
  return brought;
}

/** On a phone with no question, show what the wall does. Nothing else on the page is touched. */
async function reflect(mirror) {
  clearTimeout(nextReflection);
  const brought = takeBroughtScene();
  const reply = brought ? { ok: true, body: brought.innerHTML } : await request(mirror.dataset.url);
  const html = reply.ok ? reply.body : null;
  // 202 says that a better drawing is on its way.
  if (html === null || reply.status === 202) nextReflection = setTimeout(() => mirror.isConnected && reflect(mirror), 1000);
  if (html === null || html === reflected.get(mirror)) return;
  reflected.set(mirror, html);
  if (html) await htmx.swap({ text: html, target: mirror.firstElementChild, swap: "innerMorph", sourceElement: mirror });
  else mirror.firstElementChild.replaceChildren();
}

/** Ask the server to say when the study changes; it also sets the pace. A hidden tab holds no connection: browsers allow only six. */
async function follow(start) {
  const own = COUNTERS[start.follow];
  let seen = Object.fromEntries(COUNTERS.cue.map((name) => [name, Number(start[name])]));
  let mirror = null;
  let stop;
  document.addEventListener("visibilitychange", () => stop?.abort());
  document.addEventListener("redrawn", () => {
    // The reply to an answer may have been drawn before a change that this page has already followed.
    const outdated = drawnAt() < seen.stage;
    if (outdated) seen.stage = drawnAt();
    if (outdated || mirror !== document.getElementById("mirror")) stop?.abort();
  });
  for (;;) {
    if (document.hidden) await new Promise((on) => document.addEventListener("visibilitychange", on, { once: true }));
    if (mirror !== document.getElementById("mirror")) {
      mirror = document.getElementById("mirror");
      seen.showing = Number(mirror?.dataset.showing);
      if (mirror && "due" in mirror.dataset) await reflect(mirror);
    }
    // A mirror follows other people's answers only while it shows something that they could change.
    const mirrored = !mirror ? [] : reflected.get(mirror) ? ["showing", "revision"] : ["showing"];
    // What a crowd shares is drawn once, and so may lack the latest answers.
    for (const part of page.querySelectorAll("[data-as-of]")) seen.revision = Math.min(seen.revision, part.dataset.asOf);
    stop = new AbortController();
    const timer = setTimeout(() => stop.abort(), 30000);
    const query = new URLSearchParams([...new Set([...own, ...mirrored])].map((name) => [name, seen[name]]));
    if (revealNote()) query.set("asking_stage", seen.stage);
    const body = await get("pulse", `${start.pulse}?${query}`, stop.signal);
    clearTimeout(timer);
    if (body === null) continue;
    const latest = JSON.parse(body);
    takeBroughtScene(); // it is older than this news
    // The reply to an answer may have brought the facilitator's change already.
    if (drawnAt() > seen.stage) seen.stage = drawnAt();
    const risen = (names) => names.some((name) => latest[name] > seen[name]);
    if (risen(own) && revealNote() && latest.asking_stage <= seen.stage) revealNote().hidden = !latest.revealed;
    else if (risen(own)) await refresh();
    if (risen(mirrored) && mirror.isConnected) await reflect(mirror);
    seen = { ...latest, stage: Math.max(latest.stage, seen.stage) };
  }
}

if (page.dataset.follow) follow(page.dataset);
keepWorking();
addEventListener("pageshow", (event) => event.persisted && location.reload());
