// The dashboard's pages are rendered by the server; these modules add what HTML cannot do.

import { offerAudition } from "./audition.js";
import { enhanceControls } from "./controls.js";
import { keepLive } from "./live.js";
import { saveFirst } from "./save-first.js";
import { keepUnsaved } from "./unsaved.js";

enhanceControls();
offerAudition();
keepUnsaved();
saveFirst();
keepLive();
