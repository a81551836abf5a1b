/// <reference path="../../../../kind/src/report/stage.js" />
/* global Stage */
"use strict";

// Plays the recorded replays, and opens a game when its mark on the map is chosen.
(() => {
  const STEP_MILLISECONDS = 260;
  const STEPS_HELD_AT_END = 6;
  const NOWHERE = 0xff;

  const games = document.getElementById("games");
  const viewer = document.getElementById("viewer");
  if (!games || !(viewer instanceof HTMLDialogElement)) return;
  const scenery = JSON.parse(games.dataset.scenery ?? "");
  const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;

  /**
   * @param {string} text
   * @param {number[]} shapes The shape of each piece, in the order of the frame's cells.
   */
  function parseFrame(text, shapes) {
    const [cells, score] = text.split(":");
    const sprites = (cells.match(/../g) ?? []).flatMap((pair, id) => {
      const cell = parseInt(pair, 16);
      return cell === NOWHERE ? [] : [{ id, shape: shapes[id], at: [cell % 16, cell >> 4] }];
    });
    return { sprites, faint: [], score };
  }

  /**
   * The shared scenery, with one game's own walls as its top layer.
   * @param {string} rows For each row, in hexadecimal, a bit for each free cell.
   */
  function withWalls(rows) {
    const cells = rows.split(" ").flatMap((row, y, all) =>
      all.map((_, x) => ((parseInt(row, 16) >> x) & 1 ? "" : `M${x} ${y}h1v1h-1z`)),
    );
    const [floor, walls] = scenery.layers;
    return { ...scenery, layers: [floor, { ...walls, outline: cells.join("") }] };
  }

  /** @param {Element} figure */
  function animate(figure) {
    const [canvas, button, status] = [
      figure.querySelector("canvas"),
      figure.querySelector("button"),
      figure.querySelector("span"),
    ];
    if (!canvas || !button || !status || !(figure instanceof HTMLElement)) return;
    const counts = [...(figure.dataset.counts ?? "").split(" ").map(Number), 1];
    const shapes = counts.flatMap((count, shape) => Array(count).fill(shape));
    const frames = (figure.dataset.frames ?? "").split(" ").map((text) => parseFrame(text, shapes));
    const stage = new Stage(canvas, withWalls(figure.dataset.free ?? ""));
    const last = frames.length - 1;
    let [clock, playing, visible] = [0, !calm, false];

    const draw = () => {
      const step = Math.min(clock, last);
      const ending = step === last ? `: ${figure.dataset.ending}` : "";
      stage.show(frames[step], step > 0 && !calm ? STEP_MILLISECONDS : 0);
      status.textContent = `Step ${step}, score ${frames[step].score}${ending}`;
      button.textContent = playing ? "Pause" : "Play";
    };
    const timer = setInterval(() => {
      if (!figure.isConnected) {
        clearInterval(timer);
      } else if (playing && visible) {
        clock = (clock + 1) % (last + STEPS_HELD_AT_END);
        draw();
      }
    }, STEP_MILLISECONDS);
    button.addEventListener("click", () => {
      playing = !playing;
      draw();
    });
    new IntersectionObserver((seen) => (visible = seen[seen.length - 1].isIntersecting)).observe(figure);
    Stage.watchWidth(canvas, (width) => stage.fit(width));
    draw();
  }

  games.querySelectorAll(".replay").forEach(animate);

  const holder = viewer.querySelector("div");
  document.querySelector(".map")?.addEventListener("click", ({ target }) => {
    const card = target instanceof HTMLButtonElement && document.getElementById(`game-${target.value}`);
    if (!holder || !(card instanceof HTMLTemplateElement)) return;
    holder.replaceChildren(card.content.cloneNode(true));
    holder.querySelectorAll(".replay").forEach(animate);
    viewer.showModal();
  });
  viewer.addEventListener("click", ({ target }) => target === viewer && viewer.close());
  viewer.addEventListener("close", () => viewer.open || holder?.replaceChildren());
})();
