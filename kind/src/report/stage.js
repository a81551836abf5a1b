"use strict";
/* exported Stage */

// Paints a game's scenes on a canvas, for report.html and the studio. kind/src/scene.rs has the types.

/** @typedef {{colour: string, outline: string}} Shape */
/** @typedef {{size: number[], view: number[], layers: Shape[], shapes: Shape[]}} Scenery */
/** @typedef {{shape: number, at: number[], id?: number, facing?: number[], colour?: string}} Sprite */
/** @typedef {{sprites: Sprite[], faint: number[]}} Scene */

/** @type {WeakMap<HTMLCanvasElement, CanvasRenderingContext2D | null>} */
const PENS = new WeakMap();

class Stage {
  /**
   * @param {HTMLCanvasElement} canvas Or, in a worker, an OffscreenCanvas.
   * @param {Scenery} scenery
   */
  constructor(canvas, scenery) {
    /** @param {Shape} shape */
    const prepare = ({ colour, outline }) => ({ colour, path: new Path2D(outline) });
    this.canvas = canvas;
    // Once for each canvas, however many stages use it: in a worker, Firefox throws at a second request.
    if (!PENS.has(canvas)) PENS.set(canvas, canvas.getContext("2d", { alpha: false }));
    this.pen = PENS.get(canvas);
    this.scenery = scenery;
    this.layers = scenery.layers.map(prepare);
    this.shapes = scenery.shapes.map(prepare);
    /** @type {Scene} */
    this.scene = { sprites: [], faint: [] };
    /** @type {Map<number | undefined, number[]>} Where the sprites with ids were a scene ago. */
    this.before = new Map();
    this.width = 0;
    this.shownAt = 0;
    this.glide = 0;
    this.isWaiting = false;
  }

  /**
   * Gives a canvas's width in the screen's pixels, now and at each change.
   * @param {HTMLCanvasElement} canvas
   * @param {(width: number) => void} listener
   */
  static watchWidth(canvas, listener) {
    new ResizeObserver(() => listener(canvas.clientWidth * devicePixelRatio)).observe(canvas);
  }

  /** @param {number} width In pixels. */
  fit(width) {
    this.width = width;
    this.request();
  }

  /**
   * @param {Scene} scene
   * @param {number} glide The milliseconds that a step to a neighbouring cell takes.
   */
  show(scene, glide) {
    this.before = new Map(this.scene.sprites.map(({ id, at }) => [id, at]));
    this.scene = scene;
    this.shownAt = performance.now();
    this.glide = glide;
    this.request();
  }

  request() {
    if (this.isWaiting) return;
    this.isWaiting = true;
    requestAnimationFrame(() => {
      this.isWaiting = false;
      // A frame ahead, since that is when it reaches the screen.
      const share = Math.min(1, (performance.now() - this.shownAt + 16) / this.glide);
      this.paint(share);
      if (share < 1) this.request();
    });
  }

  /**
   * Where a sprite is, part of the way through a step. A teleport is not glided through.
   * @param {Sprite} sprite
   * @param {number} share
   */
  place({ id, at }, share) {
    const from = (id !== undefined && this.before.get(id)) || at;
    const isStep = Math.abs(at[0] - from[0]) + Math.abs(at[1] - from[1]) <= 2;
    return isStep ? at.map((to, axis) => from[axis] + (to - from[axis]) * share) : at;
  }

  /** @param {number} share */
  paint(share) {
    const { canvas, pen, scene, scenery } = this;
    // Whole pixels to a cell, so that no seam shows between tiles.
    const cell = Math.max(1, Math.round(this.width / scenery.view[0]));
    const [width, height] = scenery.view.map((cells) => Math.round(cells * cell));
    if (!pen || this.width === 0 || scene.sprites.length === 0) return;
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });

    const followed = this.place(scene.sprites[scene.sprites.length - 1], share);
    const [left, top] = scenery.view.map((seen, axis) => {
      const spare = scenery.size[axis] - seen;
      const corner = spare < 0 ? spare / 2 : Math.max(0, Math.min(spare, followed[axis] + 0.5 - seen / 2));
      return Math.round(-corner * cell);
    });
    pen.resetTransform();
    pen.fillStyle = "#0d1321";
    pen.fillRect(0, 0, width, height);
    pen.setTransform(cell, 0, 0, cell, left, top);
    this.layers.forEach(({ colour, path }, index) => {
      pen.globalAlpha = scene.faint.includes(index) ? 0.2 : 1;
      pen.fillStyle = colour;
      pen.fill(path, "evenodd");
    });
    pen.globalAlpha = 1;
    for (const sprite of scene.sprites) {
      const [x, y] = this.place(sprite, share);
      const [across, down] = sprite.facing ?? [0, -1];
      pen.setTransform(cell, 0, 0, cell, left + (x + 0.5) * cell, top + (y + 0.5) * cell);
      pen.transform(-down, across, -across, -down, 0, 0);
      pen.translate(-0.5, -0.5);
      pen.fillStyle = sprite.colour ?? this.shapes[sprite.shape].colour;
      pen.fill(this.shapes[sprite.shape].path, "evenodd");
    }
  }
}
