"""Questions about a ranking: everyone's chances, and one entrant's story."""
