"""A run's first plan, which needs no compiled search."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from lipto_engine.optimise.problem.candidates import Candidates, usable_installed
from lipto_engine.optimise.problem.design import Design, Lightpaths, Routing
from lipto_engine.optimise.problem.lighting import CheapestMixes, Lighting
from lipto_engine.optimise.problem.network import Installed, Network, Pair
from lipto_engine.optimise.protection.additions import protected
from lipto_engine.optimise.protection.spare import SpareBundles
from lipto_engine.optimise.routing.first_routing import first_routing
from lipto_engine.optimise.run import Run
from lipto_engine.optimise.supply.keeping import beside_kept, topped_up
from lipto_engine.optimise.supply.shortage import Shortages
from lipto_engine.optimise.supply.trimming import trimmed
from lipto_engine.optimise.supply.widest import widest

_QUICK_TO_ROUTE = 2_500, 50_000  # demands; and demands × scenarios


class FirstPlan:
    """Making one offers the run a plan, unless supply is so short that none is found at once.

    ``cheapest`` are the network's candidates, and ``relaxed`` is the relaxation's routing on them.
    ``draft`` is where a search can begin: it carries the traffic, but may exceed the supply.

    Raises:
        UnroutableError: some demands cannot be carried, whatever the supply.
        ShortageError: the supply is proven to be too short.
    """

    def __init__(self, run: Run, cheapest: Candidates, relaxed: Routing) -> None:
        self._run, network = run, run.network
        self.lighting: Lighting = CheapestMixes(cheapest)
        self.routing = relaxed
        shortages = Shortages(network, run.names)
        shortages.require_room_for_kept()
        if network.installed.use == "only":
            installed = network.installed.as_listed()
            usable = usable_installed(network)
            lightpaths = {o: count for o, count in installed.items() if o.working() in usable}
            self.draft = Design.of(network, relaxed, lightpaths)
            for variant in (lightpaths, *_only_shortest_working(network, lightpaths)):
                if run.best is None:
                    self._route_on(variant, run.out_of_patience)
            if run.best is None:  # a rule that no lightpaths could keep is the better reason
                self._design(Candidates(replace(network, installed=Installed())), None)
        else:
            self.draft = self._design(cheapest, relaxed)
            run.offer(self.draft)
            if network.installed.kept:
                self._add_nothing()
            if network.fibres is not None and run.best is None:
                self._route_on(widest(network), run.out_of_patience)
        if run.best is None:
            shortages.prove(run.scenarios, run.out_of_patience)

    def _design(self, candidates: Candidates, routing: Routing | None) -> Design:
        """Any lightpaths that the flows need, and the kept ones."""
        run, problem = self._run, candidates.problem
        network, scenarios = problem.network, run.scenarios
        if problem.restricts_paths or routing is None:
            candidates, routing = first_routing(run.project, run.names, candidates)
        lighting: Lighting = CheapestMixes(candidates)
        if network.protection == "spare":
            lighting = spare = SpareBundles(problem, scenarios, run.names)
            routing = spare.routing
        if network is run.network:
            self.lighting, self.routing = lighting, routing
        design = None
        if network.installed.kept and network.protection != "spare":
            design = topped_up(candidates)
        if design is None:
            design = lighting.light(routing)
            design = beside_kept(network, design) if network.installed.kept else design
        if network.protection == "reroute":
            design = protected(network, scenarios, design) or design
        return design

    def _add_nothing(self) -> None:
        """The kept lightpaths may be enough, but only with flows that no search would find."""
        run, (most, most_in_all) = self._run, _QUICK_TO_ROUTE
        demands, until = len(run.network.size), run.seconds + max(1, 0.2 * run.seconds_left)
        if demands <= most and demands * (1 + len(run.scenarios)) <= most_in_all:
            self._route_on(run.network.installed.as_listed(), lambda: run.seconds > until)

    def _route_on(self, lightpaths: Lightpaths, stop: Callable[[], bool]) -> None:
        from lipto_engine.optimise.programme.solutions import design_with  # it loads HiGHS

        run = self._run
        if design := design_with(run.network, run.scenarios, lightpaths, stop):
            run.offer(design := trimmed(run.network, run.scenarios, design) or design)
            self.draft = design


def _only_shortest_working(network: Network, lightpaths: Lightpaths) -> Iterator[Lightpaths]:
    """Under a delay limit: the same lightpaths, with all but each pair's shortest standing by."""
    if network.limits_delay:
        km = {option: network.route_km(option.route) for option in lightpaths}
        least: dict[Pair, float] = {}
        for option, length in km.items():
            least[option.ends] = min(length, least.get(option.ends, length))
        yield {o._replace(standby=km[o] > least[o.ends] + 1e-9): n for o, n in lightpaths.items()}
