from pytest import approx

from lipto_engine.analysis.service import Service
from tests.engine.analysis.plans import solved, with_rules


def test_fill_hops_and_delay_by_hand():
    project = with_rules()

    service = Service(project, project.plan)

    # A to C rides 600 km where 400 would do; going on to D adds 100 km to both.
    assert service.delays_ms == approx([3, 3, 1, 3.5])
    assert service.extra_ms == approx([1, 1, 0, 1])
    assert service.fullest_pair == ("A", "C", approx(11), 20)
    assert (service.most_hops.hops, service.longest_delay.ends) == (2, ("A", "D"))
    assert service.lightpaths_of(service.most_hops.flow.routers) == {0, 2}


def test_a_hop_takes_the_longest_working_route_and_a_link_may_have_no_length():
    links = [("AB", 0), ("AC", 100), ("CB", 100), ("AD", 400), ("DB", 400)]
    paths = [("AB", "10G", 1), ("ACB", "10G", 1), ("ADB", "10G", 1, {"standby": True})]
    project = solved(links, paths, [("AB", 15)])

    service = Service(project, project.plan)

    assert (service.delays_ms, service.extra_ms, service.fullest_pair.fill) == ([1], [1], 0.75)


def test_without_traffic_there_are_no_extremes():
    project = solved([("AB", 1)], [("AB", "10G", 1)], [])

    service = Service(project, project.plan)

    assert {service.fullest_pair, service.longest_delay, service.most_extra_delay} == {None}
