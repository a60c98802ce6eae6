// Sends each choice as it is made, and shows the plan that the command then has.

/** @typedef {{ edit?: object, save?: boolean }} Change */

const FIND_DELAY = 300;

const plan = /** @type {HTMLElement} */ (document.getElementById("plan"));
const status = /** @type {HTMLElement} */ (document.getElementById("status"));
const preview = /** @type {HTMLIFrameElement} */ (document.querySelector("iframe"));

/** Changes go one at a time and in order, so a save has every choice before it. */
let queue = Promise.resolve();
let unanswered = 0;
let findTimer = 0;

const counts = () => /** @type {HTMLElement} */ (document.getElementById("counts"));
const openDetails = () => [.../** @type {NodeListOf<HTMLDetailsElement>} */ (plan.querySelectorAll("details[open]"))];
/** @param {Element} details */
const findBox = (details) => /** @type {HTMLInputElement | null} */ (details.querySelector("[type=search]"));

/** @param {Change} change */
function send(change = {}) {
  unanswered += 1;
  plan.setAttribute("aria-busy", "true");
  status.textContent = change.save ? "Saving and building…" : "Working…";
  queue = queue.then(() => ask(change)).then(answered, failed);
}

/** @param {Change} change */
async function ask(change) {
  const columns = openDetails().filter((details) => details.dataset.column);
  const open = columns.map((details) => ({ column: Number(details.dataset.column), find: findBox(details)?.value ?? "" }));
  const response = await fetch("/_review", { method: "POST", body: JSON.stringify({ ...change, open }) });
  if (!response.ok) throw new Error(await response.text());
  return response.text();
}

/** @param {string} html */
function answered(html) {
  unanswered -= 1;
  // An earlier answer would undo what the controls have since been set to, unless it has to say that one was refused.
  if (unanswered > 0 && !html.includes('id="refusal"')) return;
  const { revision } = counts().dataset;
  replacePlan(html);
  plan.setAttribute("aria-busy", String(unanswered > 0));
  const refusal = document.getElementById("refusal");
  refusal?.focus();
  status.textContent = (refusal ?? counts()).innerText;
  if (counts().dataset.revision !== revision) refreshPreview();
}

let isPreviewLoading = preview.contentDocument?.readyState !== "complete" || preview.contentDocument.URL === "about:blank";
let isPreviewBehind = false;

/** A browser may drop a reload that is asked for during another, so it waits its turn. */
function refreshPreview() {
  isPreviewBehind = isPreviewLoading;
  if (isPreviewLoading) return;
  isPreviewLoading = true;
  preview.contentWindow?.location.reload();
}

preview.addEventListener("load", () => {
  isPreviewLoading = false;
  if (isPreviewBehind) refreshPreview();
});

/** @param {Error} error */
function failed(error) {
  unanswered -= 1;
  plan.inert = true;
  const cause = error instanceof TypeError ? "Vitrine is no longer running. Start it again with --serve" : error.message;
  status.textContent = `That was not changed or saved. ${cause}. Then reload this page.`;
  status.className = "refusal";
  status.scrollIntoView({ block: "nearest" });
}

/**
 * Keeps the owner's place: what is open, what has the focus, and where that is on the screen.
 * @param {string} html
 */
function replacePlan(html) {
  const focused = plan.contains(document.activeElement) ? /** @type {HTMLElement} */ (document.activeElement) : null;
  const top = focused?.getBoundingClientRect().top ?? 0;
  const wereOpen = openDetails().map(({ id }) => id);
  plan.innerHTML = html;
  for (const id of wereOpen) document.getElementById(id)?.setAttribute("open", "");
  if (!focused) return;

  const successor = document.getElementById(focused.id);
  if (successor && focused instanceof HTMLInputElement && focused.type === "search") {
    // The owner may have typed on.
    successor.replaceWith(focused);
  }
  // A doubt's buttons go with the doubt.
  (document.getElementById(focused.id) ?? document.getElementById("doubts"))?.focus({ preventScroll: true });
  if (successor && document.activeElement) scrollBy(0, document.activeElement.getBoundingClientRect().top - top);
}

plan.addEventListener("change", ({ target }) => {
  if (!(target instanceof HTMLElement) || !target.dataset.edit) return;
  const edit = JSON.parse(target.dataset.edit);
  if (target instanceof HTMLSelectElement) edit[target.name] = JSON.parse(target.value);
  if (target instanceof HTMLInputElement) edit.on = target.checked;
  send({ edit });
});

plan.addEventListener("input", ({ target }) => {
  if (!(target instanceof HTMLInputElement) || target.type !== "search") return;
  clearTimeout(findTimer);
  findTimer = window.setTimeout(send, FIND_DELAY);
});

plan.addEventListener("click", ({ target }) => {
  if (!(target instanceof HTMLElement)) return;
  if (target.id === "save-plan") send({ save: true });
  if (target instanceof HTMLButtonElement && target.dataset.edit) send({ edit: JSON.parse(target.dataset.edit) });
  if (target.dataset.show) document.getElementById(`values-${target.dataset.show}`)?.setAttribute("open", "");
});

/** @param {Event} event */
function fetchValues({ target }) {
  const isUnfilled = target instanceof HTMLDetailsElement && target.open && target.dataset.column && !target.querySelector("ul");
  if (isUnfilled) send();
}
// This event does not bubble.
plan.addEventListener("toggle", fetchValues, { capture: true });
