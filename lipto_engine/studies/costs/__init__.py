"""What design rules cost: one project, solved under several sets of rules."""
