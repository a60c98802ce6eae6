/** Returns what adds `css` to a shadow root, once. A strict CSP allows this, and no <style>. */
export function adopter(css: string) {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(css);
  return (root: ShadowRoot) => {
    if (!root.adoptedStyleSheets.includes(sheet)) root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
  };
}
