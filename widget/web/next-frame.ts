/** Leptos draws in microtasks, so a task comes after it. */
export const whenDrawn = () => new Promise((resolve) => setTimeout(resolve));

/** By then whatever was changed has been painted. */
export const nextFrame = () => new Promise((resolve) => requestAnimationFrame(resolve)).then(whenDrawn);
