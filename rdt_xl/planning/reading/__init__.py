"""From headings and cells to requests, by one set of rules for lists and for RDT_PLAN."""
