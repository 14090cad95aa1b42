// What the server wrote into this page.

const { api = "", availability = "", consentVersion = "", identity = "" } = document.body.dataset;

export const page = {
  api,
  /** "open", or the code of the refusal that a new volunteer would meet on this link. */
  availability,
  consentVersion,
  /** Tells one personal link from another; empty for the link that everybody shares. */
  identity,
};
