"""The oracle's model: a count for each candidate, and a share of each demand for each way."""

import math
from collections import defaultdict
from itertools import combinations, pairwise

from tests.engine.optimise.oracle_problem import exact, stretches
from tests.engine.optimise.oracle_programme import LARGEST_DIGIT, Programme


class Design:
    """Without ``continuity``, a link's slots are only counted, which is a relaxation.

    ``allowance`` is the Gb/s by which a demand may fall short and a lit pair may be overloaded.
    ``margin`` is a share added to all traffic, to find a plan that is clear of rounding errors.
    A ``draft`` may light fractions of fibres. Plans that draw over ``ceiling`` may be left out.
    """

    def __init__(self, problem, allowance, continuity=False, margin=0, draft=False, ceiling=None):
        self.draft, self.ceiling = draft, ceiling
        self.problem, self.allowance, self.growth = problem, allowance, 1 + exact(margin)
        self.programme = Programme()
        self.candidates = problem.candidates(every_placement=continuity)
        self.states = problem.states(allowance)
        self.counts = {}
        self._add_counts()
        self._add_fibres()
        self.first_slots = self._add_spectrum() if continuity else None
        self.working = dict(self.counts)
        self.reaches = {}  # pair: {km: whether a working lightpath may be that long}
        if problem.most_km:
            self._add_standby()
        normal = None
        for state in self.states:
            supply = self._supply(state)
            stays = normal is not None and problem.rules.protection == "spare"
            shares = normal if stays else self._add_shares(state, supply)
            normal = shares if normal is None else normal
            self._add_capacity(state, supply, shares)
            self._add_cut_sets(state, supply)

    def lit(self, values):
        """How many there are of each candidate, and which of them are on standby."""
        counts = {c: sum(values[v] * w for v, w in count) for c, count in self.counts.items()}
        counts = {c: count for c, count in counts.items() if count}
        switches = {c: self.reaches.get(c.pair, {}).get(c.km) for c in counts}
        return counts, {c for c, switch in switches.items() if switch and not values[switch]}

    def exclude(self, values, state):
        """Given that these counts cannot carry ``state``, ask for more of some rate on some pair.

        Returns False where that does not follow, or where the counts are too large to tell apart.
        """
        rules = self.problem.rules
        if self.problem.most_km and (not state.failures or rules.protection == "spare"):
            return False
        groups = defaultdict(list)
        for each in self.states if rules.protection == "spare" else [state]:
            for c, count in self.counts.items():
                if c.survives(each.down):
                    groups[each.down, c.pair, c.rate.name] += count
        now = {tuple(terms): sum(values[v] * w for v, w in terms) for terms in groups.values()}
        if max(now.values(), default=0) > LARGEST_DIGIT / 10:
            return False
        choices = []
        for terms, count in now.items():
            grows = self.programme.variable(1, whole=True)
            self.programme.cover([([(grows, count + 1)], count + 1)], terms)
            choices.append((grows, 1))
        self.programme.at_least(choices, 1)
        return True

    def _add_counts(self):
        problem, programme = self.problem, self.programme
        use, duplex = problem.rules.installed, problem.project.duplex
        keys = {c.key for c in self.candidates}
        programme.contradicted |= use == "keep" and any(
            key not in keys for key, count in problem.installed.items() if count
        )
        total = sum(problem.traffic.values()) * self.growth / exact(problem.rules.max_fill)
        by_key = {}
        for c in self.candidates:
            installed = [problem.installed[key] for key in (c.key, c.twin_key)[: 1 + duplex]]
            most = math.ceil(total / exact(c.rate.gbps))
            most = min(most, *installed) if use == "only" else max(most, *installed)
            for ends in problem.fibres.keys() & pairwise(c.route):
                most = min(most, problem.fibres[ends] * (problem.grid // c.rate.slots))
            amplifiers = sum(map(problem.fibre_power, pairwise(c.route)))
            least_power = c.power + amplifiers * c.rate.slots / (problem.grid or 1)
            if self.ceiling is not None and least_power:
                most = min(most, math.floor(self.ceiling / least_power * (1 + 1e-9)))
            if duplex and c.twin_key in by_key:
                count = by_key[c.twin_key]
            else:
                count = programme.count(
                    most, (least_power if self.draft else c.power) * (1 + duplex)
                )
            self.counts[c] = by_key[c.key] = count
            if use == "keep":
                programme.at_least(count, max(installed))
            elif use == "only" and len(count) > 1:
                programme.at_most(count, most)

    def _add_fibres(self):
        problem, programme = self.problem, self.programme
        crossing = defaultdict(list)
        for c, count in self.counts.items():
            for ends in pairwise(c.route):
                crossing[ends] += [(digit, weight * c.rate.slots) for digit, weight in count]
        for ends, slots in crossing.items():
            if ends in problem.fibres:
                programme.at_most(slots, problem.fibres[ends] * problem.grid)
            duplex = problem.project.duplex
            if self.draft or not problem.fibre_power(ends) or (duplex and ends[0] > ends[1]):
                continue
            loads = [([(digit, size)], size * programme.most[digit]) for digit, size in slots]
            most = -(-sum(highest for _, highest in loads) // problem.grid)
            fibres = programme.count(most, problem.fibre_power(ends) * (1 + duplex))
            supply = [(digit, weight * problem.grid) for digit, weight in fibres]
            programme.cover(loads, supply)
            for load in loads:
                if load[1] < problem.grid:
                    programme.cover([load], supply)

    def _add_spectrum(self):
        """For each stretch and width, how many lightpaths start at each slot."""
        problem, programme = self.problem, self.programme
        users = defaultdict(list)
        for c, count in self.counts.items():
            for stretch in stretches(c.route, c.regenerators):
                if limited := tuple(ends for ends in pairwise(stretch) if ends in problem.fibres):
                    users[limited, c.rate.slots] += count
        starts, taken = {}, defaultdict(list)
        for (limited, width), count in users.items():
            most = min(problem.fibres[ends] for ends in limited)
            firsts = range(1, problem.grid - width + 2)
            starts[limited, width] = {s: programme.variable(most, whole=True) for s in firsts}
            programme.equal(count + [(v, -1) for v in starts[limited, width].values()], 0)
            for first, variable in starts[limited, width].items():
                for ends in limited:
                    for slot in range(first, first + width):
                        taken[ends, slot].append((variable, 1))
        for (ends, _), terms in taken.items():
            programme.at_most(terms, problem.fibres[ends])
        return starts

    def _add_standby(self):
        """Each pair picks its longest working route. Anything longer that it lights is standby."""
        programme, lengths = self.programme, defaultdict(set)
        for c in self.candidates:
            lengths[c.pair].add(c.km)
        for pair, kms in lengths.items():
            shortest, *longer = sorted(kms)
            switches = {km: programme.variable(1, whole=True) for km in longer}
            for near, far in pairwise(switches.values()):
                programme.at_most([(far, 1), (near, -1)], 0)
            self.reaches[pair] = {shortest: None} | switches
        for c, count in self.counts.items():
            if switch := self.reaches[c.pair][c.km]:
                self.working[c] = []
                for digit, weight in count:
                    part = programme.variable(programme.most[digit], whole=True)
                    programme.at_most([(part, 1), (digit, -1)], 0)
                    programme.at_most([(part, 1), (switch, -programme.most[digit])], 0)
                    self.working[c].append((part, weight))

    def _supply(self, state):
        """For each pair, the Gb/s that its lightpaths offer."""
        supply = defaultdict(list)
        sizes = {rate.name: exact(rate.gbps) * state.fill for rate in self.problem.project.rates}
        for c, count in (self.counts if state.failures else self.working).items():
            if c.survives(state.down):
                supply[c.pair] += [(digit, weight * sizes[c.rate.name]) for digit, weight in count]
        return dict(supply)

    def _add_shares(self, state, supply):
        """For each demand and pair, the sum that is the demand's share on that pair."""
        problem, programme, shares = self.problem, self.programme, {}
        for demand in state.traffic:
            most_hops = None if state.failures else problem.rules.max_hops
            most_km = None if state.failures else problem.most_km.get(demand)
            shares[demand], whole = defaultdict(list), []
            for way in problem.ways(demand, supply, most_hops):
                steps = list(pairwise(way))
                conflicts = [] if most_km is None else list(self._too_long(steps, most_km))
                if [] in conflicts:
                    continue
                share = programme.variable(1)
                whole.append((share, 1))
                for step in steps:
                    shares[demand][step].append(share)
                for switches in conflicts:
                    programme.at_most([(v, 1) for v in (share, *switches)], len(switches))
            programme.equal(whole, 1)
        return shares

    def _too_long(self, steps, km_left):
        """Sets of switches that, all on, make these steps longer than ``km_left``."""
        if sum(min(self.reaches[step]) for step in steps) > km_left:
            yield []
        elif steps:
            for km, switch in self.reaches[steps[0]].items():
                conflicts = list(self._too_long(steps[1:], km_left - km))
                yield from ([switch, *rest] if switch else rest for rest in conflicts)
                if [] in conflicts:
                    break

    def _add_capacity(self, state, supply, shares):
        loads, allowance = defaultdict(list), float(self.allowance)
        supply = {pair: [(v, float(size)) for v, size in terms] for pair, terms in supply.items()}
        for demand, gbps in state.traffic.items():
            gbps = float(gbps * self.growth)
            for pair, variables in shares[demand].items():
                loads[pair].append(([(share, gbps) for share in variables], gbps))
                # However small a demand is, it needs a lightpath under each step.
                room = [
                    (digit, -1 if size + allowance >= gbps else -(size + allowance) / gbps)
                    for digit, size in supply.get(pair, [])
                ]
                self.programme.at_most([(share, 1) for share in variables] + room, 0)
        for pair, terms in loads.items():
            self.programme.cover(terms, supply.get(pair, []), allowance)

    def _add_cut_sets(self, state, supply):
        """What leaves each set of routers, with mixed-integer rounding in exact arithmetic.

        These rows are implied. They speed the search, and see an excess too small for HiGHS.
        """
        routers = self.problem.routers
        sizes = {exact(rate.gbps) * state.fill for rate in self.problem.project.rates}
        for inside in (s for n in range(1, len(routers)) for s in combinations(routers, n)):
            leaving = [(a, b) for a in inside for b in routers if b not in inside]
            need = sum(state.traffic.get(pair, 0) for pair in leaving) * self.growth
            need -= self.allowance * sum(pair in supply for pair in leaving)
            terms = [term for pair in leaving for term in supply.get(pair, [])]
            for unit in sorted(sizes):
                if 0 < need < unit * LARGEST_DIGIT / 10:
                    part = need / unit % 1 or 1
                    rounded = {
                        size: float(size // unit + min(1, size / unit % 1 / part))
                        for size in {size for _, size in terms}
                    }
                    self.programme.at_least(
                        [(digit, rounded[size]) for digit, size in terms], math.ceil(need / unit)
                    )
