/// <reference path="../../../kind/src/report/stage.js" />
/* global Stage, importScripts */
"use strict";

// A worker that holds a game's connection and paints its frames. play_session.rs is the other end.
// On the page's own thread, Chromium would hold back a frame after each key press.
importScripts("stage.js");

(() => {
  const RETRY_MILLISECONDS = 1500;
  const SAFE_WAIT_MILLISECONDS = 4;

  /**
   * Tells the server to tick sooner or later, so that each frame comes shortly before a 60 Hz display
   * wants it. Frames that came just as it did would be shown twice or never.
   */
  class Pacer {
    /** @param {(milliseconds: number) => void} nudge */
    constructor(nudge) {
      this.nudge = nudge;
      /** @type {number[]} How long each of the latest frames waited for the display. */
      this.waits = [];
      this.isSixtyHertz = false;
      this.timeDisplay();
    }

    async timeDisplay() {
      /** @type {number[]} */
      const times = [];
      while (times.length < 16) times.push(await new Promise(requestAnimationFrame));
      const periods = times.slice(1).map((time, before) => time - times[before]);
      this.isSixtyHertz = Math.abs(periods.sort((a, b) => a - b)[4] - 1000 / 60) < 1;
    }

    frameHasCome() {
      const cameAt = performance.now();
      requestAnimationFrame(() => {
        if (!this.isSixtyHertz || this.waits.push(performance.now() - cameAt) < 4) return;
        const shortest = Math.min(...this.waits.splice(0));
        if (shortest < SAFE_WAIT_MILLISECONDS) this.nudge(-2);
        if (shortest > SAFE_WAIT_MILLISECONDS + 2) this.nudge(1);
      });
    }
  }

  /** @type {{canvas: HTMLCanvasElement, url: string, setup: string, isCalm: boolean}} */
  let game;
  /** @type {WebSocket | undefined} */
  let socket;
  /** @type {Stage | undefined} */
  let stage;
  let [width, told] = [0, ""];
  const pacer = new Pacer((milliseconds) => send({ later_ms: milliseconds }));

  /** @param {object} input */
  function send(input) {
    if (socket?.readyState === WebSocket.OPEN) socket.send(JSON.stringify(input));
  }

  /** @param {object} status What the page shows around the picture. */
  function tell(status) {
    const text = JSON.stringify(status);
    if (text !== told) postMessage({ status });
    told = text;
  }

  function connect() {
    if (socket) return;
    let stop = { stopped: "Disconnected. The game starts again when Ludoforge is back.", retry: true };
    socket = new WebSocket(game.url);
    socket.addEventListener("open", () => socket?.send(game.setup));
    socket.addEventListener("message", ({ data }) => {
      const news = JSON.parse(data);
      if (news.frame) {
        const { scene, glide, ...status } = news.frame;
        if (glide === 0) pacer.frameHasCome();
        stage?.show(scene, game.isCalm ? 0 : glide);
        tell(status);
      } else if (news.scenery) {
        stage = new Stage(game.canvas, news.scenery);
        stage.fit(width);
        postMessage({ view: news.scenery.view });
      } else if (news.stopped) {
        stop = news;
        socket?.close();
      } else {
        postMessage(news);
      }
    });
    socket.addEventListener("close", () => {
      socket = undefined;
      tell({ message: stop.stopped, facts: [], mode: null });
      if (stop.retry) setTimeout(connect, RETRY_MILLISECONDS);
    });
  }

  addEventListener("message", ({ data }) => {
    game = data.game ?? game;
    if (data.width !== undefined) {
      width = data.width;
      stage?.fit(width);
    }
    if (data.game || (data.stroke?.down && data.stroke.key !== "away")) connect();
    if (data.stroke) send(data.stroke);
  });
})();
