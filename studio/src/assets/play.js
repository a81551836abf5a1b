/// <reference path="../../../kind/src/report/stage.js" />
/// <reference path="page.js" />
/* global Stage, update */
"use strict";

// Sends a game its keys and shows its frames. session.rs is the other end, and knows the rules.
(() => {
  /** @typedef {string | number} Key A name, or the number of a slot. */
  /** @typedef {{scene: Scene, glide: number, facts: string[][], message: string, mode: Key | null}} Frame */

  const RETRY_MILLISECONDS = 1500;
  /** A key that is held down repeats no faster than this. */
  const REPEAT_MILLISECONDS = 110;
  /** @type {Record<string, Key>} By their places on the keyboard, so that WASD works on any layout. */
  const BY_PLACE = {
    ArrowLeft: "left", KeyA: "left", ArrowRight: "right", KeyD: "right",
    ArrowUp: "up", KeyW: "up", ArrowDown: "down", KeyS: "down", Space: "fire",
  };
  /** @type {Record<string, Key>} */
  const BY_LETTER = { ".": "wait", r: "retry", n: "next", p: "pause", e: "take", x: "leave", q: "swap" };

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
      /** @type {WebSocket | undefined} */
      this.socket = undefined;
      /** @type {Stage | undefined} */
      this.stage = undefined;
      this.pressedAt = 0;
      canvas.addEventListener("keydown", (event) => this.stroke(event, true));
      canvas.addEventListener("keyup", (event) => this.stroke(event, false));
      canvas.addEventListener("blur", () => this.send("away", true));
      this.connect();
    }

    connect() {
      if (this.socket || !this.root.isConnected) return;
      const socket = new WebSocket(location.origin.replace("http", "ws") + this.root.dataset.session);
      let stop = { stopped: "Disconnected. The game starts again when Ludoforge is back.", retry: true };
      this.socket = socket;
      socket.addEventListener("open", () => socket.send(this.root.dataset.setup ?? ""));
      socket.addEventListener("message", ({ data }) => {
        const news = JSON.parse(data);
        if (news.scenery) {
          this.stage?.close();
          this.stage = new Stage(this.canvas, news.scenery);
        }
        if (news.frame) this.show(news.frame);
        if (news.element) update(news.element);
        if (news.stopped) {
          stop = news;
          socket.close();
        }
      });
      socket.addEventListener("close", () => {
        this.socket = undefined;
        this.write(".message", stop.stopped);
        if (stop.retry) setTimeout(() => this.connect(), RETRY_MILLISECONDS);
      });
    }

    close() {
      this.socket?.close();
      this.stage?.close();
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
      if (down) {
        this.pressedAt = event.timeStamp;
        this.connect();
      }
      this.send(key, down);
    }

    /** @param {Key} key */
    tap(key) {
      this.connect();
      this.canvas.focus({ preventScroll: true });
      this.send(key, true);
      this.send(key, false);
    }

    /**
     * @param {Key} key
     * @param {boolean} down
     */
    send(key, down) {
      if (this.socket?.readyState === WebSocket.OPEN) this.socket.send(JSON.stringify({ key, down }));
    }

    /** @param {Frame} frame */
    show({ scene, glide, facts, message, mode }) {
      this.stage?.show(scene, glide);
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
    game?.close();
    const canvas = root?.querySelector("canvas");
    game = root instanceof HTMLElement && canvas ? new Game(root, canvas) : undefined;
  }

  document.addEventListener("click", ({ target }) => {
    const key = target instanceof Element && target.closest("[data-key]")?.getAttribute("data-key");
    if (key) game?.tap(JSON.parse(key));
  });
  document.addEventListener("updated", follow);
  follow();
})();
