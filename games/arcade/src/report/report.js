"use strict";

// Draws the recorded replays, and opens a game when its mark on the map is chosen.
(() => {
  const SIZE = 15;
  const STEP_MILLISECONDS = 260;
  const STEPS_HELD_AT_END = 6;
  const NOWHERE = 0xff;
  const COLOURS = ["red", "green", "blue"];
  /** @type {Record<string, string>} */
  const PAINT = { red: "#e4572e", green: "#1fa874", blue: "#3b8fe0" };

  const games = document.getElementById("games");
  const viewer = document.getElementById("viewer");
  if (!games || !(viewer instanceof HTMLDialogElement)) return;
  const walls = (games.dataset.walls ?? "").split(" ");
  const theme = getComputedStyle(document.documentElement);
  const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;

  /**
   * Draws a piece in the unit square at (x, y). Each has its own shape as well as its own colour.
   * @param {CanvasRenderingContext2D} pen
   * @param {string} piece
   * @param {number} x
   * @param {number} y
   */
  function drawPiece(pen, piece, x, y) {
    pen.beginPath();
    if (piece === "red") {
      pen.moveTo(x + 0.5, y + 0.1);
      pen.lineTo(x + 0.92, y + 0.86);
      pen.lineTo(x + 0.08, y + 0.86);
    } else if (piece === "green") {
      pen.rect(x + 0.18, y + 0.18, 0.64, 0.64);
    } else if (piece === "blue") {
      pen.arc(x + 0.5, y + 0.5, 0.35, 0, 2 * Math.PI);
    } else {
      for (let point = 0; point < 10; point++) {
        const [reach, angle] = [point % 2 ? 0.27 : 0.6, (point * Math.PI) / 5];
        pen.lineTo(x + 0.5 + reach * Math.sin(angle), y + 0.54 - reach * Math.cos(angle));
      }
    }
    pen.fillStyle = PAINT[piece] ?? theme.getPropertyValue("--ink");
    pen.fill();
  }

  /** @param {CanvasRenderingContext2D} pen */
  function drawBoard(pen) {
    pen.fillStyle = theme.getPropertyValue("--paper");
    pen.fillRect(0, 0, SIZE, SIZE);
    pen.fillStyle = theme.getPropertyValue("--line");
    walls.forEach((row, y) => [...row].forEach((cell, x) => cell === "#" && pen.fillRect(x, y, 1, 1)));
  }

  /**
   * Where a piece is, part of the way through a step. A teleport or a death is not slid through.
   * @param {number} from
   * @param {number} to
   * @param {number} share
   */
  function between(from, to, share) {
    const [x, y] = [from % 16, from >> 4];
    const [dx, dy] = [(to % 16) - x, (to >> 4) - y];
    const slide = to !== NOWHERE && Math.abs(dx) + Math.abs(dy) === 1 ? share : 0;
    return [x + dx * slide, y + dy * slide];
  }

  /** @param {string} text */
  function parseFrame(text) {
    const [cells, score] = text.split(":");
    return { cells: (cells.match(/../g) ?? []).map((pair) => parseInt(pair, 16)), score };
  }

  /** @param {Element} figure */
  function animate(figure) {
    const [pen, button, status] = [
      figure.querySelector("canvas")?.getContext("2d"),
      figure.querySelector("button"),
      figure.querySelector("span"),
    ];
    if (!pen || !button || !status || !(figure instanceof HTMLElement)) return;
    const frames = (figure.dataset.frames ?? "").split(" ").map(parseFrame);
    const counts = (figure.dataset.counts ?? "").split(" ").map(Number);
    const pieces = [...COLOURS.flatMap((colour, index) => Array(counts[index]).fill(colour)), "agent"];
    const last = frames.length - 1;
    let [clock, playing, visible, before] = [0, !calm, false, 0];

    const draw = () => {
      const step = Math.min(Math.floor(clock), last);
      const [now, next] = [frames[step], frames[Math.min(step + 1, last)]];
      drawBoard(pen);
      pieces.forEach((piece, index) => {
        const [x, y] = between(now.cells[index], next.cells[index], clock % 1);
        if (now.cells[index] !== NOWHERE) drawPiece(pen, piece, x, y);
      });
      const ending = step === last ? `: ${figure.dataset.ending}` : "";
      status.textContent = `Step ${step}, score ${now.score}${ending}`;
      button.textContent = playing ? "Pause" : "Play";
    };
    /** @param {number} time */
    const tick = (time) => {
      if (playing && visible) {
        clock = (clock + Math.min(time - before, 100) / STEP_MILLISECONDS) % (last + STEPS_HELD_AT_END);
        draw();
      }
      before = time;
      if (figure.isConnected) requestAnimationFrame(tick);
    };
    button.addEventListener("click", () => {
      playing = !playing;
      draw();
    });
    new IntersectionObserver((seen) => (visible = seen[seen.length - 1].isIntersecting)).observe(figure);
    pen.scale(pen.canvas.width / SIZE, pen.canvas.height / SIZE);
    draw();
    requestAnimationFrame(tick);
  }

  for (const canvas of games.querySelectorAll("canvas")) {
    const [piece, pen] = [canvas.dataset.piece, canvas.getContext("2d")];
    if (!piece || !pen) continue;
    pen.scale(canvas.width / 1.2, canvas.height / 1.2);
    drawPiece(pen, piece, 0.1, 0.1);
  }
  games.querySelectorAll(".replay").forEach(animate);

  const stage = viewer.querySelector("div");
  document.querySelector(".map")?.addEventListener("click", ({ target }) => {
    const card = target instanceof HTMLButtonElement && document.getElementById(`game-${target.value}`);
    if (!stage || !(card instanceof HTMLTemplateElement)) return;
    stage.replaceChildren(card.content.cloneNode(true));
    stage.querySelectorAll(".replay").forEach(animate);
    viewer.showModal();
  });
  viewer.addEventListener("click", ({ target }) => target === viewer && viewer.close());
  viewer.addEventListener("close", () => viewer.open || stage?.replaceChildren());
})();
