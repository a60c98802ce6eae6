// The second half of a double tap lands on whatever the first half brought there, which nobody chose.

const LONGEST_GAP_MS = 400;
const FURTHEST_PX = 32;

interface Tap {
  at: number;
  x: number;
  y: number;
  control: EventTarget;
}

/** Drops a second tap that falls on something else than the first, if the first was inside `widget`. */
export function ignoreEchoes(widget: Element, signal: AbortSignal) {
  let last: Tap | undefined;
  let isTouch = false;
  const onClick = (click: MouseEvent) => {
    const path = click.composedPath();
    const control = path.find((step) => step instanceof Element && step.matches("a, button, label, summary, [role=option]")) ?? path[0]!;
    const tap = { at: click.timeStamp, x: click.clientX, y: click.clientY, control };
    // A mouse counts its clicks. Safari counts no taps.
    const isSecond = last && (click.detail > 1 || (isTouch && click.detail > 0 && isSoonAfter(tap, last)));
    if (isSecond && control !== last!.control) {
      click.preventDefault();
      click.stopPropagation();
    } else {
      last = path.includes(widget) ? tap : undefined;
    }
  };
  addEventListener("pointerdown", ({ pointerType }) => (isTouch = pointerType !== "mouse"), { capture: true, signal });
  addEventListener("click", onClick, { capture: true, signal });
}

function isSoonAfter(tap: Tap, last: Tap) {
  return tap.at - last.at < LONGEST_GAP_MS && Math.hypot(tap.x - last.x, tap.y - last.y) < FURTHEST_PX;
}
