// What the server wrote into this page.

const { dataset } = document.body;
const { api = "", availability = "", consentVersion = "", identity = "", tasks = "" } = dataset;

export const page = {
  api,
  /** "open", or the code of the refusal that a new volunteer would meet on this link. */
  availability,
  consentVersion,
  /** Tells one personal link from another; empty for the link that everybody shares. */
  identity,
  /** The names of the study's tasks. */
  tasks: tasks.split(" "),
  /** The visit that this link opens. */
  visit: Number(dataset.visit),
  /** Whether that visit has begun already, in whichever browser. */
  resumes: "resumes" in dataset,
};
