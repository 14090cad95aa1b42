"""What commands and routes both do: open a lab, make studies, judge, report and back up."""
