// What the page needs of a task, which is a kind of trial. A study's page loads tasks/NAME.js and
// templates/tasks/NAME/screens.html for each of its tasks, before its first screen.
//
// The names of a task's screens and messages begin with "NAME.". The page itself shows the screen
// NAME.instructions before the task's first trial, and NAME.trial for each trial.

/** @import { Screen } from "./view.js" */
/** @import { Trial, Visit } from "./visit.js" */

/**
 * @typedef {object} Task
 * @property {(screen: Screen, trial: Trial, visit: Visit) => Promise<object>} takeTrial Lets the
 *   volunteer listen and answer on `screen`, and resolves with the body to send. The page stores
 *   and sends it.
 * @property {Record<string, (visit: Visit) => Promise<void>>} [stages] Under the server's names,
 *   the stages that the task brings. Each shows its own screens and submits its own result.
 */

/** @type {Map<string, Task>} Each task's module adds itself, under its name. */
export const tasks = new Map();
