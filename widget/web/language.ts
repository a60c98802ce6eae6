/** The language tag that an element has or inherits, through any shadow roots. Empty for none. */
export function tagOf(element: Element): string {
  const outer = (element.getRootNode() as ShadowRoot).host;
  return element.closest("[lang]")?.getAttribute("lang")!.trim() ?? (outer ? tagOf(outer) : "");
}
