"""The kernels that Python calls, each with its module in ``kernels``."""

ENTRIES = {
    "load_flows": "annealing",
    "anneal": "annealing",
    "repair": "balancing",
    "direct_step": "direct_prices",
    "volume_steps": "volume",
    "bound_branch": "branch_bound",
    "score_splits": "branch_bound",
    "bound_amplifiers": "lit_fibres",
    "relax_on_fibres": "fibre_splits",
    "choose_split": "fibre_splits",
    "explore": "branching",
    "load_lightpaths": "lightpath_annealing",
    "anneal_lightpaths": "lightpath_annealing",
}
