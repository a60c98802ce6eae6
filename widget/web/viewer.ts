// Zoom, pan, turning and full screen for the open picture. Fetched the first time one is opened.
import { adopter } from "./adopt";
import css from "./styles/viewer.css";
import type { Tiles } from "./tiles";

const MOST_ZOOM = 8;
const ZOOM_STEP = 1.6;
const PAN_STEP = 60;
/** With tiles, how many of the screen's pixels one of the picture's may fill. */
const MOST_ENLARGED = 2;
/** A IIIF server's address for a whole picture: its service, and the name that its files have. */
const IIIF = /^(.+)\/(?:full|0,0,\d+,\d+)\/[^/]+\/0\/((?:default|native|color)\.jpg)$/;
const PAN_KEYS: Record<string, [number, number]> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

const addStyles = adopter(css);

interface Point {
  x: number;
  y: number;
}

/** `image` stands in a frame, and that on a stage. */
export function enhance(image: HTMLImageElement, root: ShadowRoot, say: (key: string) => string) {
  const frame = image.parentElement;
  const stage = frame?.parentElement;
  if (!frame || !stage || stage.querySelector(".tools")) return;
  addStyles(root);

  const zoom = new Zoom(frame, image);
  Object.assign(frame, { tabIndex: 0, role: "group", ariaLabel: say("viewer") });
  image.draggable = false;
  followPointers(frame, zoom);
  followKeys(stage, zoom);

  const tools = stage.appendChild(document.createElement("div"));
  tools.className = "tools";
  const addTool = (part: string, key: string, action: () => void) => {
    const button = Object.assign(document.createElement("button"), { type: "button", title: say(key), ariaLabel: say(key) });
    button.onclick = action;
    button.part.add(part);
    tools.append(button);
  };
  addTool("zoom-out", "zoomOut", () => zoom.by(1 / ZOOM_STEP));
  addTool("zoom-in", "zoomIn", () => zoom.by(ZOOM_STEP));
  addTool("turn", "turn", () => zoom.turn());
  if (document.fullscreenEnabled) {
    addTool("full-screen", "fullScreen", () => (root.fullscreenElement ? document.exitFullscreen() : stage.requestFullscreen()));
    stage.onfullscreenchange = () => zoom.by(0);
  }
  image.addEventListener("error", () => tools.remove());
}

/** The picture's scale, and its offset in pixels from the middle of the frame. The frame turns with it. */
class Zoom {
  scale = 1;
  private offset: Point = { x: 0, y: 0 };
  private quarterTurns = 0;
  private widestAsked = 0;
  private hasSoughtTiles = false;
  private tiles?: Tiles;

  constructor(
    private readonly frame: HTMLElement,
    private readonly image: HTMLImageElement,
  ) {}

  /** Scales by `factor`, keeping the point `about` (in the viewport) where it is. */
  by(factor: number, about?: Point) {
    const deepest = (MOST_ENLARGED * (this.tiles?.size.width ?? 0)) / (this.image.naturalWidth * this.fit) || 0;
    const scale = Math.min(Math.max(MOST_ZOOM, deepest), Math.max(1, this.scale * factor));
    if (scale > 1 && !this.hasSoughtTiles) this.seekTiles();
    const { x, y } = about ? this.fromMiddle(about) : { x: 0, y: 0 };
    const change = scale / this.scale - 1;
    this.scale = scale;
    this.shift((this.offset.x - x) * change, (this.offset.y - y) * change);
  }

  centreOn(point: Point) {
    const { x, y } = this.fromMiddle(point);
    this.shift(-x, -y);
  }

  /** A quarter, clockwise. */
  turn() {
    this.quarterTurns = (this.quarterTurns + 1) % 4;
    this.frame.style.rotate = `${90 * this.quarterTurns}deg`;
    this.frame.classList.toggle("on-its-side", this.quarterTurns % 2 === 1);
    this.shift(0, 0);
  }

  /** By pixels of the screen. */
  pan(right: number, down: number) {
    const { x, y } = this.inFrame({ x: right, y: down });
    this.shift(x, y);
  }

  private shift(right: number, down: number) {
    const { image, frame, scale, fit } = this;
    const clamp = (offset: number, natural: number, visible: number) => {
      const room = Math.max(0, Math.round(natural * fit * scale - visible) / 2) || 0;
      return Math.min(room, Math.max(-room, offset));
    };
    const x = clamp(this.offset.x + right, image.naturalWidth, frame.clientWidth);
    const y = clamp(this.offset.y + down, image.naturalHeight, frame.clientHeight);
    this.offset = { x, y };
    image.style.transform = `translate(${x}px, ${y}px) scale(${scale})`;
    frame.classList.toggle("zoomed", scale > 1);

    const [wide, high] = [image.naturalWidth * fit * scale, image.naturalHeight * fit * scale];
    const middle = { x: image.offsetLeft + image.clientWidth / 2 + x, y: image.offsetTop + image.clientHeight / 2 + y };
    this.tiles?.show({ left: middle.x - wide / 2, top: middle.y - high / 2, width: wide, height: high });
    // The browser then fetches a larger size, if there is one.
    const width = Math.ceil(frame.clientWidth * scale);
    if (width > this.widestAsked) image.sizes = `${(this.widestAsked = width)}px`;
  }

  /** The unzoomed picture's size, against its file's. */
  private get fit() {
    const { image } = this;
    return Math.min(image.clientWidth / image.naturalWidth, image.clientHeight / image.naturalHeight) || 1;
  }

  private async seekTiles() {
    this.hasSoughtTiles = true;
    const [, service, fileName] = IIIF.exec(this.image.src) ?? [];
    if (!service) return;
    try {
      const [{ tilesOver }] = await Promise.all([import("./tiles"), this.image.decode().catch(() => undefined)]);
      this.tiles = await tilesOver(this.image, service, fileName!);
      this.shift(0, 0);
    } catch (cause) {
      console.warn(`Vitrine cannot zoom deeper. ${service} must send CORS headers, and be allowed in connect-src.`, cause);
    }
  }

  private fromMiddle({ x, y }: Point) {
    const box = this.frame.getBoundingClientRect();
    return this.inFrame({ x: x - box.left - box.width / 2, y: y - box.top - box.height / 2 });
  }

  /** A distance on the screen, along the frame's own sides. */
  private inFrame({ x, y }: Point) {
    for (let turn = 0; turn < this.quarterTurns; turn++) [x, y] = [y, -x];
    return { x, y };
  }
}

function followPointers(frame: HTMLElement, zoom: Zoom) {
  const pointers = new Map<number, Point>();
  const pointOf = (event: MouseEvent) => ({ x: event.clientX, y: event.clientY });
  let travelled = 0;

  frame.onpointerdown = (event) => {
    frame.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, pointOf(event));
    travelled = 0;
  };
  frame.onpointerup = frame.onpointercancel = (event) => pointers.delete(event.pointerId);
  frame.onpointermove = (event) => {
    const [before, now] = [pointers.get(event.pointerId), pointOf(event)];
    if (!before) return;
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    pointers.set(event.pointerId, now);
    travelled += distance(before, now);
    if (other) zoom.by(distance(now, other) / distance(before, other) || 1, other);
    else zoom.pan(now.x - before.x, now.y - before.y);
  };
  // A tap moves the picture too, for those who cannot drag.
  frame.onclick = (event) => {
    if (travelled > 5) return;
    if (zoom.scale > 1) zoom.centreOn(pointOf(event));
    else zoom.by(ZOOM_STEP ** 2, pointOf(event));
  };
  const onWheel = (event: WheelEvent) => {
    // With nothing left to zoom out of, the wheel scrolls the page.
    if (zoom.scale === 1 && event.deltaY >= 0 && !event.ctrlKey) return;
    event.preventDefault();
    zoom.by(Math.exp(-event.deltaY / (event.deltaMode ? 12 : event.ctrlKey ? 100 : 400)), pointOf(event));
  };
  frame.addEventListener("wheel", onWheel, { passive: false });
}

function followKeys(stage: HTMLElement, zoom: Zoom) {
  stage.onkeydown = (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const direction = PAN_KEYS[event.key];
    if (event.key === "+" || event.key === "=") zoom.by(ZOOM_STEP);
    else if (event.key === "-") zoom.by(1 / ZOOM_STEP);
    else if (event.key === "0") zoom.by(0);
    else if (event.key === "r") zoom.turn();
    else if (direction && zoom.scale > 1) zoom.pan(direction[0] * PAN_STEP, direction[1] * PAN_STEP);
    else return;
    event.preventDefault();
  };
}

function distance(a: Point, b: Point) {
  return Math.hypot(a.x - b.x, a.y - b.y);
}
