using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation;

namespace Pawl.Protocol.Tests.Interfaces;

public class ElectionTests
{
    private readonly Network _network = new();

    [Fact]
    public void The_highest_priority_becomes_dr_and_the_router_id_breaks_a_tie()
    {
        var ports = Lan(2, 1, 1, 0);

        Assert.Equal([InterfaceState.Dr, InterfaceState.DrOther, InterfaceState.Backup, InterfaceState.DrOther], States(ports));
        Assert.Equal(NeighborState.TwoWay, ports[1].StateOf(ports[3]));
        Assert.Equal(NeighborState.Full, ports[1].StateOf(ports[2]));
    }

    [Fact]
    public void A_newcomer_with_a_higher_priority_displaces_nobody_and_does_not_wait_out_its_timer()
    {
        var ports = Lan(1, 1);
        var newcomer = _network.Plug(_network.AddRouter(), ports[0].Segment);
        newcomer.Settings = newcomer.Settings with { Priority = 255 };

        _network.RunUntil(() => newcomer.Status?.State == InterfaceState.DrOther, seconds: 2);
        _network.Converge();

        Assert.Equal([InterfaceState.Backup, InterfaceState.Dr, InterfaceState.DrOther], States([.. ports, newcomer]));
    }

    [Fact]
    public void The_backup_succeeds_a_dr_that_dies_and_another_takes_its_place()
    {
        var ports = Lan(1, 2, 3);
        ports[0].Settings = ports[0].Settings with { Priority = 9 };
        _network.Run(2);

        ports[2].Router.Crash();
        _network.Converge();

        Assert.Equal([InterfaceState.Backup, InterfaceState.Dr], States(ports[..2]));
    }

    [Fact]
    public void A_dr_whose_priority_becomes_zero_resigns()
    {
        var ports = Lan(1, 2, 3);

        ports[2].Settings = ports[2].Settings with { Priority = 0 };
        _network.Converge();

        Assert.Equal([InterfaceState.Backup, InterfaceState.Dr, InterfaceState.DrOther], States(ports));
    }

    [Fact]
    public void Routers_that_all_have_priority_zero_stay_in_two_way()
    {
        var ports = Lan(0, 0);

        Assert.Equal(default(Designation), ports[0].Status?.Designation);
        Assert.Equal(NeighborState.TwoWay, ports[0].StateOf(ports[1]));
    }

    [Fact]
    public void A_router_that_is_alone_waits_a_dead_interval_and_then_is_dr_without_a_backup()
    {
        var port = _network.Plug(_network.AddRouter(), _network.Lan());

        _network.Run(3.9);
        Assert.Equal(InterfaceState.Waiting, port.Status?.State);
        _network.Run(0.3);
        Assert.Equal(new Designation(port.Address, Ipv4Address.Any), port.Status?.Designation);
    }

    [Fact]
    public void An_ordinary_router_floods_to_the_dr_which_floods_to_all_and_the_backup_keeps_quiet()
    {
        var ports = Lan(1, 2, 3, 1);
        var lan = ports[0].Segment;
        _network.Run(30);
        lan.Recording.Clear();

        ports[0].Settings = ports[0].Settings with { Cost = 7 };
        _network.Run(10);

        var updates = lan.Recording.Where(packet => packet.Body is LinkStateUpdate);
        Assert.Equal(
            [(ports[0], Ipv4Address.AllDRouters), (ports[2], Ipv4Address.AllSpfRouters)],
            updates.Select(packet => (packet.From, packet.Datagram.Destination)));
    }

    private static IEnumerable<InterfaceState?> States(Port[] ports) => ports.Select(port => port.Status?.State);

    private Port[] Lan(params byte[] priorities)
    {
        var lan = _network.Lan();
        var ports = Array.ConvertAll(priorities, _ => _network.Plug(_network.AddRouter(), lan));
        foreach (var (port, priority) in ports.Zip(priorities))
            port.Settings = port.Settings with { Priority = priority };
        _network.Converge();
        return ports;
    }
}
