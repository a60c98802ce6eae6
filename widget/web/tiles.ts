// Deep zoom: lays a IIIF server's tiles over the picture. Fetched the first time that such a picture is zoomed.

/** Where the whole picture lies in its frame, in pixels. */
export interface Place {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** An `info.json`, of any version. */
interface Info {
  width: number;
  height: number;
  tiles?: { width: number; height?: number; scaleFactors: number[] }[];
  tile_width?: number;
  scale_factors?: number[];
}

interface Tile {
  image: HTMLImageElement;
  /** Its part of the picture, in the picture's own pixels. */
  region: Place;
}

/** So that a pinch asks for the tiles where it ends, and not for all on its way. */
const SETTLE_MS = 90;
/** For a server that scales, and names no tiles. */
const OWN_TILES = { width: 512, scaleFactors: [1, 2, 4, 8, 16, 32] };
/** More than a screen needs. It bounds what a wrong `info.json` can ask for. */
const MOST_TILES = 200;

/** Nothing, if the server has no tiles or they are not of the picture that shows. */
export async function tilesOver(picture: HTMLImageElement, service: string, fileName: string) {
  const response = await fetch(`${service}/info.json`, { signal: AbortSignal.timeout(30_000) });
  if (!response.ok) throw new Error(`${response.url} gave status ${response.status}`);
  const text = await response.text();
  const info: Info = JSON.parse(text);
  const ofVersion1 = info.tile_width && info.scale_factors ? { width: info.tile_width, scaleFactors: info.scale_factors } : undefined;
  const grid = info.tiles?.[0] ?? ofVersion1 ?? (text.includes("level0") ? undefined : OWN_TILES);
  const isSameShape = Math.abs(info.width / info.height / (picture.naturalWidth / picture.naturalHeight) - 1) < 0.03;
  if (!grid || !(grid.width > 0) || !grid.scaleFactors?.length || !isSameShape) return;
  return new Tiles(picture, info, { height: grid.width, ...grid }, { service, fileName, needsHeight: /image\\?\/3|ImageService3/.test(text) });
}

export class Tiles {
  private readonly layer = Object.assign(document.createElement("div"), { className: "tiles", ariaHidden: "true" });
  /** By address. */
  private readonly laid = new Map<string, Tile>();
  private timer?: number;

  constructor(
    private readonly picture: HTMLImageElement,
    readonly size: { width: number; height: number },
    private readonly grid: { width: number; height: number; scaleFactors: number[] },
    private readonly server: { service: string; fileName: string; needsHeight: boolean },
  ) {
    picture.after(this.layer);
  }

  show(place: Place) {
    for (const tile of this.laid.values()) this.position(tile, place);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.layer.isConnected && this.load(place), SETTLE_MS);
  }

  private load(place: Place) {
    const wanted = new Map(this.regionsInView(place));
    const dropOthers = () => {
      if (![...wanted.keys()].every((src) => this.laid.get(src)?.image.complete)) return;
      for (const [src, { image }] of this.laid) if (!wanted.has(src)) this.drop(src, image);
    };
    // One that has come covers the gap until its replacement has too.
    for (const [src, { image }] of this.laid) if (!wanted.has(src) && !image.complete) this.drop(src, image);
    for (const [src, region] of wanted) {
      const tile = this.laid.get(src) ?? { image: Object.assign(new Image(), { alt: "", draggable: false, src }), region };
      tile.image.onload = dropOthers;
      tile.image.onerror = () => ((tile.image.hidden = true), dropOthers());
      this.laid.set(src, tile);
      this.position(tile, place);
      this.layer.append(tile.image);
    }
    dropOthers();
  }

  private drop(src: string, image: HTMLImageElement) {
    image.onload = image.onerror = null;
    image.remove();
    this.laid.delete(src);
  }

  /** Each after its address. All lie inside the picture, since one server crashes on a region that does not. */
  private *regionsInView(place: Place): Generator<[string, Place]> {
    const { size, grid, layer } = this;
    const perPixel = size.width / place.width;
    const factors = grid.scaleFactors.filter((factor) => factor >= 1);
    const factor = Math.max(Math.min(...factors), ...factors.filter((own) => own <= perPixel / devicePixelRatio));
    const [across, down] = [grid.width * factor, grid.height * factor];
    if (place.width <= this.picture.clientWidth * 1.01 && place.height <= this.picture.clientHeight * 1.01) return;

    const start = (edge: number, step: number) => Math.floor(Math.max(0, -edge * perPixel) / step) * step;
    const right = Math.min(size.width, (layer.clientWidth - place.left) * perPixel);
    const bottom = Math.min(size.height, (layer.clientHeight - place.top) * perPixel);
    let count = 0;
    for (let top = start(place.top, down); top < bottom; top += down) {
      for (let left = start(place.left, across); left < right; left += across) {
        if (++count > MOST_TILES) return;
        const region = { left, top, width: Math.min(across, size.width - left), height: Math.min(down, size.height - top) };
        yield [this.addressOf(region, factor), region];
      }
    }
  }

  /** Spelled as a server of prepared files names them. */
  private addressOf({ left, top, width, height }: Place, factor: number) {
    const { service, fileName, needsHeight } = this.server;
    const size = `${Math.ceil(width / factor)},${needsHeight ? Math.ceil(height / factor) : ""}`;
    return `${service}/${left},${top},${width},${height}/${size}/0/${fileName}`;
  }

  /** On whole pixels, so that no seam shows. */
  private position({ image, region }: Tile, place: Place) {
    const x = (own: number) => Math.round(place.left + (own * place.width) / this.size.width);
    const y = (own: number) => Math.round(place.top + (own * place.height) / this.size.height);
    const [left, top] = [x(region.left), y(region.top)];
    const box = { left, top, width: x(region.left + region.width) - left, height: y(region.top + region.height) - top };
    for (const [name, pixels] of Object.entries(box)) image.style.setProperty(name, `${pixels}px`);
  }
}
