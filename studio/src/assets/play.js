/// <reference path="../../../kind/src/report/stage.js" />
/// <reference path="page.js" />
/// <reference path="touch.js" />
/* global Stage, TouchPad, update */
"use strict";

// Passes a game's keys to screen.js, and shows the text around its picture.
(() => {
  /** @typedef {string | number} Key A name, or the number of a slot. */

  /** A key that is held down repeats no faster than this. */
  const REPEAT_MILLISECONDS = 110;
  /** @type {Record<string, Key>} By their places on the keyboard, so that WASD works on any layout. */
  const BY_PLACE = {
    ArrowLeft: "left", KeyA: "left", ArrowRight: "right", KeyD: "right",
    ArrowUp: "up", KeyW: "up", ArrowDown: "down", KeyS: "down", Space: "fire",
  };
  /** @type {Record<string, Key>} */
  const BY_LETTER = { ".": "wait", r: "retry", n: "next", p: "pause", e: "take", x: "leave", q: "swap", z: "undo" };

  /** @param {KeyboardEvent} event */
  function keyOf({ code, key }) {
    const slot = /^Digit[1-9]$/.test(code) ? Number(code.slice(-1)) - 1 : undefined;
    return BY_PLACE[code] ?? BY_LETTER[key.toLowerCase()] ?? slot;
  }

  class Game {
    /**
     * @param {HTMLElement} root
     * @param {HTMLCanvasElement} canvas
     */
    constructor(root, canvas) {
      this.root = root;
      this.canvas = canvas;
      this.pressedAt = 0;
      this.screen = new Worker("/assets/screen.js");
      const game = {
        canvas: /** @type {any} */ (canvas).transferControlToOffscreen(),
        url: location.origin.replace("http", "ws") + root.dataset.session,
        setup: root.dataset.setup,
        isCalm: matchMedia("(prefers-reduced-motion: reduce)").matches,
      };
      this.screen.postMessage({ game }, [game.canvas]);
      this.screen.addEventListener("message", ({ data: { view, status, element } }) => {
        if (view) canvas.style.aspectRatio = view.join(" / ");
        if (status) this.show(status);
        if (element) update(element);
      });
      this.screen.addEventListener("error", () => this.write(".message", "The game did not load. Reload the page."));
      Stage.watchWidth(canvas, (width) => this.screen.postMessage({ width }));
      canvas.addEventListener("keydown", (event) => this.stroke(event, true));
      canvas.addEventListener("keyup", (event) => this.stroke(event, false));
      canvas.addEventListener("blur", () => this.send("away", true));
      this.pad = new TouchPad(root, (key, down) => {
        if (down) canvas.focus({ preventScroll: true });
        this.send(key, down);
      });
    }

    /**
     * @param {KeyboardEvent} event
     * @param {boolean} down
     */
    stroke(event, down) {
      const key = keyOf(event);
      if (key === undefined || (down && (event.ctrlKey || event.metaKey || event.altKey))) return;
      event.preventDefault();
      const mayRepeat = event.code in BY_PLACE && event.timeStamp - this.pressedAt >= REPEAT_MILLISECONDS;
      if (event.repeat && !mayRepeat) return;
      if (down) this.pressedAt = event.timeStamp;
      this.send(key, down);
    }

    /** @param {Key} key */
    tap(key) {
      this.canvas.focus({ preventScroll: true });
      this.send(key, true);
      this.send(key, false);
    }

    /**
     * @param {Key} key
     * @param {boolean} down
     */
    send(key, down) {
      this.screen.postMessage({ stroke: { key, down } });
    }

    /** @param {{facts: string[][], message: string, mode: Key | null}} status */
    show({ facts, message, mode }) {
      this.write(".message", message);
      const list = this.root.querySelector("dl");
      facts.forEach(([name, value], index) => {
        if (list && list.children.length <= index) {
          list.appendChild(document.createElement("div")).append(document.createElement("dt"), document.createElement("dd"));
        }
        this.write(`dl > :nth-child(${index + 1}) dt`, name);
        this.write(`dl > :nth-child(${index + 1}) dd`, value);
      });
      for (const button of this.root.querySelectorAll(`[data-key='"play"'], [data-key='"watch"']`)) {
        const isPressed = String(button.getAttribute("data-key") === JSON.stringify(mode));
        if (button.getAttribute("aria-pressed") !== isPressed) button.setAttribute("aria-pressed", isPressed);
      }
    }

    /**
     * Text that has not changed is left alone, which saves the browser a layout.
     * @param {string} selector
     * @param {string} text
     */
    write(selector, text) {
      const element = this.root.querySelector(selector);
      if (element && element.textContent !== text) element.textContent = text;
    }
  }

  /** @type {Game | undefined} A page has one at most. */
  let game;

  function follow() {
    const root = document.querySelector("[data-session]");
    if (root === game?.root) return;
    game?.screen.terminate();
    game?.pad.releaseAll();
    const canvas = root?.querySelector("canvas");
    game = root instanceof HTMLElement && canvas ? new Game(root, canvas) : undefined;
  }

  document.addEventListener("click", ({ target }) => {
    const key = target instanceof Element && target.closest("[data-key]")?.getAttribute("data-key");
    if (key) game?.tap(JSON.parse(key));
  });
  document.addEventListener("updated", follow);
  // A page that is kept for the back button must not keep its seat.
  addEventListener("pagehide", () => game?.screen.terminate());
  addEventListener("pageshow", ({ persisted }) => persisted && game && location.reload());
  follow();
})();
