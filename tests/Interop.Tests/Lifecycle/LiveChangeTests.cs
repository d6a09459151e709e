namespace Pawl.Interop.Tests.Lifecycle;

public sealed class LiveChangeTests : InteropTest
{
    private static readonly Keying Keys = Keying.Cryptographic();

    [Theory]
    [InlineData("apply")]
    [InlineData("sighup")]
    public async Task Costs_keys_timers_and_interfaces_change_without_touching_another_adjacency(string means)
    {
        var (near, far, link) = await Pair();
        var other = await Bed.Node(3);
        var side = await Testbed.Link(2, near, other);
        var capture = await Capture.Start(near, link);
        var bothKeys = Keying.Cryptographic(new TestKey(), new TestKey(2, Secret: "sesame-2"));
        var bird = await Bird.Start(far, link.Ospf(bothKeys));
        var otherBird = await Bird.Start(other, side.Ospf(Keys));
        var pawl = await PawlRouter.Start(near, link.Ospf(Keys));
        var adjacency = await Adjacency.Between(pawl, bird);
        var changed = link.Ospf(bothKeys) with { Cost = 25 };

        await Change(changed, side.Ospf(Keys));
        await capture.Until(near, sent => sent[^1].KeyId == 2);
        await far.Pings(other);
        Assert.Equal(25, (await pawl.Route(far.Loopback))?.Cost);

        await otherBird.Configure([side.Ospf(Keys) with { Dead = 6 }]);
        await Change(changed, side.Ospf(Keys) with { Dead = 6 });
        await other.Tells(near);

        await Change(changed);
        await near.Forgets(other.Loopback);
        Assert.DoesNotContain(await pawl.Interfaces(), row => row.Name == side.Name);
        await adjacency.IsUndisturbed();

        async Task Change(params OspfInterface[] interfaces)
        {
            if (means == "apply")
                await pawl.Apply(interfaces);
            else
                pawl.Reload(interfaces);
        }
    }

    [Fact]
    public async Task A_dry_run_names_the_adjacency_that_would_drop_and_changes_nothing()
    {
        var (near, far, link) = await Pair();
        var other = await Bed.Node(3);
        var side = await Testbed.Link(2, near, other);
        var (kept, doomed) = (await Bird.Start(far, link.Ospf(Keys)), await Bird.Start(other, side.Ospf(Keys)));
        var pawl = await PawlRouter.Start(near, link.Ospf(Keys), side.Ospf(Keys));
        Adjacency[] adjacencies = [await Adjacency.Between(pawl, kept), await Adjacency.Between(pawl, doomed)];

        pawl.Write(link.Ospf(Keys) with { Cost = 25 });
        var plan = (await pawl.Command("apply", pawl.Configuration, "--dry-run")).Expect(0).Output;

        Assert.Contains("25", plan);
        Assert.Contains(other.Id, plan);
        Assert.DoesNotContain(far.Id, plan);
        await Task.WhenAll(adjacencies.Select(adjacency => adjacency.IsUndisturbed()));
        Assert.Equal(10, (await pawl.Route(far.Loopback))?.Cost);
    }

    [Fact]
    public async Task A_rejected_apply_or_reload_leaves_the_running_configuration()
    {
        var (near, far, link) = await Pair();
        var bird = await Bird.Start(far, link.Ospf(Keys));
        var pawl = await PawlRouter.Start(near, link.Ospf(Keys));
        var adjacency = await Adjacency.Between(pawl, bird);
        var misspelt = PawlConfiguration.Text(near, link.Ospf(Keys) with { Cost = 25 }).Replace("priority", "priorty");
        await File.WriteAllTextAsync(pawl.Configuration, misspelt, TestContext.Current.CancellationToken);

        Assert.Contains("priorty", (await pawl.Command("apply", pawl.Configuration)).Expect(2).Error);
        pawl.Process.Send(Signal.Hangup);
        await pawl.Process.Says("priorty");

        await adjacency.IsUndisturbed();
        Assert.Equal(10, (await pawl.Route(far.Loopback))?.Cost);
    }

    [Fact]
    public async Task Clearing_a_neighbor_restarts_its_adjacency()
    {
        var (near, far, link) = await Pair();
        var bird = await Bird.Start(far, link.Ospf(Keys));
        var pawl = await PawlRouter.Start(near, link.Ospf(Keys));
        await Adjacency.Between(pawl, bird);
        var before = await bird.StateChanges(near);

        (await pawl.Command("clear", "neighbor", link.Address(far).ToString())).Expect(0);

        await Wait.Until(() => bird.StateChanges(near), changes => changes > before);
        await Adjacency.Between(pawl, bird);
        await near.PingsAgain(bird);
    }
}
