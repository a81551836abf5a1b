"use strict";
/* exported update */

// Keeps a page current and sends its forms, through any outage. page.rs lists the attributes.

/**
 * Makes an element like another. What stays the same keeps its focus, its selection and its game.
 * @param {Element} old
 * @param {Element} fresh
 */
function morph(old, fresh) {
  for (const name of new Set([...old.getAttributeNames(), ...fresh.getAttributeNames()])) {
    const value = fresh.getAttribute(name);
    if (name === "open" || value === old.getAttribute(name)) continue;
    if (value === null) old.removeAttribute(name);
    else old.setAttribute(name, value);
  }
  /** @param {Node} node */
  const identity = (node) =>
    node instanceof Element ? [node.tagName, node.id, node.getAttribute("data-setup")].join() : "text";
  /** @type {ChildNode | null} */
  let place = old.firstChild;
  for (const wanted of [...fresh.childNodes]) {
    const hasId = wanted instanceof Element && wanted.id !== "";
    /** @type {ChildNode | null} */
    let match = place;
    while (match && identity(match) !== identity(wanted)) match = hasId ? match.nextSibling : null;
    if (!match) {
      old.insertBefore(wanted, place);
      continue;
    }
    while (place && place !== match) place = removed(place);
    place = match.nextSibling;
    if (match instanceof Element && wanted instanceof Element) {
      if (!match.hasAttribute("data-setup")) morph(match, wanted);
    } else if (match.nodeValue !== wanted.nodeValue) {
      match.nodeValue = wanted.nodeValue;
    }
  }
  while (place) place = removed(place);
}

/**
 * @param {ChildNode} node
 * @returns {ChildNode | null} What came after it.
 */
function removed(node) {
  const next = node.nextSibling;
  node.remove();
  return next;
}

/**
 * Updates an element of this page from some HTML, and says whether that had it.
 * @param {string} html
 * @param {string} [id] By default, that of the HTML's first element.
 */
function update(html, id) {
  const source = new DOMParser().parseFromString(html, "text/html");
  const fresh = id ? source.getElementById(id) : source.body.firstElementChild;
  const old = fresh && document.getElementById(fresh.id);
  if (!old) return false;
  morph(old, fresh);
  document.dispatchEvent(new Event("updated"));
  return true;
}

(() => {
  const RETRY_MILLISECONDS = 1000;
  const PING_MILLISECONDS = 2000;
  /** A connection that has died in silence is given up after this long. */
  const PING_PATIENCE = 5000;

  /** @param {number} milliseconds */
  const sleep = (milliseconds) => new Promise((wake) => setTimeout(wake, milliseconds));
  /** @param {boolean} isOffline */
  const showOffline = (isOffline) => document.getElementById("offline")?.toggleAttribute("hidden", !isOffline);
  let requests = new AbortController();

  /**
   * Asks until there is an answer. Every request of the studio's is safe to repeat.
   * @param {string} url
   * @param {RequestInit} [options]
   * @returns {Promise<{response: Response, html: string}>}
   */
  async function ask(url, options) {
    for (;;) {
      try {
        const response = await fetch(url, { ...options, signal: requests.signal });
        const html = await response.text();
        // A proxy answers for a studio that is down.
        if (![502, 504].includes(response.status)) {
          showOffline(false);
          if (response.status !== 401) return { response, html };
          location.reload();
        }
      } catch {
        // The next line says so.
      }
      showOffline(true);
      await sleep(RETRY_MILLISECONDS);
    }
  }

  /**
   * Puts the reason from a page of failure at the top of a region.
   * @param {Element} region
   * @param {string} html
   */
  function showFailure(region, html) {
    const notice = document.createElement("p");
    const page = new DOMParser().parseFromString(html, "text/html");
    notice.className = "notice failure";
    notice.setAttribute("role", "alert");
    notice.textContent = (page.querySelector(".notice") ?? page.body).textContent;
    region.querySelector(".failure")?.remove();
    region.prepend(notice);
  }

  /** @type {WeakSet<Element>} */
  const refreshing = new WeakSet();

  /** @param {HTMLElement} region */
  async function keepFresh(region) {
    refreshing.add(region);
    for (;;) {
      await sleep(Number(region.dataset.every) || 0);
      while (document.hidden) await sleep(RETRY_MILLISECONDS / 4);
      if (!region.isConnected || !region.dataset.refresh) break;
      const { response, html } = await ask(region.dataset.refresh);
      region.querySelector(".failure")?.remove();
      if (!response.ok) showFailure(region, html);
      else if (response.status !== 204) update(html, region.id);
      // Asking again will not bring back a job that was deleted.
      if ([403, 404].includes(response.status)) return;
    }
    refreshing.delete(region);
  }

  function refreshAll() {
    for (const region of document.querySelectorAll("[data-refresh]")) {
      if (region instanceof HTMLElement && !refreshing.has(region)) keepFresh(region);
    }
  }

  /** @param {string} url */
  async function keepInTouch(url) {
    for (;;) {
      await sleep(PING_MILLISECONDS);
      const giveUp = setInterval(() => {
        requests.abort();
        requests = new AbortController();
      }, PING_PATIENCE);
      await ask(url);
      clearInterval(giveUp);
    }
  }

  /**
   * @param {HTMLFormElement} form
   * @param {HTMLElement} region
   * @param {HTMLElement | null} button
   */
  async function send(form, region, button) {
    const body = new URLSearchParams();
    new FormData(form).forEach((value, name) => typeof value === "string" && body.append(name, value));
    if (button instanceof HTMLButtonElement && button.name) body.append(button.name, button.value);
    const { reveal } = form.dataset;
    form.setAttribute("aria-busy", "true");
    const { response, html } = await ask(form.action, { method: "POST", body });
    form.removeAttribute("aria-busy");
    if (!response.ok) return showFailure(region, html);
    if (!update(html, region.id)) return location.assign(response.url);
    // The answer has what was typed, or what should replace it.
    if (form.isConnected) form.reset();
    const [alert, first] = [region.querySelector("[role=alert]"), region.querySelector("[autofocus]")];
    if (alert) return alert.scrollIntoView({ block: "nearest" });
    if (first instanceof HTMLElement) first.focus({ preventScroll: true });
    if (reveal !== undefined) region.scrollIntoView();
  }

  document.addEventListener("submit", (event) => {
    const [form, button] = [event.target, event.submitter];
    const region = form instanceof HTMLFormElement && document.getElementById(form.dataset.update ?? "");
    if (!region) return;
    event.preventDefault();
    const question = button?.dataset.confirm;
    if (!form.hasAttribute("aria-busy") && (!question || confirm(question))) send(form, region, button);
  });

  /**
   * Whichever usual encoding an editor saved a file in.
   * @param {Uint8Array} bytes
   */
  function encodingOf(bytes) {
    const [first, second] = bytes;
    if (first === 0xff || second === 0) return "utf-16le";
    if (first === 0xfe || first === 0) return "utf-16be";
    try {
      new TextDecoder("utf-8", { fatal: true }).decode(bytes);
      return "utf-8";
    } catch {
      return "windows-1252";
    }
  }

  /**
   * Nothing marks a code page, so the guess is owned up to.
   * @param {HTMLInputElement} chooser
   * @param {string} name
   */
  function warnOfCodePage(chooser, name) {
    const notice = document.createElement("p");
    notice.className = "notice code-page";
    notice.setAttribute("role", "alert");
    notice.textContent = `${name} is not UTF-8, so it was read as Windows-1252. If its letters look wrong, save it as UTF-8.`;
    chooser.form?.prepend(notice);
  }

  document.addEventListener("change", async ({ target }) => {
    if (!(target instanceof HTMLInputElement) || !target.files?.length) return;
    const field = document.getElementById(target.dataset.fill ?? "");
    const file = target.files[0];
    const bytes = new Uint8Array(await file.arrayBuffer());
    const encoding = encodingOf(bytes);
    const text = new TextDecoder(encoding).decode(bytes);

    target.form?.querySelector(".code-page")?.remove();
    if (encoding === "windows-1252") warnOfCodePage(target, file.name);
    if (field instanceof HTMLTextAreaElement) field.value = text;
    if (field instanceof HTMLInputElement) field.value = text.replace(/\s+/g, " ");
  });

  document.addEventListener("click", ({ target }) => {
    if (!(target instanceof HTMLElement)) return;
    const field = document.getElementById(target.dataset.copy ?? "");
    if (!(field instanceof HTMLInputElement)) return;
    field.select();
    // Plain HTTP has a clipboard on loopback only.
    const copied = navigator.clipboard?.writeText(field.value) ?? Promise.reject();
    copied.then(() => target.replaceChildren("Copied"), () => target.replaceChildren("Now press Ctrl-C"));
  });

  document.addEventListener("keydown", (event) => {
    const isTyping = event.target instanceof Element && event.target.matches("input, textarea, select");
    if (isTyping || event.repeat || event.ctrlKey || event.metaKey || event.altKey || !/^\d$/.test(event.key)) return;
    const button = document.querySelector(`[aria-keyshortcuts="${event.key}"]`);
    if (button instanceof HTMLElement) button.click();
  });

  document.addEventListener("updated", refreshAll);
  refreshAll();
  if (document.body.dataset.ping) keepInTouch(document.body.dataset.ping);
})();
