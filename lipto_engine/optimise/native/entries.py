"""The kernels that Python calls, each with its module in ``kernels``."""

ENTRIES = {
    "load_flows": "annealing",
    "anneal": "annealing",
    "repair": "balancing",
    "direct_step": "direct_prices",
    "volume_steps": "volume",
    "explore": "branching",
    "load_protected": "protected_annealing",
    "anneal_protected": "protected_annealing",
}
