"""Tables as CSV, XLSX or BIDS, written row by row so that memory does not grow with a study."""
