// The second half of a double click, or a held key, must not act on the screen after the one it
// was meant for: it would skip a rest, or give an answer before the sound has been heard.

const DOUBLE_PRESS = { withinMs: 500, withinPx: 6 };
const FIRST = { capture: true };

/** @param {Event} event */
function swallow(event) {
  event.preventDefault();
  event.stopPropagation();
}

/**
 * @param {PointerEvent} press
 * @param {PointerEvent} earlier
 */
function follows(press, earlier) {
  const distancePx = Math.hypot(press.clientX - earlier.clientX, press.clientY - earlier.clientY);
  const delayMs = press.timeStamp - earlier.timeStamp;
  return delayMs < DOUBLE_PRESS.withinMs && distancePx < DOUBLE_PRESS.withinPx;
}

/** @param {() => object} currentScreen Returns something that is different for each screen. */
export function ignoreRepeats(currentScreen) {
  /** @type {PointerEvent | null} */
  let lastPress = null;
  let clickedScreen = currentScreen();
  /** @type {Map<string, object>} The screen on which each key last went down. */
  const keyScreens = new Map();

  /**
   * Unlike a click, a pointerdown does not know that it is the second.
   * @param {PointerEvent} event
   */
  function onPress(event) {
    const screenChanged = clickedScreen !== currentScreen();
    if (screenChanged && lastPress && follows(event, lastPress)) event.stopPropagation();
    lastPress = event;
  }

  /** @param {MouseEvent} event */
  function onClick(event) {
    if (event.detail > 1 && clickedScreen !== currentScreen()) swallow(event);
    else clickedScreen = currentScreen();
  }

  /** @param {KeyboardEvent} event */
  function onKey(event) {
    const typing = event.target instanceof HTMLTextAreaElement;
    const actsOnce = ["Enter", " "].includes(event.key) && !typing;
    if (!event.repeat) keyScreens.set(event.code, currentScreen());
    else if (actsOnce || keyScreens.get(event.code) !== currentScreen()) swallow(event);
  }

  addEventListener("pointerdown", onPress, FIRST);
  addEventListener("click", onClick, FIRST);
  addEventListener("keydown", onKey, FIRST);
}
