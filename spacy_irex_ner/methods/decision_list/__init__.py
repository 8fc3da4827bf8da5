"""Named entity chunking by a decision list (Sassano and Utsuro)."""
