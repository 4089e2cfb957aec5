"""What a run hands back: the lexicon, its evidence, the report and the exports."""
