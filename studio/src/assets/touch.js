"use strict";
/* exported TouchPad */

// Turns fingers on the buttons of touch_pad.rs into key strokes. Each finger holds what is under it,
// and may slide from one button to the next.

/** A held key repeats after the first of these, and then at the second, as a keyboard's does. */
const TOUCH_REPEAT_MILLISECONDS = [350, 140];
/** The keys that repeat, and that one finger can hold together. */
const HELD_KEYS = ["left", "right", "up", "down", "fire"];
/** A thumb this near to such an action's button holds it too, so that it can fly and fire at once. */
const THUMB_PIXELS = 9;

class TouchPad {
  /**
   * @param {HTMLElement} root
   * @param {(key: string | number, down: boolean) => void} stroke
   */
  constructor(root, stroke) {
    this.root = root;
    this.stroke = stroke;
    /** @type {Map<number, HTMLElement[]>} The buttons under each finger. */
    this.fingers = new Map();
    /** @type {Map<HTMLElement, number>} The buttons that are down, each with the timer that repeats it. */
    this.held = new Map();

    /** @param {Event} event */
    const isOnPad = ({ target }) => target instanceof Element && target.closest(".pad") !== null;
    root.addEventListener("pointerdown", (event) => {
      if (!isOnPad(event)) return;
      root.setPointerCapture(event.pointerId);
      this.place(event, true);
    });
    root.addEventListener("pointermove", (event) => this.fingers.has(event.pointerId) && this.place(event, false));
    root.addEventListener("lostpointercapture", ({ pointerId, target }) => {
      if (target === root && this.fingers.delete(pointerId)) this.settle();
    });
    // Or the button would take the focus from the game, and a long press would open a menu.
    for (const name of ["touchstart", "mousedown", "contextmenu"]) {
      root.addEventListener(name, (event) => isOnPad(event) && event.preventDefault(), { passive: false });
    }
  }

  /** @param {HTMLElement} button */
  static keyOf(button) {
    return /** @type {string | number} */ (JSON.parse(button.dataset.touch ?? ""));
  }

  /** @param {HTMLElement} button */
  static isHeld(button) {
    return HELD_KEYS.includes(String(TouchPad.keyOf(button)));
  }

  /**
   * @param {PointerEvent} finger
   * @param {boolean} hasLanded A finger that only slides over a button such as "leave it" does not press it.
   */
  place({ pointerId, clientX, clientY }, hasLanded) {
    /** @param {HTMLElement} button */
    const isPressed = (button) => {
      const reach = TouchPad.isHeld(button) && button.closest(".actions") ? THUMB_PIXELS : 0;
      const { left, right, top, bottom } = button.getBoundingClientRect();
      const isUnder = clientX >= left - reach && clientX < right + reach && clientY >= top - reach && clientY < bottom + reach;
      return isUnder && (hasLanded || TouchPad.isHeld(button));
    };
    const buttons = /** @type {HTMLElement[]} */ ([...this.root.querySelectorAll("[data-touch]")]);
    this.fingers.set(pointerId, buttons.filter(isPressed));
    this.settle();
  }

  releaseAll() {
    this.fingers.clear();
    this.settle();
  }

  /** Sends a stroke for each button whose state has changed. */
  settle() {
    const wanted = new Set([...this.fingers.values()].flat());
    for (const [button, timer] of this.held) {
      if (wanted.has(button)) continue;
      clearTimeout(timer);
      this.held.delete(button);
      button.classList.remove("down");
      this.stroke(TouchPad.keyOf(button), false);
    }
    for (const button of wanted) {
      if (!this.held.has(button)) this.press(button, TOUCH_REPEAT_MILLISECONDS[0]);
    }
  }

  /**
   * @param {HTMLElement} button
   * @param {number} delay Until it repeats.
   */
  press(button, delay) {
    const repeat = () => this.press(button, TOUCH_REPEAT_MILLISECONDS[1]);
    this.held.set(button, TouchPad.isHeld(button) ? setTimeout(repeat, delay) : 0);
    button.classList.add("down");
    this.stroke(TouchPad.keyOf(button), true);
  }
}
