// Scrolls whatever the widget is in: the page or a panel, perhaps under a fixed header.

const MARGIN = 16;

const parentOf = (inner: Element) => inner.assignedSlot ?? inner.parentElement ?? (inner.getRootNode() as ShadowRoot).host;

function closest(from: Element | null, test: (style: CSSStyleDeclaration, element: Element) => boolean) {
  while (from && !test(getComputedStyle(from), from)) from = parentOf(from);
  return from;
}

export function scrollerOf(widget: Element) {
  const scrolls = ({ overflowY }: CSSStyleDeclaration, panel: Element) => /auto|scroll/.test(overflowY) && panel.scrollHeight > panel.clientHeight;
  const panel = closest(widget, scrolls);
  // The body's overflow mostly passes to the page, and it then cannot be scrolled itself.
  const isPage = !panel || (panel === document.body && getComputedStyle(document.documentElement).overflowY === "visible");
  return isPage ? document.scrollingElement! : panel;
}

export function reveal(target: Element, widget: Element) {
  target.scrollIntoView({ block: "nearest", behavior: "instant" });
  // A header may be in several bars.
  for (let bars = 0; bars < 3; bars++) {
    const { left, top, width } = target.getBoundingClientRect();
    const over = closest(document.elementFromPoint(left + width / 2, top + 1), ({ position }) => /fixed|sticky/.test(position));
    const bottom = over && !over.contains(widget) ? over.getBoundingClientRect().bottom : 0;
    if (bottom <= top || bottom > innerHeight / 2) return;
    scrollerOf(widget).scrollBy({ top: top - bottom - MARGIN, behavior: "instant" });
  }
}
