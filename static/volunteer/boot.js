// Says why, when the modules cannot start. It sets data-start on <html>, by which page.css shows
// one of the notices that the page came with.
//
// It is a plain script in old syntax, so that the browsers it has to turn away can run it.

// biome-ignore-all lint/complexity/useArrowFunction: old syntax
// biome-ignore-all lint/complexity/useOptionalChain: old syntax

(function () {
  var PATIENCE_MS = 20000;

  /** @param {"loading" | "browser" | "files"} state */
  function show(state) {
    document.documentElement.setAttribute("data-start", state);
  }

  // The youngest of the things that the modules use.
  var capable = window.AbortSignal && "throwIfAborted" in AbortSignal.prototype;
  var needsAudio = document.currentScript && document.currentScript.hasAttribute("data-audio");
  if (!capable || (needsAudio && !window.AudioContext)) {
    // The modules may well load, and would fail only after the volunteer had begun.
    document.documentElement.setAttribute("data-incapable", "");
    show("browser");
    return;
  }

  show("loading");
  var patience = setTimeout(show, PATIENCE_MS, "files");

  /** @param {Event} event */
  function explain(event) {
    var unloaded = event.target instanceof HTMLScriptElement;
    if (!unloaded && !(event instanceof ErrorEvent)) return;
    clearTimeout(patience);
    show(unloaded ? "files" : "browser");
  }
  addEventListener("error", explain, true);
})();
