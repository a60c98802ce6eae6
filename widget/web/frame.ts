// Only a page in an iframe loads this. A frame can be far taller than the window that shows it.

const LEAST_HEIGHT = 420;

/** Puts a dialog or drawer over the part of the frame that can be seen. */
export async function placeInView(cover: HTMLElement) {
  const { top, height } = await visiblePart();
  const isCut = height > 0 && height < innerHeight - 1;
  const tall = Math.min(innerHeight, Math.max(height, LEAST_HEIGHT));
  const start = Math.min(top, innerHeight - tall);
  Object.assign(cover.style, { height: isCut ? `${tall}px` : "", marginTop: isCut ? `${start}px` : "" });
}

/** Only an observer can tell this to a frame from another origin. */
function visiblePart() {
  const probe = document.documentElement.appendChild(document.createElement("div"));
  Object.assign(probe.style, { position: "fixed", inset: "0", pointerEvents: "none" });
  return new Promise<DOMRectReadOnly>((resolve) => {
    const observer = new IntersectionObserver(([entry]) => {
      resolve(entry!.intersectionRect);
      observer.disconnect();
      probe.remove();
    });
    observer.observe(probe);
  });
}
